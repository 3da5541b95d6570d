package dev.tideway.solver.coastal;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import dev.tideway.solver.Problem;
import dev.tideway.solver.UnforecastWater;
import dev.tideway.solver.corridor.grid.ClearanceCost;

/** Measures how much room a vehicle has in a square, and says what too little of it costs. */
final class SeaRoom {
  /** Room is measured up to this many sides of a square, and to the widest margin. */
  static final double MEASURED_SIDES = 2.5;

  /** The margin is this many times the chart's error, and then what the noise calls for. */
  private static final double MARGIN_ERRORS = 2;

  /** A square has one heading, so the margin is at least this many of its sides. */
  private static final double MARGIN_SIDES = 1.75;

  /** What a second costs beyond itself at the shore: for the margin, and for the chart's error. */
  private static final double ALONGSIDE = 4;

  private static final double WITHIN_ERROR = 20;
  private static final double WITHIN_CLEARANCE = 10;

  private static final double LAST_LAT = 89;
  private static final int ERROR_PROBES = 8;

  private final ChartedTerrain terrain;
  private final ForecastLimits limits;
  private final ZoneDistance zones;
  private final TripCoordinates plane;
  private final double clearanceM;
  private final double driftM;
  private final double noiseM;
  private final double unforecastNoiseM;
  private final double unforecastSurcharge;
  private final double caution;
  private final double widestMarginM;

  /**
   * Measures for one trip.
   *
   * @param avoidsPassing whether flats, and zones that are closed only at times, are obstacles
   * @param caution how many times the usual margin to keep
   */
  SeaRoom(
      Problem problem,
      ChartedTerrain terrain,
      TripCoordinates plane,
      boolean avoidsPassing,
      double caution) {
    this.terrain = terrain;
    this.plane = plane;
    this.caution = caution;
    limits = new ForecastLimits(problem.flow(), terrain, avoidsPassing);
    zones = new ZoneDistance(problem, avoidsPassing);
    Mission mission = problem.mission();
    UnforecastWater unforecast = UnforecastWater.of(problem);
    double sigmaMps = mission.uncertainty().sigmaMps();
    clearanceM = mission.clearanceM();
    driftM = problem.driftM();
    noiseM = ClearanceCost.noiseM(mission, sigmaMps);
    unforecastNoiseM = ClearanceCost.noiseM(mission, Math.hypot(sigmaMps, unforecast.sigmaMps()));
    unforecastSurcharge = unforecast.surcharge();
    widestMarginM =
        Math.max(
            Math.max(clearanceM, ClearanceCost.driftRoomM(driftM)),
            caution * (MARGIN_ERRORS * largestErrorM(problem, terrain) + unforecastNoiseM));
  }

  private static double largestErrorM(Problem problem, ChartedTerrain terrain) {
    double errorM = 0;
    for (int k = 0; k <= ERROR_PROBES; k++) {
      Position place =
          problem.start().position().towards(problem.end().position(), (double) k / ERROR_PROBES);
      errorM = Math.max(errorM, terrain.errorM(place.lat(), place.lon()));
    }
    return errorM;
  }

  /** Beyond this distance an obstacle costs nothing. */
  double widestMarginM() {
    return widestMarginM;
  }

  /** Whether it has come near to a flat, or to a zone that is closed only at times. */
  boolean metPassingObstacle() {
    return limits.metFlat() || zones.metPassing();
  }

  /** How far it looks from the centre of a square: a room of this much means at least this much. */
  double reachM(Square square) {
    return Math.max(MEASURED_SIDES * square.sizeM(), square.halfDiagonalM + widestMarginM);
  }

  /** Measures a square, unless that has been done. */
  Square measure(Square square) {
    if (!Double.isNaN(square.roomM)) {
      return square;
    }
    double reachM = reachM(square);
    if (Math.abs(square.lat) > LAST_LAT
        || Math.abs(square.lon - plane.lon(0.5 * plane.side())) > 180) {
      square.roomM = -reachM;
      return square;
    }
    Square parent = square.parent;
    square.shoreM = shoreM(square, reachM);
    square.roomM = square.shoreM;
    square.chartAlone = parent != null && parent.chartAlone;
    if (!square.chartAlone) {
      square.roomM = limits.roomM(square, reachM);
    }
    square.zonesFar = parent != null && parent.zonesFar;
    if (!square.zonesFar) {
      double zonesM = zones.signedM(square.lat, square.lon, reachM);
      square.zonesFar = zonesM >= reachM;
      square.roomM = Math.min(square.roomM, zonesM);
    }
    if (square.roomM > -square.halfDiagonalM) {
      square.unforecast = terrain.isUnforecast(square.lat, square.lon);
      square.errorM = square.roomM < reachM ? terrain.errorM(square.lat, square.lon) : 0;
      square.marginM =
          caution
              * (MARGIN_ERRORS * square.errorM + (square.unforecast ? unforecastNoiseM : noiseM));
    }
    return square;
  }

  /** A distance changes no faster than the place does, so the parent's often settles it. */
  private double shoreM(Square square, double reachM) {
    double parentM = square.parent == null ? Double.NaN : square.parent.shoreM;
    double leastM = Math.abs(parentM) - square.halfDiagonalM;
    if (leastM >= reachM) {
      return Math.copySign(Math.min(leastM, reachM), parentM);
    }
    boolean ashore = leastM > 0 ? parentM < 0 : terrain.chartHasLand(square.lat, square.lon);
    double distanceM = terrain.shoreDistanceM(square.lat, square.lon, reachM);
    return ashore ? -distanceM : distanceM;
  }

  /** What one second in an open square costs, in seconds, for a vehicle that steers by it. */
  double costRate(Square square) {
    double marginM = Math.max(square.marginM, MARGIN_SIDES * square.sizeM());
    return costRate(square, square.roomM, marginM);
  }

  /** What one second may cost in the best part of a square, once that is seen closely. */
  double hopefulCostRate(Square square) {
    double roomM =
        square.isOpen() ? square.roomM : Math.max(0, square.roomM + 0.5 * square.sizeM());
    return costRate(square, roomM, square.marginM);
  }

  private double costRate(Square square, double roomM, double marginM) {
    double rate = 1 + (square.unforecast ? unforecastSurcharge : 0);
    rate += ALONGSIDE * squaredShortfall(roomM, marginM);
    rate += WITHIN_ERROR * squaredShortfall(roomM, square.errorM);
    if (square.errorM > 0) {
      // Zones and the forecast's edge do no harm to a vehicle that strays over them.
      rate += ClearanceCost.driftCost(square.shoreM + roomM - square.roomM, driftM);
    }
    double keptM = clearanceM + square.halfDiagonalM;
    return clearanceM > 0 && roomM < keptM ? rate + WITHIN_CLEARANCE * (2 - roomM / keptM) : rate;
  }

  private static double squaredShortfall(double roomM, double wantedM) {
    return roomM >= wantedM ? 0 : (1 - roomM / wantedM) * (1 - roomM / wantedM);
  }
}
