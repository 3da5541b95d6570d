package dev.tideway.solver;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Places;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Mission;
import dev.tideway.model.Motion;
import dev.tideway.model.Objective;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Flights that follow one policy in continuous space. They step together, so that each instant of
 * the flow and each layer of the policy is looked up once for all. Positions are kept in the
 * policy's own cells.
 *
 * <p>A step is flown in pieces, so that no cell is passed unread. They are shorter in a patch.
 */
final class RolloutBatch {
  /** The number of the flight that meets no error. It is the first of every batch. */
  static final int NOMINAL = 0;

  private final Problem problem;
  private final Policy policy;
  private final Grid grid;
  private final Obstacles obstacles;
  private final @Nullable ChartedTerrain charted;
  private final @Nullable ShoreCheck shore;
  private final PatchIndex patches;
  private final boolean patched;
  private final OpenWaterMask openWater;
  private final VelocityErrors errors;
  private final double startS;
  private final double stepS;
  private final int stepCells;
  private final GoalCapture capture;
  private final @Nullable OffsetTally offsets;

  /** In a hold a flight goes on from the station, until the time is up. */
  private final boolean holds;

  /** How long after the start the goal begins to count. */
  private final double opensS;

  private final int[] flights;
  private final int tracked;

  private final float[] commandEast;
  private final float[] commandNorth;
  private final float[] commandPowerW;
  private final double[] widthOfRowM;
  private final double[] columnsPerMetre;
  private final double rowsPerMetre;

  private final double[] x;
  private final double[] y;
  private final double[] rateX;
  private final double[] rateY;
  private final double[] arrivalS;
  private final boolean[] grounded;

  /** What the {@link OpenWaterMask} has near each, and near any so far. */
  private final int[] near;

  private int everNear;

  private final boolean[] unforecast;
  private final double[] distanceM;
  private final double[] energyJ;
  private final int[] flying;
  private int flyingCount;
  private @Nullable Disturbance seas;

  private final List<List<Waypoint>> tracks = new ArrayList<>();

  /** The flights that have a piece of this step left, and how many pieces each has in all. */
  private final int[] moving;

  private final int[] pieces;
  private final double[] pieceS;

  /** How many of its pieces each has flown, and the share of one that it flies next. */
  private final double[] piecesDone;

  private final double[] share;

  /** The side of the cell that last advised each; zero until one has. */
  private final double[] cellM;

  private final double groundMps;

  /** For each of those in turn: the middle of its next piece, and its action there. */
  private final Places middles;

  private final int[] middleRow;
  private final int[] action;

  /**
   * What all the batches of one policy share.
   *
   * @param stepCells about how far a step goes. Except in open water, it is flown a cell at a time
   * @param groundMps a usual speed over the ground
   */
  record Setting(
      Problem problem,
      OpenWaterMask openWater,
      double stepS,
      int stepCells,
      double groundMps,
      UnforecastWater unforecast) {}

