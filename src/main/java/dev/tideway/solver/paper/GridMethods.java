package dev.tideway.solver.paper;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Times;
import dev.tideway.mdp.Alternation;
import dev.tideway.mdp.TimeLayers;
import dev.tideway.mdp.ValueIteration;
import dev.tideway.mdp.Values;
import dev.tideway.model.Action;
import dev.tideway.model.Policy;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Rollouts;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/** One problem on one grid, and the four ways to solve it. They share all but their use of time. */
final class GridMethods {
  /** A flight is late after this many trips, and so is the search for the earliest arrival. */
  private static final double PATIENCE = 8;

  private static final double SEARCH_PATIENCE = 20;

  /** Time layers span this many trips. */
  private static final double LAYERED_TRIPS = 2;

  private static final double VALUE_TOLERANCE_TRIPS = 1e-4;
  private static final int MAX_ROUNDS = 12;
  private static final int JUDGING_FLIGHTS = 48;
  private static final int MAX_SLICES = 1000;

  /** One of the four ways, given the values to start from. */
  interface Method extends BiFunction<GridMethods, double[], Draft> {}

  /**
   * A policy, and what it took.
   *
   * @param seed the values from which the next solve should start
   */
  record Draft(Policy policy, Values seed, long backups, int rounds, boolean converged) {}

  private final Problem problem;
  private final Resolution resolution;
  private final List<Action> actions;
  private final GriddedProblem gridded;
  private final double tripS;
  private final double horizonS;
  private final CellFlow flow;
  private final MarineModel model;
  private final double[] earliestS;
  private final ValueIteration iteration;
  private @Nullable Rollouts rollouts;

  GridMethods(Problem problem, Resolution resolution, List<Action> actions, Grid grid) {
    this.problem = problem;
    this.resolution = resolution;
    this.actions = actions;
    gridded = new GriddedProblem(problem, grid);
    double stillWaterS =
        problem.start().position().distanceM(problem.end().position())
            / problem.mission().vehicle().topSpeedMps();
    double searchS = SEARCH_PATIENCE * Math.max(stillWaterS, gridded.crossingS());
    flow = flowUpTo(resolution.horizonS() > 0 ? resolution.horizonS() : Double.MAX_VALUE, searchS);
    problem.checkCancelled();
    EarliestArrival earliest = new EarliestArrival(gridded, flow, searchS);
    double soonestS = earliest.atGoalS();
    tripS = Math.max(stillWaterS, Double.isFinite(soonestS) ? soonestS : 0);
    horizonS = resolution.horizonS() > 0 ? resolution.horizonS() : limitS();
    model = new MarineModel(gridded, flow, actions, tripS);
    earliestS = earliest.timesS(model.states(), horizonS);
    iteration =
        new ValueIteration(VALUE_TOLERANCE_TRIPS * model.tripCost(), problem::checkCancelled);
  }

  private CellFlow flowUpTo(double heldAfterS, double spanS) {
    double stepS = Math.max(gridded.crossingS() / 2, Math.min(heldAfterS, spanS) / MAX_SLICES);
    return new CellFlow(problem.flow(), gridded.grid(), problem.startS(), stepS, heldAfterS);
  }

  MarineModel model() {
    return model;
  }

  GriddedProblem gridded() {
    return gridded;
  }

  /** The time after which a flight counts as failed. */
  double limitS() {
    return PATIENCE * tripS;
  }

  /** Flights under a policy. All on one grid share one probe of the flow. */
  Rollouts rollouts(Policy policy) {
    rollouts = rollouts == null ? new Rollouts(problem, policy, limitS()) : rollouts.of(policy);
    return rollouts;
  }

  /** Algorithm 1, from the earliest arrivals. */
  Alternation alternation() {
    return new Alternation(model, iteration).firstTimes(earliestS).horizon(horizonS);
  }

