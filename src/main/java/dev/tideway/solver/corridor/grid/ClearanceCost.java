package dev.tideway.solver.corridor.grid;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Routes;
import dev.tideway.solver.UnforecastWater;
import java.util.List;

/**
 * How wide a margin to give what is blocked, as a cost for each step near it.
 *
 * <p>A penalty on land itself would be smeared over the water by interpolation, and the smear grows
 * with the cell, not with the noise. So failure is charged only to moves that really end ashore,
 * and this gentle cost does the rest. Being soft, it closes no strait and no harbour.
 *
 * @param cells the margin that the policy's own cells call for: a vehicle may be anywhere in one
 * @param noiseM the margin that the noise calls for
 * @param clearanceM the mission's distance from land
 * @param errorM how far a chart's shore may be from the real one
 * @param unforecastSurcharge the further cost of a step in water that the forecast calls land
 * @param driftM see {@link Problem}
 */
public record ClearanceCost(
    double cells,
    double noiseM,
    double clearanceM,
    double errorM,
    double unforecastSurcharge,
    double driftM) {
  public static final ClearanceCost NONE = new ClearanceCost(0, 0, 0, 0, 0, 0);

  /** The cost of a step right beside an obstacle, in steps. */
  private static final double ALONGSIDE = 2;

  private static final double WITHIN_CLEARANCE = 10;

  /** A vehicle that drifts unawares keeps this many deviations of that from land. */
  private static final double DRIFT_SIGMAS = 4;

  private static final double WITHIN_DRIFT = 16;

  /**
   * Nearer than this many it may well ground. Over the next one, the cost rises by so much more.
   */
  private static final double UNSAFE_SIGMAS = 2.9;

  private static final double WITHIN_UNSAFE = 14;

  private static final int ROUTE_PROBES = 96;

  public static ClearanceCost of(Problem problem, double cells) {
    Mission mission = problem.mission();
    ChartedTerrain charted = problem.terrain().charted();
    Position end = problem.end().position();
    double errorM = charted == null ? 0 : charted.errorM(end.lat(), end.lon());
    return new ClearanceCost(
        cells,
        noiseM(mission, mission.uncertainty().sigmaMps()),
        mission.clearanceM(),
        errorM,
        UnforecastWater.of(problem).surcharge(),
        problem.driftM());
  }

  /**
   * The margin that some noise calls for. A vehicle that steers away at speed v against a diffusion
   * D strays a distance d with odds of exp(-v d / D). Here D is sigma squared times tau over two,
   * and the odds are set to exp(-8).
   */
  public static double noiseM(Mission mission, double sigmaMps) {
    double diffusion = sigmaMps * sigmaMps * mission.uncertainty().correlationS() / 2;
    return 8 * diffusion / mission.vehicle().topSpeedMps();
  }

  /** Beyond this distance from land, a drift costs nothing. */
  public static double driftRoomM(double driftM) {
    return DRIFT_SIGMAS * driftM;
  }

  /**
   * What a second costs beyond itself, so far from land. It falls off steeply, as the chance of
   * grounding does: a cape is given three deviations, and a narrower strait is worth a long detour.
   */
  public static double driftCost(double landM, double driftM) {
    double depth = driftM > 0 ? Math.max(0, 1 - Math.max(0, landM) / driftRoomM(driftM)) : 0;
    double unsafe = driftM > 0 ? Math.max(0, Math.min(1, UNSAFE_SIGMAS - landM / driftM)) : 0;
    return WITHIN_DRIFT * depth * depth * depth + WITHIN_UNSAFE * unsafe;
  }

  /**
   * What that cost comes to along a route, in seconds. Flights show only their own noise, so a
   * choice between policies has to add it.
   */
  public static double driftCostS(Problem problem, List<Waypoint> route) {
    ChartedTerrain charted = problem.terrain().charted();
    double driftM = problem.driftM();
    if (charted == null || driftM == 0) {
      return 0;
    }
    double startS = Times.seconds(route.get(0).time());
    double stepS = (Times.seconds(route.get(route.size() - 1).time()) - startS) / ROUTE_PROBES;
    double costS = 0;
    for (int probe = 0; probe < ROUTE_PROBES; probe++) {
      Position place = Routes.positionAt(route, startS + (probe + 0.5) * stepS);
      double landM = charted.shoreDistanceM(place.lat(), place.lon(), driftRoomM(driftM));
      costS += charted.chartBinds(place.lat(), place.lon()) ? stepS * driftCost(landM, driftM) : 0;
    }
    return costS;
  }

  /** The most that a drift adds to a step. */
  double greatestDriftCost() {
    return driftCost(0, driftM);
  }

  /** How far from the nearest blocked node, in cells, the cost ends. */
  double reachCells(double cellM) {
    return 1 + cells + noiseM / cellM;
  }

  /** The cost at a node so many cells from the nearest blocked node, which is at least one. */
  public double cost(double roomCells, double cellM) {
    double reach = reachCells(cellM);
    if (roomCells >= reach) {
      return 0;
    }
    double depth = (reach - roomCells) / Math.max(1, reach - 1);
    return ALONGSIDE * depth * depth;
  }

  /** Whether land costs more than other obstacles. A cell's own margin covers a small error. */
  boolean singlesOutLand(double cellM) {
    return clearanceM > 0 || errorM > cellM / 2 || driftM > 0;
  }

  /** The further cost at a node so many cells from the nearest land node. */
  double clearanceCost(double landCells, double cellM) {
    return driftCost(landCells * cellM, driftM) + marginCost(landCells, cellM);
  }

  private double marginCost(double landCells, double cellM) {
    double shortfallM = clearanceM + cells * cellM / 2 - landCells * cellM;
    if (clearanceM > 0 && shortfallM > 0) {
      return WITHIN_CLEARANCE * (1 + shortfallM / (clearanceM + cellM));
    }
    double depth = errorM > cellM / 2 ? Math.max(0, 1 - landCells * cellM / (2 * errorM)) : 0;
    return 2 * ALONGSIDE * depth * depth;
  }
}
