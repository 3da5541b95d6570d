package dev.tideway.plan.orders;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.DiveDrift;
import dev.tideway.solver.OpenWaterMask;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * How likely a vehicle is to be on land or in a closed zone, when its noise spreads it sideways.
 */
final class HazardChance {
  /**
   * The chance that a hazard one, two or three deviations to one side stands for. The tail is
   * heavier than a Gaussian's, because a hazard may reach in almost to the probe before.
   */
  private static final double[] SHARES = {0.24, 0.1, 0.04};

  /** Above this chance a flight is in danger: land or a zone is within two deviations of it. */
  private static final double DANGEROUS_CHANCE = 0.1;

  /** How far a coast is from where soundings put it, as a deviation in their spacings. */
  private static final double COAST_ERROR = 0.4;

  /**
   * A drift's tail is heavy too: that of a Gaussian this many times as wide, cut off so far out.
   */
  private static final double DRIFT_TAIL = 1.2;

  private static final double DRIFT_SIGMAS = 4;

  private static final int OFFINGS = 16;

  private static final int MASK_CELLS = 800;
  private static final double MASK_CELLS_PER_FLOW_CELL = 16;
  private static final double MOST_MASK_CELL_M = 1000;

  private final TerrainMap terrain;
  private final @Nullable ChartedTerrain charted;
  private final LegCheck legs;
  private final boolean hasZones;

  /** A chart's terrain errs towards land, which would hide the middle of every narrow channel. */
  private final @Nullable Soundings soundings;

  private final double coastErrorM;

  /** Where nothing is near, on a square of cells round the start. */
  private final OpenWaterMask openSea;

  private final Position origin;
  private final double cellsPerLat;
  private final double cellsPerLon;
  private final double clearStepM;

  private final DiveDrift drift;
  private final double startS;

  /** Null unless a vehicle that drifts unawares is among a chart's shores. */
  private final @Nullable ShoreDistances shore;

  HazardChance(FlowField flow, LegCheck legs, DiveDrift drift, Waypoint start) {
    terrain = flow.terrainMap();
    charted = terrain.charted();
    this.legs = legs;
    hasZones = legs.hasZones();
    soundings = flow instanceof ChartedFlow chart ? chart.soundings() : null;
    coastErrorM = soundings == null ? 0 : COAST_ERROR * soundings.grid().cellHeightM();
    this.drift = drift;
    startS = Times.seconds(start.time());
    Position from = start.position();
    shore =
        drift.sigmaM() > 0 && charted != null && charted.chartBinds(from.lat(), from.lon())
            ? new ShoreDistances(charted, from, 0.7 * drift.sigmaM(), DRIFT_SIGMAS * drift.sigmaM())
            : null;
    origin = from;
    double cellM =
        Math.min(
            MOST_MASK_CELL_M, flow.resolutionM(from.lat(), from.lon()) / MASK_CELLS_PER_FLOW_CELL);
    cellsPerLat = Earth.METRES_PER_DEGREE / cellM;
    cellsPerLon = Math.max(MASK_CELLS / 180.0, Earth.metresPerLonDegree(from.lat()) / cellM);
    Grid cells =
        new Grid(
            from.lon() - MASK_CELLS / 2.0 / cellsPerLon,
            from.lat() - MASK_CELLS / 2.0 / cellsPerLat,
            1 / cellsPerLon,
            1 / cellsPerLat,
            MASK_CELLS,
            MASK_CELLS);
    openSea = new OpenWaterMask(cells, flow, List.of());
    clearStepM = OpenWaterMask.MARGIN_CELLS * cellM;
  }

  /**
   * Places to make for when a shore is too near. The route is then no guide, as it takes turns that
   * a glider cannot. None unless there is a drift.
   */
  List<Position> offings(double speedMps, double radiusM) {
    return shore == null ? List.of() : allRound(speedMps, radiusM);
  }

  /** Places all round the start, beyond a dive's reach. */
  List<Position> allRound(double speedMps, double radiusM) {
    double awayM = speedMps * drift.diveS() + radiusM;
    return IntStream.range(0, OFFINGS)
        .mapToObj(k -> Velocity.onHeading(360.0 * k / OFFINGS, awayM))
        .map(way -> origin.moved(way.eastMps(), way.northMps()))
        .toList();
  }

  /** Whether a vehicle that drifts unawares could be set on a chart's shore in its first dive. */
  boolean isShoreInReach(double speedMps) {
    double reachM = 2 * speedMps * drift.diveS() + DRIFT_SIGMAS * drift.sigmaM();
    return shore != null
        && charted != null
        && charted.shoreDistanceM(origin.lat(), origin.lon(), reachM) < reachM;
  }

