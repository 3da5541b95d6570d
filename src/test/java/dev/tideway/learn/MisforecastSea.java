package dev.tideway.learn;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import java.time.Instant;
import java.util.Optional;
import java.util.Random;
import java.util.function.Function;

/** The setting of these tests: a world of 2.5 km cells, so that a length is 10 km. */
final class MisforecastSea {
  static final Instant T0 = Instant.parse("2024-06-01T00:00:00Z");
  static final Position HOME = new Position(10, 20);
  static final FlowField STILL = uniform(0, 0);
  static final Function<FlowQuery, Optional<FlowField>> STILL_FORECAST = only(STILL);
  static final Mission MISSION =
      Mission.to(new Goal(east(60), 1000), Vehicle.withSpeed(0.4))
          .uncertainty(new Uncertainty(0.02, 0.04, 900, 0))
          .build();

  private MisforecastSea() {}

  static FlowField uniform(double eastMps, double northMps) {
    return new AnalyticField(
        GeoBox.WORLD, 2500, (lat, lon, timeS) -> new Velocity(eastMps, northMps));
  }

  static Function<FlowQuery, Optional<FlowField>> only(FlowField field) {
    return query -> Optional.of(field);
  }

  static Position east(double km) {
    return HOME.moved(1000 * km, 0);
  }

  static Instant hour(double hours) {
    return Times.instant(Times.seconds(T0) + 3600 * hours);
  }

  static Velocity noise(Random random, double sigmaMps) {
    return new Velocity(sigmaMps * random.nextGaussian(), sigmaMps * random.nextGaussian());
  }

  /** An hour's measurement in one place, good to 2 cm/s, that ends at this hour. */
  static Measurement measured(Position place, double hours, Velocity flow) {
    return new Measurement(
        FlowQuery.SURFACE,
        new Waypoint(place, hour(hours - 1)),
        new Waypoint(place, hour(hours)),
        flow,
        0.02);
  }

  static Correction correction(Learning learning) {
    return learning.correction(FlowQuery.SURFACE, STILL_FORECAST);
  }

  static double sigmaMps(Learning learning, Position place, double hours) {
    return correction(learning)
        .applyTo(STILL)
        .errorSigmaMps(place.lat(), place.lon(), Times.seconds(hour(hours)));
  }
}
