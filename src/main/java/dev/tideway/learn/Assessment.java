package dev.tideway.learn;

import dev.tideway.plan.outlook.ErrorPrior;
import dev.tideway.plan.outlook.Skill;
import org.jspecify.annotations.Nullable;

/**
 * All that is known of a forecast's error round one vehicle.
 *
 * @param skill its source's, as stated or as learned
 * @param fit what fixes nearby have shown; null if there are none
 */
record Assessment(ErrorPrior prior, Skill skill, @Nullable PriorFit fit) {
  private static final double SHARE_CHANGE = 0.05;
  private static final double LOG_RATIO_CHANGE = 0.15;

  /** What the forecast is multiplied by. Until fixes show otherwise, it is planned in as it is. */
  float gain() {
    return fit == null ? 1 : (float) fit.realShare();
  }

  /** Whether it is worth a new plan, whatever the two add to the forecast. */
  boolean differsFrom(Assessment other) {
    return Math.abs(gain() - other.gain()) > SHARE_CHANGE
        || Math.abs(Math.log(skill.ratio() / other.skill.ratio())) > LOG_RATIO_CHANGE;
  }
}
