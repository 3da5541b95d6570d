package dev.tideway.solver;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Zone;
import dev.tideway.model.Waypoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * All that ends a flight in failure: land, the forecast's edge, flats while they are dry, and zones
 * while they are closed.
 */
public final class Obstacles {
  private final TerrainMap terrain;
  private final @Nullable ChartedTerrain charted;
  private final List<Zone> zones;

  public Obstacles(FlowField flow, List<Zone> zones) {
    this.terrain = flow.terrainMap();
    this.charted = terrain.charted();
    this.zones = List.copyOf(zones);
  }

  public boolean blocks(double lat, double lon, double timeS) {
    return terrain.at(lat, lon) != Terrain.OPEN
        || inZone(lat, lon, timeS)
        || (charted != null && charted.isDry(lat, lon, timeS, timeS));
  }

  /**
   * The same for a place that was reached without crossing a chart's shore, so is not beyond it.
   */
  boolean blocksAfloat(double lat, double lon, double timeS) {
    return charted == null
        ? blocks(lat, lon, timeS)
        : charted.limitsAt(lat, lon) != Terrain.OPEN
            || inZone(lat, lon, timeS)
            || charted.isDry(lat, lon, timeS, timeS);
  }

  public boolean inZone(double lat, double lon, double timeS) {
    for (int k = 0; k < zones.size(); k++) {
      Zone zone = zones.get(k);
      if (zone.closedDuring(timeS, timeS) && zone.covers(lat, lon)) {
        return true;
      }
    }
    return false;
  }

  /** Whether a straight leg at a steady speed stays clear all the way, not only at its ends. */
  public boolean isClear(Waypoint from, Waypoint to) {
    return !crossesZone(from, to) && !crossesLand(from.position(), to.position());
  }

  /** Whether a straight leg touches a zone while the zone is closed. */
  public boolean crossesZone(Waypoint from, Waypoint to) {
    double fromS = Times.seconds(from.time());
    double toS = Times.seconds(to.time());
    for (Zone zone : zones) {
      if (zone.closedDuring(fromS, toS)) {
        double first = zone.from() == null ? 0 : share(Times.seconds(zone.from()), fromS, toS, 0);
        double last = zone.to() == null ? 1 : share(Times.seconds(zone.to()), fromS, toS, 1);
        Position a = from.position();
        if (zone.touches(a.towards(to.position(), first), a.towards(to.position(), last))) {
          return true;
        }
      }
    }
    return false;
  }

  private static double share(double timeS, double fromS, double toS, double ifInstant) {
    return toS > fromS ? Math.max(0, Math.min(1, (timeS - fromS) / (toS - fromS))) : ifInstant;
  }

  /** Whether a straight leg touches land or leaves the forecast. */
  public boolean crossesLand(Position from, Position to) {
    return !terrain.isOpenBetween(from, to);
  }
}
