package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.plan.outlook.ErrorPrior;
import dev.tideway.plan.outlook.Skill;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/** The fits to one set of a region's pools. Any thread may ask for them. */
final class RegionFit {
  /** Each ratio that a mission states takes a fit of its own. */
  private static final int MAX_SKILLS = 16;

  /** The fits that depend on the forecast. Each is made when first asked for, and then shared. */
  private static final class Against {
    final ForecastLag lag;
    final Map<Skill, Correction> underPrior = new HashMap<>();
    @Nullable Correction onTime;

    Against(ForecastLag lag) {
      this.lag = lag;
    }
  }

  private final CorrectionRaster patch;
  private final FlowQuery flow;
  private final Map<FlowField, Against> byForecast = new WeakHashMap<>();

  RegionFit(List<PooledMeasurement> pools, FlowQuery flow) {
    this.flow = flow;
    patch = new CorrectionRaster(ErrorPosterior.of(pools, flow));
  }

  /** The fit for missions that take a forecast at its word. */
  CorrectionRaster patch() {
    return patch;
  }

  private Against against(FlowField forecast) {
    return byForecast.computeIfAbsent(
        forecast, unused -> new Against(ForecastLag.of(patch.pools(), forecast)));
  }

  /** What those missions get instead if the forecast runs early or late; empty if it does not. */
  synchronized Optional<Correction> withoutLag(FlowField forecast) {
    Against known = against(forecast);
    if (known.onTime == null && !known.lag.equals(ForecastLag.NONE)) {
      List<PooledMeasurement> pools = known.lag.removedFrom(patch.pools(), forecast);
      known.onTime = Correction.of(new CorrectionRaster(ErrorPosterior.of(pools, flow)), known.lag);
    }
    return Optional.ofNullable(known.onTime);
  }

  /** The fit for the others. */
  synchronized Correction underPrior(FlowField forecast, ErrorPrior prior, Skill skill) {
    Against known = against(forecast);
    if (known.underPrior.size() == MAX_SKILLS && !known.underPrior.containsKey(skill)) {
      known.underPrior.clear();
    }
    return known.underPrior.computeIfAbsent(
        skill,
        unused -> {
          List<PooledMeasurement> pools = known.lag.removedFrom(patch.pools(), forecast);
          PriorFit fit = new PriorFit(pools, known.lag.removedFrom(forecast), prior, skill);
          return Correction.of(new Assessment(prior, skill, fit), known.lag);
        });
  }
}
