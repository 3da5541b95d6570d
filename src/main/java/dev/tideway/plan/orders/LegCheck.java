package dev.tideway.plan.orders;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import dev.tideway.model.Mission;
import dev.tideway.model.Uncertainty;
import java.util.List;

/** Which straight legs a vehicle may be given. */
final class LegCheck {
  private static final int PROBES_PER_CELL = 16;
  private static final int MAX_PROBES = 100_000;

  private static final int MAX_STRIDES = 1000;

  /** A leg along a shore that is not quite straight may lose a little of its ends' room. */
  private static final double ROOM_KEPT = 0.9;

  private static final double WANDER_SIGMAS = 3;

  private final TerrainMap terrain;
  private final Mission mission;

  LegCheck(TerrainMap terrain, Mission mission) {
    this.terrain = terrain;
    this.mission = mission;
  }

  /** Whether a leg touches a zone that is closed at any moment between two times. */
  boolean touchesZone(Position from, Position to, double fromS, double toS) {
    for (Zone zone : mission.avoid()) {
      if (zone.closedDuring(fromS, toS) && zone.touches(from, to)) {
        return true;
      }
    }
    return false;
  }

  boolean hasZones() {
    return !mission.avoid().isEmpty();
  }

  /**
   * Whether a leg keeps off land, by the mission's clearance too. It is probed along two lines, as
   * far to each side as the probes are apart: a corner of land that reached the leg between two
   * probes would be wider than that where it crosses one of the lines.
   */
  boolean keepsOffLand(Position from, Position to) {
    double lengthM = Math.max(1e-3, from.distanceM(to));
    double cellM = Math.min(cellM(from), Math.min(cellM(to), cellM(from.towards(to, 0.5))));
    double gapM = Math.min(cellM, lengthM) / PROBES_PER_CELL;
    ChartedTerrain charted = terrain.charted();
    boolean clear =
        charted == null
            ? sidesAreOpen(from, to, gapM, lengthM / gapM)
            : keepsSeaRoom(charted, from, to);
    for (double sideM = mission.clearanceM(); clear && sideM > gapM; sideM -= cellM / 2) {
      clear = sidesAreOpen(from, to, sideM, 4 * lengthM / cellM);
    }
    return clear && isOpen(to.lat(), to.lon());
  }

  /**
   * On a chart a leg must be open, and keep off the shore by the clearance, and by the chart's
   * error and the vehicle's wander: a follower's probes can miss a rock. One that begins or ends
   * nearer than that must come no nearer.
   */
  private boolean keepsSeaRoom(ChartedTerrain charted, Position from, Position to) {
    double lengthM = from.distanceM(to);
    double wantedM =
        Math.max(
            mission.clearanceM(),
            charted.errorM(from.lat(), from.lon()) + WANDER_SIGMAS * wanderM(lengthM));
    for (Position end : List.of(from, to)) {
      wantedM = charted.shoreDistanceM(end.lat(), end.lon(), wantedM);
    }
    double leastStrideM = Math.max(wantedM / 4, lengthM / MAX_STRIDES);
    for (double goneM = 0; wantedM > 0 && goneM < lengthM; ) {
      Position place = from.towards(to, goneM / lengthM);
      double roomM = charted.shoreDistanceM(place.lat(), place.lon(), lengthM + wantedM);
      if (roomM < ROOM_KEPT * wantedM && charted.chartBinds(place.lat(), place.lon())) {
        return false;
      }
      goneM += Math.max(leastStrideM, roomM - wantedM);
    }
    return charted.isOpenBetween(from, to);
  }

  /** How far noise takes a vehicle from the middle of a leg, as it steers for the end. */
  private double wanderM(double lengthM) {
    Uncertainty noise = mission.uncertainty();
    double legS = lengthM / mission.vehicle().topSpeedMps();
    return noise.sigmaMps() * Math.sqrt(Math.min(noise.correlationS(), legS) * legS) / 2;
  }

  private double cellM(Position place) {
    return terrain.resolutionM(place.lat(), place.lon());
  }

  private boolean sidesAreOpen(Position from, Position to, double sideM, double wantedProbes) {
    if (!(wantedProbes < MAX_PROBES)) {
      return false;
    }
    int probes = 1 + (int) wantedProbes;
    double dLat = to.lat() - from.lat();
    double dLon = Earth.wrapLon(to.lon() - from.lon());
    double shrink = Math.cos(Math.toRadians(from.lat() + dLat / 2));
    double scale =
        sideM / Earth.METRES_PER_DEGREE / Math.max(1e-12, Math.hypot(dLat, dLon * shrink));
    double sideLat = scale * dLon * shrink;
    double sideLon = -scale * dLat / shrink;
    for (int k = 0; k <= probes; k++) {
      double lat = from.lat() + dLat * k / probes;
      double lon = from.lon() + dLon * k / probes;
      if (!isOpen(lat + sideLat, lon + sideLon) || !isOpen(lat - sideLat, lon - sideLon)) {
        return false;
      }
    }
    return true;
  }

  private boolean isOpen(double lat, double lon) {
    return terrain.at(lat, lon) == Terrain.OPEN;
  }
}