  /** Readies the flights with these numbers, and keeps the tracks of the first {@code tracked}. */
  RolloutBatch(Setting setting, Policy policy, PatchIndex patches, int[] flights, int tracked) {
    this.problem = setting.problem();
    this.policy = policy;
    this.patches = patches;
    this.stepS = setting.stepS();
    this.stepCells = setting.stepCells();
    this.groundMps = setting.groundMps();
    this.flights = flights;
    this.tracked = tracked;
    Mission mission = problem.mission();
    grid = policy.grid();
    obstacles = new Obstacles(problem.flow(), mission.avoid());
    openWater = setting.openWater();
    charted = problem.terrain().charted();
    shore = charted == null ? null : new ShoreCheck(charted, grid);
    patched = !policy.patches().isEmpty();
    errors =
        new VelocityErrors(
            flights,
            mission.uncertainty(),
            setting.unforecast().sigmaMps(),
            problem.flow().errorCorrelationS(),
            stepS);

    List<Action> actions = policy.actions();
    commandEast = new float[actions.size()];
    commandNorth = new float[actions.size()];
    commandPowerW = new float[actions.size()];
    for (int a = 0; a < actions.size(); a++) {
      Velocity velocity = actions.get(a).velocity();
      commandEast[a] = (float) velocity.eastMps();
      commandNorth[a] = (float) velocity.northMps();
      commandPowerW[a] = (float) mission.vehicle().powerW(actions.get(a).speedMps());
    }
    widthOfRowM = new double[grid.ny()];
    Arrays.setAll(widthOfRowM, grid::cellWidthM);
    columnsPerMetre = new double[grid.ny()];
    Arrays.setAll(columnsPerMetre, j -> 1 / widthOfRowM[j]);
    rowsPerMetre = 1 / grid.cellHeightM();
    capture = new GoalCapture(problem.end(), grid, stepCells);
    startS = problem.startS();

    int count = flights.length;
    Objective objective = mission.objective();
    offsets = OffsetTally.of(objective, count);
    holds = objective.isHold();
    opensS = objective.end().opensS() - startS;
    x = filled(count, grid.x(problem.start().position().lon()));
    y = filled(count, grid.y(problem.start().position().lat()));
    rateX = new double[count];
    rateY = new double[count];
    arrivalS = filled(count, Double.NaN);
    grounded = new boolean[count];
    near = new int[count];
    everNear = openWater.near(x[0], y[0]);
    Arrays.fill(near, everNear);
    distanceM = new double[count];
    energyJ = new double[count];
    flying = new int[count];
    Arrays.setAll(flying, k -> k);
    flyingCount = count;
    moving = new int[count];
    pieces = new int[count];
    pieceS = new double[count];
    piecesDone = new double[count];
    share = filled(count, 1);
    cellM = new double[count];
    unforecast = new boolean[count];
    middles = new Places(count);
    middleRow = new int[count];
    action = new int[count];
    for (int k = 0; k < tracked; k++) {
      tracks.add(new ArrayList<>(List.of(problem.start())));
    }
  }

  private static double[] filled(int count, double value) {
    double[] values = new double[count];
    Arrays.fill(values, value);
    return values;
  }

  /** Has the flights meet these seas. Their vehicles replan, so the policy's grid is no limit. */
  RolloutBatch in(Disturbance seas) {
    this.seas = seas;
    return this;
  }

  /** Flies until all have arrived or failed, or the time is up. */
  RolloutBatch fly(double limitS) {
    FlowField field = problem.flow();
    for (int step = 0; flyingCount > 0 && step * stepS < limitS; step++) {
      double timeS = startS + (step + 0.5) * stepS;
      if (seas == null) {
        errors.advance(step, field.errorSigmaMps(grid.lat(y[0]), grid.lon(x[0]), timeS));
      } else {
        errors.advance(step, 0);
        seas.advance(timeS, stepS);
      }
      advance(step, field.at(timeS), timeS);
    }
    for (int k = 0; holds && k < flights.length; k++) {
      arrivalS[k] = pieces[k] > 0 ? arrivalS[k] : Double.NaN;
    }
    return this;
  }

  /** Moves every flight by one step. A flight that ends is left with no pieces. */
  private void advance(int step, FlowSlice slice, double timeS) {
    int layer = policy.layerAt(timeS);
    boolean mayArrive = !holds && (step + 1) * stepS >= opensS;
    // Only a plan's own flights are asked to keep so near the edge that a cell matters.
    int hazards = seas == null ? ~OpenWaterMask.CLEAR : ~OpenWaterMask.EDGE;
    for (int n = 0; n < flyingCount; n++) {
      int k = flying[n];
      pieces[k] =
          mayArrive && capture.isNear(x[k], y[k])
              ? capture.pieces
              : (near[k] & hazards) == 0 || patched ? 1 : stepCells;
      pieceS[k] = stepS / pieces[k];
      piecesDone[k] = 0;
      unforecast[k] =
          charted != null
              && (near[k] & OpenWaterMask.FORECAST_LAND) != 0
              && charted.isUnforecast(grid.lat(y[k]), grid.lon(x[k]));
      moving[n] = k;
    }
    for (int count = flyingCount; count > 0; ) {
      count = aimAll(count, layer, timeS);
      slice.sampleEach(middles, count);
      if (seas != null) {
        disturbAll(seas, count);
      }
      count = moveAll(count, step);
    }
    int kept = 0;
    for (int n = 0; n < flyingCount; n++) {
      flying[kept] = flying[n];
      kept += pieces[flying[n]] > 0 ? 1 : 0;
    }
    flyingCount = kept;
  }

