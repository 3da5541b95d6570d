package dev.tideway.cli.link;

import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.time.Instant;
import java.util.List;
import java.util.regex.Pattern;

/**
 * A glider that knows where it is only at the surface. Below, it reckons with the mean current of
 * its last dive, and turns into that.
 */
final class DivingGlider {
  static final double SPEED_MPS = 0.3;

  private static final int DIVE_S = 3 * 3600;
  private static final int STEP_S = 60;

  interface Sea {
    Velocity at(Instant time);
  }

  private final Sea sea;
  private final boolean turnsBelow;
  private List<Position> waypoints = List.of();
  private double radiusM;
  private int next;

  Instant time;
  Position position;
  Velocity lastCurrent = Velocity.ZERO;
  int dives;

  /** A Slocum takes its next waypoint under water; a Seaglider keeps one heading for a dive. */
  DivingGlider(Sea sea, boolean turnsBelow, Instant time, Position position) {
    this.sea = sea;
    this.turnsBelow = turnsBelow;
    this.time = time;
    this.position = position;
  }

  void readGotoFile(String file) {
    take(file, "(?m)^(?<lon>-?[\\d.]+) (?<lat>-?[\\d.]+)$", 2, 1, "wpt_dist\\(m\\) (\\d+)");
  }

  void readTargets(String file) {
    take(file, "lat=(\\S+) lon=(\\S+)", 1, 2, "radius=(\\d+)");
  }

  private void take(String file, String row, int lat, int lon, String radius) {
    waypoints =
        Pattern.compile(row)
            .matcher(file)
            .results()
            .map(found -> new Position(degrees(found.group(lat)), degrees(found.group(lon))))
            .toList();
    radiusM =
        Double.parseDouble(
            Pattern.compile(radius).matcher(file).results().findFirst().orElseThrow().group(1));
    next = 0;
  }

  private static double degrees(String packed) {
    int minutesAt = packed.indexOf('.') - 2;
    double size =
        Math.abs(Double.parseDouble(packed.substring(0, minutesAt)))
            + Double.parseDouble(packed.substring(minutesAt)) / 60;
    return packed.startsWith("-") ? -size : size;
  }

  /** Ends early if a Slocum believes that it has run its list. */
  void dive() {
    Position reckoned = position;
    Velocity drift = Velocity.ZERO;
    Velocity through = Velocity.ZERO;
    int steps = 0;
    do {
      if (steps == 0 || turnsBelow) {
        while (next < waypoints.size() - 1 && reckoned.distanceM(waypoints.get(next)) < radiusM) {
          next++;
        }
        through = towards(reckoned.bearingDeg(waypoints.get(next)));
      }
      drift = drift.plus(sea.at(time));
      position = moved(position, through.plus(sea.at(time)));
      reckoned = moved(reckoned, through.plus(lastCurrent));
      time = time.plusSeconds(STEP_S);
      steps++;
    } while (steps < DIVE_S / STEP_S && !(turnsBelow && isAtLastWaypoint(reckoned)));
    lastCurrent = new Velocity(drift.eastMps() / steps, drift.northMps() / steps);
    dives++;
  }

  private boolean isAtLastWaypoint(Position reckoned) {
    return next == waypoints.size() - 1 && reckoned.distanceM(waypoints.get(next)) < radiusM;
  }

  private Velocity towards(double bearingDeg) {
    double acrossMps =
        lastCurrent.speedMps() * Math.sin(Math.toRadians(lastCurrent.headingDeg() - bearingDeg));
    double offDeg = Math.toDegrees(Math.asin(Math.max(-1, Math.min(1, acrossMps / SPEED_MPS))));
    return Velocity.onHeading(bearingDeg - offDeg, SPEED_MPS);
  }

  private static Position moved(Position from, Velocity velocity) {
    return from.moved(velocity.eastMps() * STEP_S, velocity.northMps() * STEP_S);
  }
}