  /** Whether a time in epoch seconds is after such a vehicle's first dive. */
  boolean isLaterDive(double timeS) {
    return shore != null && timeS >= startS + drift.diveS();
  }

  /** The chance on one short step of a flight, which has not yet moved. It notes a first danger. */
  double meet(FollowerState flight, double eastM, double northM, double untilS) {
    double ofSpread = ofSpread(flight, eastM, northM, untilS);
    double ofDrift = ofDrift(flight.lat, flight.lon, flight.timeS);
    // Later orders will deal with the drift of later dives.
    boolean isImminent = flight.timeS <= startS + drift.diveS();
    if (flight.danger == null && Math.max(ofSpread, isImminent ? ofDrift : 0) > DANGEROUS_CHANCE) {
      flight.danger =
          new Waypoint(new Position(flight.lat, flight.lon), Times.instant(flight.timeS));
    }
    return Math.max(ofSpread, ofDrift);
  }

  private double ofSpread(FollowerState flight, double eastM, double northM, double untilS) {
    double latPerM = 1 / Earth.METRES_PER_DEGREE;
    double lonPerM = 1 / Earth.metresPerLonDegree(flight.lat);
    double lat = flight.lat + northM * latPerM;
    double lon = flight.lon + eastM * lonPerM;
    double lengthM = Math.max(1e-9, Math.sqrt(eastM * eastM + northM * northM));
    boolean isClear = lengthM < clearStepM && isOpenSea(lat, lon);
    boolean aground = flight.lost || (!isClear && grounds(flight, lat, lon, untilS));
    // It stays there, or a short way over a rock would score better than a long one round.
    flight.lost = aground && shore != null && (flight.lost || untilS <= startS + drift.diveS());
    if (aground || touchesZone(flight.lat, flight.lon, lat, lon, flight.timeS, untilS)) {
      return 1;
    }
    double asideLat = eastM / lengthM * latPerM;
    double asideLon = -northM / lengthM * lonPerM;
    double spreadM = flight.spreadM();
    double fromCoastM = Math.sqrt(spreadM * spreadM + coastErrorM * coastErrorM);
    double chance = 0;
    for (int side = -1; side <= 1; side += 2) {
      for (int k = 0; k < SHARES.length; k++) {
        double landM = side * (k + 1) * fromCoastM;
        double zoneM = side * (k + 1) * spreadM;
        if (isLand(lat + landM * asideLat, lon + landM * asideLon)
            || touchesZone(
                lat, lon, lat + zoneM * asideLat, lon + zoneM * asideLon, untilS, untilS)) {
          chance += SHARES[k];
        }
      }
    }
    return chance;
  }

  /** The chance that a drift has put it ashore, in whichever direction that is: ahead, too. */
  private double ofDrift(double lat, double lon, double timeS) {
    double sigmaM = drift.sigmaM(timeS - startS);
    if (shore == null || !(sigmaM > 0)) {
      return 0;
    }
    double sigmas = Math.max(0, shore.at(lat, lon)) / sigmaM;
    return sigmas > 0.99 * DRIFT_SIGMAS
        ? 0
        : Math.exp(-sigmas * sigmas / (2 * DRIFT_TAIL * DRIFT_TAIL)) / 2;
  }

  private boolean grounds(FollowerState flight, double lat, double lon, double untilS) {
    return isLand(lat, lon)
        || (charted != null
            && (charted.crossesShore(flight.lat, flight.lon, lat, lon)
                || charted.isDry(lat, lon, untilS, untilS)));
  }

  /** Most probes fall there, and this is far quicker than asking the terrain. */
  private boolean isOpenSea(double lat, double lon) {
    double x = MASK_CELLS / 2.0 + Earth.wrapLon(lon - origin.lon()) * cellsPerLon;
    double y = MASK_CELLS / 2.0 + (lat - origin.lat()) * cellsPerLat;
    return soundings == null && openSea.near(x, y) == OpenWaterMask.CLEAR;
  }

  private boolean isLand(double lat, double lon) {
    return soundings == null
        ? Math.abs(lat) >= 90 || (!isOpenSea(lat, lon) && terrain.at(lat, lon) != Terrain.OPEN)
        : soundings.isNearestToLand(lat, lon);
  }

  private boolean touchesZone(
      double lat, double lon, double toLat, double toLon, double fromS, double toS) {
    return hasZones
        && Math.abs(lat) < 90
        && Math.abs(toLat) < 90
        && legs.touchesZone(new Position(lat, lon), new Position(toLat, toLon), fromS, toS);
  }
}