  private void disturbAll(Disturbance by, int count) {
    for (int n = 0; n < count; n++) {
      if (flights[moving[n]] != NOMINAL) {
        by.disturb(flights[moving[n]], middles, n, commandEast[action[n]], commandNorth[action[n]]);
      }
    }
  }

  /** Finds the middles and the actions, and returns how many flights have advice. */
  private int aimAll(int count, int layer, double timeS) {
    int kept = 0;
    for (int n = 0; n < count; n++) {
      int k = moving[n];
      if (patched) {
        // The cell of the last piece's middle stands for this one's: neighbours differ little.
        if (cellM[k] == 0) {
          advice(k, x[k], y[k], layer, timeS);
        }
        share[k] = Math.min(pieces[k] - piecesDone[k], cellM[k] / (groundMps * pieceS[k]));
      }
      // The previous move predicts this one's midpoint: second order, for one sample of the flow.
      double middleX = x[k] + 0.5 * share[k] * pieceS[k] * rateX[k];
      double middleY = y[k] + 0.5 * share[k] * pieceS[k] * rateY[k];
      int advice =
          seas == null || flights[k] == NOMINAL
              ? advice(k, middleX, middleY, layer, timeS)
              : believedAdvice(seas, k, middleX, middleY, layer, timeS);
      if (advice == Policy.NO_ADVICE) {
        middleX = x[k];
        middleY = y[k];
        advice = advice(k, middleX, middleY, layer, timeS);
      }
      if (advice == Policy.NO_ADVICE) {
        pieces[k] = 0;
      } else {
        middles.lat[kept] = grid.lat(middleY);
        middles.lon[kept] = grid.lon(middleX);
        middleRow[kept] = nearestRow(middleY);
        action[kept] = advice;
        moving[kept++] = k;
      }
    }
    return kept;
  }

  /** Flies one piece, and returns how many flights have another in this step. */
  private int moveAll(int count, int step) {
    int kept = 0;
    for (int n = 0; n < count; n++) {
      int k = moving[n];
      double flownS = step * stepS + piecesDone[k] * pieceS[k];
      piecesDone[k] += share[k];
      if (!move(k, n, flownS, share[k] * pieceS[k])) {
        pieces[k] = 0;
      } else if (piecesDone[k] < pieces[k] - 1e-9) {
        moving[kept++] = k;
      }
    }
    return kept;
  }

  /** Moves flight k, the nth of those that are moving, and says whether it flies on. */
  private boolean move(int k, int n, double flownS, double spanS) {
    double eastMps = Motion.groundMps(commandEast[action[n]], middles.east[n], errors.east[k]);
    double northMps = Motion.groundMps(commandNorth[action[n]], middles.north[n], errors.north[k]);
    if (unforecast[k]) {
      eastMps += errors.unforecastEast[k];
      northMps += errors.unforecastNorth[k];
    }
    int row = middleRow[n];
    double toGoalS = capture.entryS(x[k], y[k], widthOfRowM[row], eastMps, northMps, spanS);
    if (holds && toGoalS <= spanS && Double.isNaN(arrivalS[k])) {
      arrivalS[k] = flownS + toGoalS;
    }
    toGoalS = Math.max(toGoalS, opensS - flownS);
    boolean arrives = !holds && toGoalS <= spanS;
    double movedS = arrives ? toGoalS : spanS;
    rateX[k] = eastMps * columnsPerMetre[row];
    rateY[k] = northMps * rowsPerMetre;
    double movedM = movedS * Math.sqrt(eastMps * eastMps + northMps * northMps);
    double toX = x[k] + movedS * rateX[k];
    double toY = y[k] + movedS * rateY[k];
    int nearEnd = openWater.near(toX, toY);
    // A chart has islets that a piece could step over.
    if (((near[k] | nearEnd) & OpenWaterMask.SHORE) != 0
        && shore != null
        && shore.crosses(x[k], y[k], toX, toY, movedM)) {
      grounded[k] = true;
      return false;
    }
    if (offsets != null) {
      offsets.add(k, middles.lat[n], middles.lon[n], widthOfRowM[row] / grid.dLon(), movedS);
    }
    x[k] = toX;
    y[k] = toY;
    distanceM[k] += movedM;
    energyJ[k] += movedS * commandPowerW[action[n]];

    near[k] = nearEnd;
    everNear |= nearEnd;
    if ((nearEnd != OpenWaterMask.CLEAR || k < tracked)
        && !staysAfloat(k, startS + (flownS + movedS))) {
      return false;
    }
    if (arrives) {
      arrivalS[k] = flownS + movedS;
    }
    return !arrives;
  }

