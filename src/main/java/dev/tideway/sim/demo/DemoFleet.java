package dev.tideway.sim.demo;

import static dev.tideway.sim.GeneratedSea.place;

import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import dev.tideway.model.Goal;
import dev.tideway.model.Hold;
import dev.tideway.model.Mission;
import dev.tideway.model.Transect;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.sim.Report;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/** The demo's vehicles. Each shows something else that Tideway does. */
final class DemoFleet {
  /** A vehicle; {@code speedFactor} is the share of its mission's speed that it really makes. */
  record Member(
      String id,
      String kind,
      Position start,
      Mission mission,
      Duration fixInterval,
      Report report,
      double speedFactor) {}

  private static final Duration SURFACED = Duration.ofMinutes(20);
  private static final Duration SHORT_DIVES = Duration.ofMinutes(30);
  private static final Duration LONG_DIVES = Duration.ofHours(1);

  /** About as long as the slowest of the others take. */
  private static final Duration ON_STATION = Duration.ofHours(30);

  static List<Member> at(Instant start) {
    return List.of(
        // It is slower than the race in the strait, and has to catch the flood.
        new Member(
            "petrel",
            "glider",
            place(-22, 8),
            mission(0.4, place(13, 1)).build(),
            LONG_DIVES,
            Report.FLOW,
            1),
        // It rides the eddies.
        new Member(
            "fulmar",
            "glider",
            place(14, -24),
            mission(0.35, place(-27, -12)).build(),
            LONG_DIVES,
            Report.FLOW,
            1),
        // It calls at two stations, and its hull is fouled.
        new Member(
            "narwhal",
            "AUV",
            place(39, -22),
            mission(0.85, place(33, -3), place(13, -8), place(24, 15)).build(),
            SHORT_DIVES,
            Report.BOTH,
            0.8),
        // It keeps out of a closed area.
        new Member(
            "tern",
            "boat",
            place(-40, -9),
            mission(0.75, place(14, 21))
                .avoid(List.of(zone(place(8, 6), place(15.5, 5), place(16.5, 10), place(9, 11.5))))
                .build(),
            SURFACED,
            Report.MOTION,
            1),
        // It measures nothing, and gains from what the others learn.
        new Member(
            "skua",
            "boat",
            place(30, 8),
            mission(0.55, place(-26, 23)).build(),
            SURFACED,
            Report.POSITION,
            1),
        // It keeps a station in a tide that it cannot stem, by going upstream at slack water.
        new Member(
            "puffin",
            "glider",
            place(5, -1),
            mission(0.3, place(5, -1))
                .goals(List.of())
                .thenHold(new Hold(new Goal(place(5, -1), 1000), start.plus(ON_STATION)))
                .build(),
            LONG_DIVES,
            Report.FLOW,
            1),
        // It repeats a line across the eddies.
        new Member(
            "gannet",
            "AUV",
            place(-22, -22),
            mission(0.7, place(-22, -22))
                .transect(new Transect(List.of(place(-22, -22), place(-12, -9)), 600, 4), 0)
                .build(),
            SHORT_DIVES,
            Report.FLOW,
            1));
  }

  private DemoFleet() {}

  private static Mission.Builder mission(double speedMps, Position... goals) {
    List<Goal> all = Arrays.stream(goals).map(goal -> new Goal(goal, 800)).toList();
    return Mission.to(all.get(0), Vehicle.withSpeed(speedMps))
        .goals(all)
        .uncertainty(new Uncertainty(0.05 * speedMps, 0.04, 900, 0))
        .clearanceM(500);
  }

  private static Zone zone(Position... corners) {
    Coordinate[] ring = new Coordinate[corners.length + 1];
    Arrays.setAll(
        ring,
        k -> new Coordinate(corners[k % corners.length].lon(), corners[k % corners.length].lat()));
    return new Zone(new GeometryFactory().createPolygon(ring), null, null);
  }
}