  /**
   * The paper's method. Every round's policy is flown, and the one that flies best is kept. Where
   * the flow outruns the vehicle, the earliest arrivals can mislead; so if the rounds from them do
   * not converge on a policy that arrives, a few more start from the paper's own times, all zero.
   */
  Draft tvmdp(double[] initial) {
    RoundScorer scorer = new RoundScorer();
    Alternation alternation = alternation().firstValues(initial).judge(scorer::cost);
    Alternation.Result result = alternation.maxRounds(MAX_ROUNDS).solve(gridded.start());
    long backups = result.backups();
    int rounds = result.rounds();
    boolean converged = result.converged();
    if (!converged || scorer.best().flights().arrivalProbability() < GridSolver.ENOUGH_ARRIVALS) {
      Judged before = scorer.best();
      result =
          alternation
              .firstTimes(new double[model.states()])
              .firstValues(ValueIteration.coldValues(model))
              .maxRounds(MAX_ROUNDS / 2)
              .solve(gridded.start());
      backups += result.backups();
      rounds += result.rounds();
      converged = scorer.best().equals(before) ? converged : result.converged();
    }
    // The next solve begins at the earliest arrivals again, where the first round's values belong.
    return new Draft(scorer.best().policy(), scorer.first(), backups, rounds, converged);
  }

  private record Judged(Policy policy, Flights flights, double cost) {}

  /** Flies each round's policy a few times. */
  private final class RoundScorer {
    private final PolicyCells advice = advice(flow, 1);
    private @Nullable Values first;
    private @Nullable Judged best;

    double cost(Values values) {
      Policy policy = policy(advice, values);
      Flights flights = rollouts(policy).fly(JUDGING_FLIGHTS);
      double cost = flights.cost(problem.mission(), limitS());
      first = first == null ? values : first;
      if (best == null || cost < best.cost()) {
        best = new Judged(policy, flights, cost);
      }
      return cost;
    }

    Values first() {
      return Objects.requireNonNull(first);
    }

    Judged best() {
      return Objects.requireNonNull(best);
    }
  }

  /** Prioritised sweeping, with each cell held at its earliest arrival. */
  Draft atmdp(double[] initial) {
    return single(advice(flow, 1), iteration.prioritised(model, earliestS, initial));
  }

  /** The flow at departure, held still. Zones still open and close. */
  Draft mdp(double[] initial) {
    CellFlow still = flowUpTo(0, 0);
    MarineModel frozen = new MarineModel(gridded, still, actions, tripS);
    return single(advice(still, 1), iteration.sweep(frozen, earliestS, initial));
  }

  /** A copy of the grid for each layer of time. The last is the policy's base. */
  Draft dtmdp(double[] initial, int count) {
    double spanS = resolution.horizonS() > 0 ? horizonS : LAYERED_TRIPS * tripS;
    TimeLayers layers = new TimeLayers(model, count, spanS);
    LayeredDraft draft = new LayeredDraft(layers, advice(flow, count));
    layers.solve(iteration, initial, draft::add);
    return draft.finish();
  }

  private PolicyCells advice(CellFlow believed, int layers) {
    return new PolicyCells(gridded, believed, actions, layers, resolution.cellM() == 0);
  }

  private Draft single(PolicyCells advice, Values values) {
    return new Draft(policy(advice, values), values, values.backups(), 1, values.settled());
  }

  private Policy policy(PolicyCells advice, Values values) {
    byte[] base = advice.cells(values, cell -> earliestS[cell]);
    return new Policy(advice.policyGrid(), actions, base, List.of());
  }

  /** Gathers time layers, which come last first, into a policy. */
  private final class LayeredDraft {
    private final TimeLayers times;
    private final PolicyCells advice;
    private final Deque<Policy.Layer> layers = new ArrayDeque<>();
    private byte[] base = {};
    private @Nullable Values last;
    private long backups;
    private boolean settled = true;

    LayeredDraft(TimeLayers times, PolicyCells advice) {
      this.times = times;
      this.advice = advice;
    }

    void add(Values values, int layer) {
      backups += values.backups();
      settled &= values.settled();
      byte[] cells = advice.cells(values, cell -> times.time(layer + 0.5));
      Instant from = Times.instant(problem.startS() + times.time(layer));
      Instant to = Times.instant(problem.startS() + times.time(layer + 1));
      Grid grid = advice.policyGrid();
      if (last == null) {
        last = values;
        base = cells;
      } else if (from.isBefore(to)) {
        layers.addFirst(new Policy.Layer(from, to, 0, 0, grid.nx(), grid.ny(), cells));
      }
    }

    Draft finish() {
      Policy policy = new Policy(advice.policyGrid(), actions, base, List.copyOf(layers));
      return new Draft(policy, Objects.requireNonNull(last), backups, 1, settled);
    }
  }
}
