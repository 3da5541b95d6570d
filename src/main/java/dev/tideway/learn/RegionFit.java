package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.plan.outlook.ErrorPrior;
import dev.tideway.plan.outlook.Skill;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;

/** The fits to one set of a region's pools. Any thread may ask for them. */
final class RegionFit {
  /** Each ratio that a mission states takes a fit of its own. */
  private static final int MAX_SKILLS = 16;

  private final CorrectionRaster patch;
  private final Map<FlowField, Map<Skill, Correction>> underPrior = new WeakHashMap<>();

  RegionFit(List<PooledMeasurement> pools, FlowQuery flow) {
    patch = new CorrectionRaster(ErrorPosterior.of(pools, flow));
  }

  /** The fit for missions that take a forecast at its word. */
  CorrectionRaster patch() {
    return patch;
  }

  /** The fit for the others. It is made when first asked for, and then shared. */
  synchronized Correction underPrior(FlowField forecast, ErrorPrior prior, Skill skill) {
    Map<Skill, Correction> known = underPrior.computeIfAbsent(forecast, unused -> new HashMap<>());
    if (known.size() == MAX_SKILLS && !known.containsKey(skill)) {
      known.clear();
    }
    return known.computeIfAbsent(
        skill,
        unused ->
            Correction.of(
                new Assessment(prior, skill, new PriorFit(patch.pools(), forecast, prior, skill))));
  }
}
