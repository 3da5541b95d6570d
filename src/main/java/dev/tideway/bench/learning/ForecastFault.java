package dev.tideway.bench.learning;

import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.geo.Velocity;
import java.time.Duration;

/** What is wrong with the forecast that the planner is given. The file itself is the truth. */
enum ForecastFault {
  /** A steady flow is added everywhere. */
  BIASED,
  /** Everything in it happens late. */
  LAGGED,
  /** Nothing. */
  RIGHT;

  Forecast applyTo(Forecast truth, Velocity bias, Duration lag) {
    return switch (this) {
      case BIASED -> altered(truth, bias, Duration.ZERO);
      case LAGGED -> altered(truth, Velocity.ZERO, lag);
      case RIGHT -> truth;
    };
  }

  private static Forecast altered(Forecast truth, Velocity bias, Duration lag) {
    return new Forecast(
        truth.id(),
        truth.flows().stream().map(flow -> altered(flow, bias, lag)).toList(),
        truth.heapBytes());
  }

  private static GriddedFlow altered(GriddedFlow flow, Velocity bias, Duration lag) {
    FlowSource biased =
        (step, query, window, east, north) -> {
          flow.source().read(step, query, window, east, north);
          for (int k = 0; k < window.size(); k++) {
            east[k] += (float) bias.eastMps();
            north[k] += (float) bias.northMps();
          }
        };
    return new GriddedFlow(
        flow.medium(),
        flow.mesh(),
        flow.times().stream().map(time -> time.plus(lag)).toList(),
        biased,
        flow.hasGaps(),
        flow.facts(),
        flow.assumptions());
  }
}
