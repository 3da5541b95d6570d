package dev.tideway.trial;

import dev.tideway.geo.Position;
import java.time.Instant;
import java.util.SplittableRandom;

/** Draws one vehicle's missions: three trips in five, and otherwise a station or a transect. */
final class Tasking {
  /**
   * A mission.
   *
   * @param overdue when it should long have been finished
   */
  record Task(String kind, String json, Instant overdue) {}

  private static final double RANGE_M = 65_000;
  private static final long DAY_S = 86_400;

  private final VehicleKind vehicle;
  private final SplittableRandom random;

  Tasking(VehicleKind vehicle, SplittableRandom random) {
    this.vehicle = vehicle;
    this.random = random;
  }

  /** Any place that has the vehicle's offing. */
  Position place() {
    while (true) {
      Position place =
          IslandSea.MIDDLE.moved(
              random.nextDouble(-RANGE_M, RANGE_M), random.nextDouble(-RANGE_M, RANGE_M));
      if (hasOffing(place)) {
        return place;
      }
    }
  }

  Task next(Position here, Instant now) {
    int draw = random.nextInt(5);
    return draw == 0 ? station(here, now) : draw == 1 ? transect(here, now) : trip(here, now);
  }

  private Task trip(Position here, Instant now) {
    Position goal = placeFrom(here, 20_000, vehicle.speedMps < 0.5 ? 60_000 : 120_000);
    String objective = "'goal': {%s, 'radiusM': %s}".formatted(json(goal), vehicle.radiusM);
    return new Task("trip", vehicle.mission(objective), overdue(now, here.distanceM(goal)));
  }

  private Task station(Position here, Instant now) {
    Position station = placeFrom(here, 5000, 25_000);
    Instant until = now.plusSeconds(random.nextLong(3, 6) * DAY_S);
    String objective =
        "'hold': {%s, 'radiusM': %s, 'until': '%s'}"
            .formatted(json(station), vehicle.radiusM, until);
    return new Task("station", vehicle.mission(objective), until.plusSeconds(DAY_S));
  }

  /** Two legs, out and back. */
  private Task transect(Position here, Instant now) {
    while (true) {
      Position first = placeFrom(here, 3000, 30_000);
      Position corner = placeFrom(first, 10_000, 20_000);
      Position last = placeFrom(corner, 10_000, 20_000);
      if (hasOffing(first, corner) && hasOffing(corner, last)) {
        String objective =
            "'transect': {'line': [{%s}, {%s}, {%s}], 'widthM': %s, 'laps': 2}"
                .formatted(json(first), json(corner), json(last), vehicle.radiusM);
        double lengthM =
            here.distanceM(first) + 2 * (first.distanceM(corner) + corner.distanceM(last));
        return new Task("transect", vehicle.mission(objective), overdue(now, lengthM));
      }
    }
  }

  /** Three times the direct way in still water, and three days for an island or a foul eddy. */
  private Instant overdue(Instant now, double lengthM) {
    return now.plusSeconds((long) (3 * lengthM / vehicle.speedMps) + 3 * DAY_S);
  }

  /** The range widens for a vehicle that has strayed from all such places. */
  private Position placeFrom(Position from, double leastM, double mostM) {
    for (int tries = 0; ; tries++) {
      Position place = place();
      if (from.distanceM(place) >= leastM && from.distanceM(place) <= mostM + tries) {
        return place;
      }
    }
  }

  private boolean hasOffing(Position from, Position to) {
    for (int k = 1; k < 40; k++) {
      if (!hasOffing(from.towards(to, k / 40.0))) {
        return false;
      }
    }
    return true;
  }

  private boolean hasOffing(Position place) {
    return !IslandSea.LAND.contains(place)
        && IslandSea.LAND.shoreDistanceM(place.lat(), place.lon(), vehicle.offingM)
            >= vehicle.offingM;
  }

  private static String json(Position place) {
    return "'lat': %s, 'lon': %s"
        .formatted(Math.rint(place.lat() * 1e4) / 1e4, Math.rint(place.lon() * 1e4) / 1e4);
  }
}
