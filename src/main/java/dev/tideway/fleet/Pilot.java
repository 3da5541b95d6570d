package dev.tideway.fleet;

import dev.tideway.fleet.Update.Step;
import dev.tideway.geo.Position;
import dev.tideway.learn.Logbook;
import dev.tideway.learn.Measurement;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Objective;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.plan.orders.Orders;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Looks after one vehicle: the logic that the live service, a replay and a Kafka worker share. It
 * is synchronous and has no clock, and one thread at a time may use it.
 *
 * <p>Only its {@link #state} needs saving. The rest is a cache, which a new pilot rebuilds with its
 * first turn.
 *
 * <pre>{@code
 * pilot.observe(fix, sea);
 * if (pilot.isDue(sea)) {
 *   Turn turn = pilot.begin(sea);
 *   List<Update> updates = pilot.finish(turn, turn.run(() -> false));
 * }
 * }</pre>
 */
public final class Pilot {
  private static final Logger LOG = LoggerFactory.getLogger(Pilot.class);

  private final FleetSettings settings;
  private final GuidanceBuilder guidance;
  private VehicleState state;
  private Turn.@Nullable Solved solved;

  /** What the last answer rested on, whether or not it found a policy. */
  private @Nullable PlanBasis answered;

  /** The forecasts that the last turn saw, if it had no basis to show for them. */
  private long triedEdition = -1;

  private boolean unanswered = true;
  private boolean replanOwed;

  /** Whether its plan was hurried, and may have missed a better way. */
  private boolean provisional;

  public Pilot(VehicleState state, FleetSettings settings) {
    this.state = state;
    this.guidance = new GuidanceBuilder(state);
    this.settings = settings;
  }

  public VehicleState state() {
    return state;
  }

  /**
   * Gives the vehicle a mission, or with null takes it away.
   *
   * @return false if that changes nothing. If true, a turn under way must not be finished
   */
  public boolean assign(@Nullable Mission mission) {
    if (Objects.equals(mission, state.mission())) {
      return false;
    }
    state = state.withMission(mission);
    solved = null;
    answered = null;
    provisional = false;
    unanswered = true;
    guidance.newMission();
    return true;
  }

  /**
   * Takes in a fix. Every fix must come here, also one that will get no answer of its own.
   *
   * @return what it measured of the flow, for {@link Sea#with(Measurement)}; empty if the fix is
   *     passed over, as a repeat, as late or as unbelievable
   */
  public Optional<List<Measurement>> observe(Fix fix, Sea sea) {
    return observe(fix, sea, report -> {});
  }

  /** {@code reports} hears of whatever is dropped or doubted. */
  Optional<List<Measurement>> observe(Fix fix, Sea sea, Consumer<String> reports) {
    if (completesLastFix(fix)) {
      return Optional.of(complete(fix, sea));
    }
    FixScreen.Verdict verdict = FixScreen.judge(state, fix, sea);
    if (verdict.report() != null) {
      reports.accept(verdict.report());
    }
    boolean newDoubt = verdict.doubt() != state.history().doubt();
    retract(verdict.retracted(), verdict.misdated());
    List<Measurement> measured = new ArrayList<>();
    for (Fix taken : verdict.taken()) {
      measured.addAll(learnFrom(taken, sea));
      checkCount(taken, reports);
      state = state.withFix(taken, GoalProgress.after(state, taken, sea));
    }
    state = state.doubting(verdict.doubt(), verdict.passedOver());
    if (verdict.taken().isEmpty()) {
      unanswered |= newDoubt;
      return Optional.empty();
    }
    unanswered = true;
    guidance.heard();
    return Optional.of(measured);
  }

  /** A Seaglider's current is worked out ashore, minutes after its fix has been answered. */
  private boolean completesLastFix(Fix fix) {
    Fix last = state.fix();
    return last != null
        && last.flow() == null
        && last.motion() == null
        && fix.flow() != null
        && fix.waypoint().equals(last.waypoint());
  }

  private List<Measurement> complete(Fix fix, Sea sea) {
    state = state.withLastFix(fix);
    unanswered = true;
    List<FixHistory.Taken> earlier = state.history().earlier();
    if (earlier.isEmpty() || !settings.learning() || state.mission() == null) {
      return List.of();
    }
    Waypoint before = earlier.get(earlier.size() - 1).fix().waypoint();
    state = state.withLogbook(state.logbook().startingAt(before));
    return learnFrom(fix, sea);
  }

  /** A fix that was only misdated still shows where the vehicle has been. */
  private void retract(int count, boolean misdated) {
    Deque<Position> places = new ArrayDeque<>();
    for (int k = 0; k < count; k++) {
      places.push(Objects.requireNonNull(state.fix()).position());
      state = state.withoutLastFix();
    }
    if (misdated) {
      places.forEach(place -> state = state.havingBeenAt(place));
    }
  }

  private void checkCount(Fix fix, Consumer<String> reports) {
    Mission mission = state.mission();
    if (mission != null
        && fix.goalsReached() != null
        && !GoalProgress.countsFor(mission, state.history(), fix)) {
      reports.accept(
          "goalsReached is %d in the fix of %s, which must be the count of an earlier mission; the track decides"
              .formatted(fix.goalsReached(), fix.time()));
    }
  }

  private List<Measurement> learnFrom(Fix fix, Sea sea) {
    Mission mission = state.mission();
    if (!settings.learning() || mission == null) {
      return List.of();
    }
    Logbook logbook = state.logbook();
    Logbook.Entry entry =
        ForecastReads.orElse(
            () -> logbook.next(fix, mission, sea.forecasts()::field),
            new Logbook.Entry(logbook, List.of(), Optional.empty()));
    entry.rejection().ifPresent(why -> LOG.debug("Not learning from {}: {}", state.id(), why));
    state = state.withLogbook(entry.logbook());
    return entry.measurements();
  }

  /** Takes back the last fix on an operator's word; false if there is none. */
  boolean forgetFix() {
    if (state.fix() == null) {
      return false;
    }
    state = state.withoutLastFix().doubting(FixHistory.Doubt.OVERRULED, List.of());
    unanswered = true;
    return true;
  }

  /** Whether the vehicle needs a turn: for its own news, or because the flow has changed. */
  public boolean isDue(Sea sea) {
    return unanswered || needsReplan(sea);
  }

  boolean isUnanswered() {
    return unanswered;
  }

  boolean needsReplan(Sea sea) {
    if (!state.underWay()) {
      return false;
    }
    if (answered != null) {
      PlanBasis basis = answered;
      // A replan meets the same fault as a read that fails, and tells the vehicle.
      return replanOwed || provisional || ForecastReads.orElse(() -> basis.outdatedBy(sea), true);
    }
    return triedEdition != sea.edition();
  }

  boolean isProvisional() {
    return provisional;
  }

  /** How badly a replan is needed, for putting vehicles in order. A second look comes last. */
  double disturbance(Sea sea) {
    if (provisional) {
      return -1;
    }
    PlanBasis basis = answered;
    return basis == null
        ? Double.POSITIVE_INFINITY
        : ForecastReads.orElse(() -> basis.disturbance(sea), 0.0);
  }

  /** Whether its next turn has to solve from nothing, with no policy to fall back on. */
  boolean needsFirstPlan() {
    return state.underWay() && current() == null;
  }

  /** Whether it has a policy, but its next plan must deal with a new flow or start cold. */
  boolean facesCostlyPlan(Sea sea) {
    Turn.Solved last = current();
    return last != null
        && (last.planner() == null
            || ForecastReads.orElse(() -> last.basis().outdatedBy(sea), true));
  }

  /** Begins a turn that plans from the newest fix in the newest flow. */
  public Turn begin(Sea sea) {
    return begin(sea, Step.Kind.PLAN, null, settings.planner());
  }

  /** {@code borrowed} is another vehicle's solution of the same mission, to start warm from. */
  Turn begin(Sea sea, Step.Kind wanted, Turn.@Nullable Solved borrowed, PlannerSettings planner) {
    Turn.Solved own = current();
    Step.Kind kind = own == null ? Step.Kind.PLAN : wanted;
    boolean borrows =
        kind != Step.Kind.FOLLOW && borrowed != null && (own == null || own.planner() == null);
    unanswered = false;
    return new Turn(state, sea, planner, borrows ? borrowed : own, kind);
  }

  /** The last solution, unless the goal that it leads to has been reached since. */
  Turn.@Nullable Solved current() {
    Mission mission = state.mission();
    if (solved == null || mission == null) {
      return null;
    }
    Objective planned = solved.basis().plan().mission().objective();
    if (state.arrived()) {
      // The way back to the last goal is a plain trip, whatever brought the vehicle there.
      return planned.stages() == 1 && planned.keptLine() == null ? solved : null;
    }
    return planned.stages() == mission.objective().stages() - state.goalsReached() ? solved : null;
  }

  /** Ends a turn, and returns what to publish: perhaps a policy, and then guidance. */
  public List<Update> finish(Turn turn, Turn.Outcome outcome) {
    Plan plan = outcome.plan;
    answered = outcome.basis;
    triedEdition = turn.sea.edition();
    replanOwed = outcome.followed;
    if (!outcome.followed) {
      provisional =
          turn.kind == Step.Kind.HURRY
              && outcome.planner != null
              && outcome.planner.isProvisional();
    }
    if (outcome.basis != null && plan != null && plan.policy() != null) {
      solved = new Turn.Solved(outcome.basis, outcome.planner);
    } else if (turn.state.arrived()) {
      solved = null;
    }
    boolean jumped = FixScreen.hasJumped(turn.state, turn.sea);
    List<Update> updates = guidance.answer(turn.state, outcome, jumped);
    if (updates.get(0) instanceof Update.NewPolicy policy) {
      state = state.withPolicy(policy.seq());
    }
    if (updates.get(updates.size() - 1) instanceof Update.Guidance told && told.orders() != null) {
      recall(told.orders());
    }
    return updates;
  }

  /**
   * Ends a turn that threw or ran out of time. The last policy stands, and nothing is tried again
   * before the next fix, mission or forecast.
   *
   * @param what happened to the solve, such as "ran out of time"
   */
  public List<Update> fail(Turn turn, String what) {
    answered = null;
    triedEdition = turn.sea.edition();
    Turn.Solved last = current();
    evict();
    return guidance.failure(turn.state, last == null ? null : last.basis(), what);
  }

  /** Gives up a turn; the vehicle is due another. */
  void supersede() {
    unanswered = true;
  }

  /** Flags the vehicle until its next fix, and returns its guidance again with the warning. */
  public List<Update> fallSilent() {
    return guidance.silence();
  }

  /** Notes a policy that was published before a restart. */
  void recall(long seq) {
    state = state.withPolicy(Math.max(seq, state.seq()));
  }

  /** Notes orders that were published, perhaps before a restart. */
  void recall(Orders orders) {
    state = state.told(orders);
  }

  /** About how much memory {@link #evict} would free. */
  public long solverBytes() {
    return solved == null || solved.planner() == null ? 0 : solved.planner().retainedBytes();
  }

  /** Drops the solver's state but keeps the policy. The next plan is cold. */
  public void evict() {
    if (solved != null) {
      solved = new Turn.Solved(solved.basis(), null);
    }
  }
}