  /** Checks a flight's new place, and adds it to the track if one is kept. */
  private boolean staysAfloat(int k, double timeS) {
    double lat = grid.lat(y[k]);
    double lon = grid.lon(x[k]);
    if ((near[k] != OpenWaterMask.CLEAR && obstacles.blocksAfloat(lat, lon, timeS))
        || Math.abs(lat) > 90) {
      grounded[k] = problem.terrain().at(lat, lon) != Terrain.OUTSIDE;
      return false;
    }
    if (k < tracked) {
      tracks.get(k).add(new Waypoint(new Position(lat, lon), Times.instant(timeS)));
    }
    return true;
  }

  /** The advice where flight k takes itself to be or, off the grid, at the nearest edge. */
  private int believedAdvice(
      Disturbance in, int k, double atX, double atY, int layer, double timeS) {
    double believedX = atX - in.unnoticedEastM(flights[k]) * columnsPerMetre[nearestRow(atY)];
    double believedY = atY - in.unnoticedNorthM(flights[k]) * rowsPerMetre;
    return advice(
        k,
        Math.max(0, Math.min(grid.nx() - 1, believedX)),
        Math.max(0, Math.min(grid.ny() - 1, believedY)),
        layer,
        timeS);
  }

  private int nearestRow(double atY) {
    return Math.max(0, Math.min(grid.ny() - 1, (int) (atY + 0.5)));
  }

  /** The advice for flight k at a place. */
  private int advice(int k, double atX, double atY, int layer, double timeS) {
    boolean inside = atX >= -0.5 && atX < grid.nx() - 0.5 && atY >= -0.5 && atY < grid.ny() - 0.5;
    if (patched && inside) {
      for (PatchIndex.Entry patch : patches.near(atX, atY)) {
        int advice = patch.advice(atX, atY, timeS);
        if (advice != Policy.NO_ADVICE) {
          cellM[k] = patch.cellM();
          return advice;
        }
      }
      cellM[k] = grid.cellHeightM();
    }
    return inside ? policy.advice((int) (atX + 0.5), (int) (atY + 0.5), layer) : Policy.NO_ADVICE;
  }

  /** Whether every flight arrived, and none ever left the open water. */
  boolean wasUneventful() {
    return everNear == OpenWaterMask.CLEAR && Arrays.stream(arrivalS).noneMatch(Double::isNaN);
  }

  boolean nominalArrived() {
    return holds ? pieces[0] > 0 : !Double.isNaN(arrivalS[0]);
  }

  /** How the noisy flights ended, in order. */
  List<FlightOutcome> outcomes() {
    List<FlightOutcome> outcomes = new ArrayList<>();
    for (int k = 1; k < flights.length; k++) {
      outcomes.add(
          new FlightOutcome(
              flights[k],
              arrivalS[k],
              grounded[k],
              distanceM[k],
              energyJ[k],
              offsets == null ? Offsets.NONE : offsets.of(k),
              holds && pieces[k] > 0));
    }
    return outcomes;
  }

  List<Waypoint> track(int k) {
    return tracks.get(k);
  }
}
