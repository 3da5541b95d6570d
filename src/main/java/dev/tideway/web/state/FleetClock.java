package dev.tideway.web.state;

import dev.tideway.model.Fix;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * The "now" against which fixes age. A live fleet runs on the wall clock, but a simulation, or a
 * trial on an old forecast, has a time of its own that only its fixes tell.
 */
public final class FleetClock {
  /** Times further apart than this are on different clocks. */
  private static final Duration SAME_CLOCK = Duration.ofDays(30);

  private FleetClock() {}

  /** Empty until some vehicle has sent a fix. */
  public static Optional<Instant> now(Collection<VehicleView> fleet, Instant wall) {
    List<Instant> readings = new ArrayList<>();
    for (VehicleView vehicle : fleet) {
      Fix fix = vehicle.fix();
      if (fix != null) {
        readings.add(fix.time().plus(Duration.between(vehicle.heardAt(), wall)));
      }
    }
    if (readings.isEmpty()) {
      return Optional.empty();
    }
    Collections.sort(readings);
    if (readings.stream().anyMatch(time -> isShortlyBefore(time, wall))) {
      return Optional.of(newestNear(readings, wall));
    }
    return Optional.of(newestNear(readings, readings.get((readings.size() - 1) / 2)));
  }

  /** One fix dated years ahead must not age all the others. */
  private static Instant newestNear(List<Instant> sorted, Instant base) {
    return sorted.stream().filter(time -> isShortlyBefore(base, time)).reduce(base, (a, b) -> b);
  }

  private static boolean isShortlyBefore(Instant earlier, Instant later) {
    return !earlier.isAfter(later) && earlier.plus(SAME_CLOCK).isAfter(later);
  }
}
