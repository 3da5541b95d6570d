package dev.tideway.solver.coastal;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Position;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;
import dev.tideway.solver.corridor.CorridorSolver;
import dev.tideway.solver.corridor.grid.ClearanceCost;
import java.util.Optional;

/**
 * The default solver: the {@link CorridorSolver} in open water, and finer cells among a chart's
 * shores.
 *
 * <ol>
 *   <li>{@link PassageSearch} finds the way through still water, however narrow.
 *   <li>{@link GradedMesh} lays small squares where that way is near a shore.
 *   <li>{@link CostToGo} marches over them, with one time for each square.
 *   <li>Where one time is too few, the corridor solver takes the {@link Crossing}.
 * </ol>
 *
 * <p>Each candidate is flown, and the flights choose among them.
 */
public final class CoastalSolver implements Solver {
  /** A direct line with this share of its length to spare on each side is in open water. */
  private static final double OPEN_WATER_TRIPS = 1 / 32.0;

  private final Resolution resolution;
  private final int threads;

  private CoastalState state;

  public CoastalSolver(Resolution resolution, int threads) {
    this(resolution, threads, CoastalState.cold(new CorridorSolver(resolution, threads)));
  }

  private CoastalSolver(Resolution resolution, int threads, CoastalState state) {
    this.resolution = resolution;
    this.threads = threads;
    this.state = state;
  }

  @Override
  public Solution solve(Problem problem) {
    ChartedTerrain terrain = problem.terrain().charted();
    CoastalSolve solve = new CoastalSolve(problem, resolution, threads, state);
    Solution solution = terrain == null ? solve.offshore() : onChart(solve, problem, terrain);
    state = solve.state();
    return solution;
  }

  private static Solution onChart(CoastalSolve solve, Problem problem, ChartedTerrain terrain) {
    Optional<Solution> standing = solve.standing();
    if (standing.isPresent()) {
      return standing.get();
    } else if (isOpenWater(problem, terrain)) {
      return solve.offshore();
    }
    Position start = problem.start().position();
    Position goal = problem.end().position();
    boolean forecastDecides =
        !terrain.chartBinds(start.lat(), start.lon())
            && !terrain.chartBinds(goal.lat(), goal.lon());
    return forecastDecides
        ? solve.offshoreFirst(terrain)
        : solve.stillOffshore().orElseGet(() -> solve.inshore(terrain));
  }

  /** Walks the direct line in strides as long as the room to spare. */
  private static boolean isOpenWater(Problem problem, ChartedTerrain terrain) {
    Position start = problem.start().position();
    Position goal = problem.end().position();
    double tripM = start.distanceM(goal);
    double errorM = terrain.errorM(start.lat(), start.lon());
    double roomWantedM =
        Math.max(
            2 * errorM + problem.mission().clearanceM(),
            ClearanceCost.driftRoomM(problem.driftM()) / 2);
    double wantedM = Math.max(OPEN_WATER_TRIPS * tripM, roomWantedM);

    for (double goneM = 0; goneM < tripM; ) {
      Position place = start.towards(goal, goneM / tripM);
      double roomM = terrain.shoreDistanceM(place.lat(), place.lon(), 5 * wantedM);
      if (roomM < wantedM) {
        return false;
      }
      goneM += Math.max(wantedM / 2, roomM - wantedM);
    }
    return terrain.shoreDistanceM(goal.lat(), goal.lon(), wantedM) >= wantedM;
  }

  @Override
  public Solver copy() {
    return copy(threads);
  }

  @Override
  public Solver copy(int threads) {
    return new CoastalSolver(resolution, threads, state);
  }

  @Override
  public boolean isProvisional() {
    return state.standing() == null && state.corridor().isProvisional();
  }

  @Override
  public long retainedBytes() {
    return state.bytes();
  }
}
