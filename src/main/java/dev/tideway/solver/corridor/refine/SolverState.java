package dev.tideway.solver.corridor.refine;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Times;
import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.backup.TimeSteps;
import dev.tideway.solver.corridor.backup.ValueLayers;
import dev.tideway.solver.corridor.domain.CellSizeRule;
import dev.tideway.solver.corridor.grid.CellBox;
import java.util.ArrayList;
import java.util.List;

/**
 * All that a solve found, and the next one starts from. Immutable.
 *
 * @param wantedCellM the cell that its route called for when the grid was chosen, or the grid's if
 *     smaller
 * @param flow the flow that it was last checked against
 * @param policy the policy of its fine layers
 * @param coarsePass the coarse layers; they are empty if they were too large to keep
 * @param issued what the vehicle has been given: that policy, or an older one that does as well
 * @param chance the share of flights that arrived when it was last solved
 * @param hadTail whether those flights had {@link PolicyComparison#hasTail a tail}
 * @param promise what {@link ShiftedRoutes} promised when it was last solved coarsely
 * @param arrivalS when its route then ended, in epoch seconds
 */
public record SolverState(
    double wantedCellM,
    GridLevels levels,
    FlowField flow,
    ValueLayers coarsePass,
    Staleness coarseStaleness,
    ValueLayers fine,
    Staleness fineStaleness,
    Policy policy,
    Policy issued,
    double chance,
    boolean hadTail,
    double promise,
    double arrivalS) {
  /** A coarse pass larger than this is solved again when it is needed. */
  private static final long MAX_COARSE_BYTES = 3 << 20;

  /**
   * A state that has been solved, flown from the problem's start.
   *
   * @param provisional whether a better way may have been missed, so that no solve may build on it
   */
  public record Flown(
      SolverState state, Flights flights, int rounds, boolean converged, boolean provisional) {
    public Flown(SolverState state, Flights flights, int rounds, boolean converged) {
      this(state, flights, rounds, converged, false);
    }

    public CellSizeRule cellRule(Problem problem) {
      return CellSizeRule.of(problem, state.levels.fine(), flights.route());
    }
  }

  public SolverState {
    coarsePass =
        coarsePass.bytes() > MAX_COARSE_BYTES ? new ValueLayers(coarsePass.level) : coarsePass;
  }

  /** The state that a coarse pass and its refinement lead to. */
  public static Flown of(
      Problem problem,
      double wantedCellM,
      GridLevels levels,
      ValueLayers coarsePass,
      Staleness coarseStaleness,
      Staleness fineStaleness,
      CorridorRefinement result) {
    Flights flights = result.flights();
    SolverState state =
        new SolverState(
            wantedCellM,
            levels,
            problem.flow(),
            coarsePass,
            coarseStaleness,
            result.fine(),
            fineStaleness.clearedBefore(result.redoneBefore()),
            result.policy(),
            result.verdict().policy(),
            flights.arrivalProbability(),
            PolicyComparison.hasTail(flights),
            ShiftedRoutes.promise(problem, flights.route(), levels.fine()),
            Times.seconds(flights.route().get(flights.route().size() - 1).time()));
    return new Flown(state, flights, result.rounds(), result.converged());
  }

  /** This state with new fine layers under its old coarse pass. */
  public Flown withTube(CorridorRefinement result, boolean provisional) {
    SolverState state =
        new SolverState(
            wantedCellM,
            levels,
            flow,
            coarsePass,
            coarseStaleness.excused(levels.coarse()),
            result.fine(),
            fineStaleness.clearedBefore(result.redoneBefore()),
            result.policy(),
            result.verdict().policy(),
            result.flights().arrivalProbability(),
            PolicyComparison.hasTail(result.flights()),
            promise,
            arrivalS);
    return new Flown(state, result.flights(), result.rounds(), result.converged(), provisional);
  }

  /** The same state, checked against a flow that differs too little to change it. */
  public SolverState in(FlowField newer, Staleness ofCoarse, Staleness ofFine) {
    return new SolverState(
        wantedCellM,
        levels,
        newer,
        coarsePass,
        ofCoarse,
        fine,
        ofFine,
        policy,
        issued,
        chance,
        hadTail,
        promise,
        arrivalS);
  }

  /** The first fine layer from which on the flow is as it was, in the corridor and all round it. */
  public int freshFrom() {
    return Math.max(
        fineStaleness.freshFrom(levels.fine()),
        levels.ratio() * coarseStaleness.unchangedFrom(levels.coarse()));
  }

  public SolverState issuing(Policy other) {
    return new SolverState(
        wantedCellM,
        levels,
        flow,
        coarsePass,
        coarseStaleness,
        fine,
        fineStaleness,
        policy,
        other,
        chance,
        hadTail,
        promise,
        arrivalS);
  }

  /** Each layer's advice holds for half a step either side of its time. */
  public static Policy policy(ValueLayers fine, byte[] base) {
    TimeSteps clock = fine.level.clock;
    List<Policy.Layer> layers = new ArrayList<>();
    for (int layer = 0; layer < clock.layers(); layer++) {
      CellBox box = fine.boxes[layer];
      if (!box.isEmpty()) {
        layers.add(
            new Policy.Layer(
                Times.instant(clock.timeS(layer - 0.5)),
                Times.instant(clock.timeS(layer + 0.5)),
                box.x0(),
                box.y0(),
                box.width(),
                box.height(),
                fine.actions[layer]));
      }
    }
    return new Policy(fine.level.lattice.grid, fine.level.actionSet.actions, base, layers);
  }

  public long bytes() {
    return levels.bytes()
        + coarsePass.bytes()
        + fine.bytes()
        + policy.cellBytes()
        + (issued.equals(policy) ? 0 : issued.cellBytes())
        + 64L * policy.layers().size();
  }
}
