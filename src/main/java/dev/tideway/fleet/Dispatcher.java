package dev.tideway.fleet;

import static java.util.concurrent.TimeUnit.MILLISECONDS;

import dev.tideway.fleet.RunningSolves.Solve;
import dev.tideway.fleet.Update.Step;
import java.util.HashSet;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.reactivestreams.Subscription;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.BaseSubscriber;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;

/**
 * Chooses a live fleet's steps: who is solved when, and what is given up. All of its state belongs
 * to one worker, the loop, and every signal is moved there first.
 */
final class Dispatcher {
  private static final Logger LOG = LoggerFactory.getLogger(Dispatcher.class);

  /** Events requested ahead. */
  static final int PREFETCH = 64;

  /** How long corrections gather before the fleet's routes are checked against them. */
  static final long REVIEW_MS = 250;

  /** With this many in line for each thread, even a warm solve keeps too many others waiting. */
  static final int LONG_LINE = 32;

  private static final long TICK_MS = 250;

  /** Where the updates go. It is called on the loop. */
  interface Output {
    void next(Update update);

    /** While this is false, no input is requested and no solve begins. */
    boolean hasDemand();

    /** The inputs have ended and are all answered, or else this has failed. */
    void end(@Nullable Throwable failure);
  }

  /**
   * An event, and who hears its verdict in place of the {@link Output}.
   *
   * @param event null for an input that only keeps its place in line; its verdict is null too
   * @param verdict gets the event's {@code Accepted} or {@code Refused}, on the loop
   */
  record Input(@Nullable Event event, Consumer<@Nullable Update> verdict) {}

  private final FleetSettings settings;
  private final Scheduler clock;
  private final Scheduler.Worker loop;
  private final Scheduler solvers;
  private final Output output;
  private final FleetState fleet;
  private final TurnQueue queue = new TurnQueue();
  private final SilenceTimer silences;
  private final HeapReserve heapReserve = new HeapReserve();
  private final InputSubscriber inputs = new InputSubscriber();
  private final RunningSolves solves;
  private final TilePrefetch prefetch;
  private final Set<Pilot> lastWasSuperseded = new HashSet<>();
  private volatile FleetStats stats = FleetStats.EMPTY;
  private @Nullable Input inHand;
  private int unrequested;
  private boolean reviewDue;
  private boolean eventsEnded;

  Dispatcher(
      FleetSettings settings, Snapshot from, Scheduler loop, Scheduler solvers, Output output) {
    this.settings = settings;
    this.clock = loop;
    this.loop = loop.createWorker();
    this.solvers = solvers;
    this.output = output;
    this.solves = new RunningSolves(settings, this::now);
    this.fleet = new FleetState(settings, from, this::emit);
    this.prefetch = new TilePrefetch(from.sea());
    this.silences = new SilenceTimer(settings.silentAfter());
  }

  void start(Flux<Input> source) {
    onLoop(
        () -> {
          for (Pilot pilot : fleet.pilots()) {
            prefetch.assign(pilot.state().id(), pilot.state().mission());
            silences.heard(pilot, now());
            lineUp(pilot);
          }
          loop.schedulePeriodically(() -> guarded(this::tick), TICK_MS, TICK_MS, MILLISECONDS);
          source.subscribe(inputs);
        });
  }

  /** Tells it that the output has demand again. */
  void wake() {
    onLoop(() -> {});
  }

  void stop() {
    inputs.dispose();
    loop.dispose();
    solves.cancelAll();
  }

  FleetStats stats() {
    return stats;
  }

  void save() {
    onLoop(() -> output.next(new Update.Saved(fleet.snapshot())));
  }

  /** Only a task on the loop may touch it. */
  FleetState fleet() {
    return fleet;
  }

  /** On the loop: takes over a vehicle, which is then answered anew. */
  void adopt(VehicleState state) {
    Pilot pilot = fleet.adopt(state);
    silences.heard(pilot, now());
    lineUp(pilot);
  }

  /** On the loop: lets a vehicle go without a word, and stops its solve. */
  void release(Pilot pilot) {
    fleet.release(pilot);
    supersede(pilot);
    lastWasSuperseded.remove(pilot);
    silences.heard(pilot, now());
  }

  /** On the loop: moves on to a sea that was changed elsewhere. */
  void enter(Sea next) {
    boolean forecastCame = next.edition() != fleet.sea().edition();
    fleet.enter(next);
    if (forecastCame) {
      solves.pilots().forEach(this::supersede);
      review();
    } else {
      reviewSoon();
    }
  }

  void onLoop(Runnable task) {
    try {
      loop.schedule(() -> guarded(task));
    } catch (RejectedExecutionException e) {
      LOG.trace("The fleet has stopped", e);
    }
  }

  private void guarded(Runnable task) {
    try {
      task.run();
      advance();
    } catch (RuntimeException | Error e) {
      output.end(e);
    }
  }

  private long now() {
    return clock.now(MILLISECONDS);
  }

  /** On the loop. */
  void take(Input input) {
    unrequested++;
    Event event = input.event();
    if (event == null) {
      input.verdict().accept(null);
    } else {
      inHand = input;
      take(event);
    }
  }

  private void emit(Update update) {
    Input input = inHand;
    if (input != null && (update instanceof Update.Accepted || update instanceof Update.Refused)) {
      inHand = null;
      input.verdict().accept(update);
    } else {
      output.next(update);
    }
  }

  private void take(Event event) {
    FleetState.Change change = fleet.accept(event);
    String vehicle = FleetState.vehicleOf(event);
    Pilot pilot = vehicle == null ? null : fleet.pilot(vehicle);
    if (pilot != null && !(event instanceof Event.NewFix)) {
      prefetch.assign(pilot.state().id(), pilot.state().mission());
    }
    if (change == FleetState.Change.FORECASTS) {
      prefetch.enter(fleet.sea());
      solves.pilots().forEach(this::supersede);
      review();
    } else if (change != FleetState.Change.NOTHING && pilot != null) {
      silences.heard(pilot, now());
      supersede(pilot);
      lineUp(pilot);
    }
    if (change == FleetState.Change.VEHICLE_AND_CORRECTION) {
      reviewSoon();
    }
  }

  private void reviewSoon() {
    if (!reviewDue) {
      reviewDue = true;
      loop.schedule(() -> guarded(this::review), REVIEW_MS, MILLISECONDS);
    }
  }

  /** Stops a solve that newer input has made stale, unless that could starve someone. */
  private void supersede(Pilot pilot) {
    Solve solve = solves.of(pilot);
    if (solve == null || solve.cancelled) {
      return;
    }
    if (!fleet.hasTurn(pilot.state().id())) {
      solve.cancelled = true;
    } else if (solve.mayBeSuperseded && queue.size() == 0) {
      solve.cancelled = true;
      lastWasSuperseded.add(pilot);
      fleet.abandon(pilot, Step.Kind.SUPERSEDE);
    }
  }

  /** Lines up whoever the flow's changes bear on. */
  private void review() {
    reviewDue = false;
    queue.nextRound();
    fleet.pilots().forEach(this::lineUp);
  }

  private void lineUp(Pilot pilot) {
    Solve solve = solves.of(pilot);
    if (solve != null) {
      if (solve.isStuck() && pilot.isUnanswered()) {
        // Its thread ignores the cancellation. Another would most likely hang as well.
        fleet.begin(pilot, Step.Kind.PLAN, settings.planner());
        fleet.abandon(pilot, Step.Kind.TIME_OUT);
      }
    } else if (pilot.isUnanswered()) {
      queue.addUnanswered(pilot);
    } else if (!queue.awaitsReplan(pilot) && pilot.needsReplan(fleet.sea())) {
      queue.addReplan(pilot, pilot.disturbance(fleet.sea()));
    }
  }

  /** After anything has happened: starts what can start, and asks for more. */
  private void advance() {
    if (heapReserve.isExceededBy(stats.solverBytes(), now())) {
      fleet.shed();
    }
    while (output.hasDemand() && solves.hasFreeThread() && startNext()) {
      // Each pass starts one solve.
    }
    stats = fleet.stats(queue.size(), silences.count());
    if (eventsEnded) {
      if (solves.isIdle() && !reviewDue && queue.size() == 0) {
        output.end(null);
      }
    } else if (unrequested > 0 && output.hasDemand()) {
      int count = unrequested;
      unrequested = 0;
      inputs.request(count);
    }
  }

  private boolean startNext() {
    TurnQueue.Call call = queue.next();
    if (call == null) {
      return false;
    }
    Pilot pilot = call.pilot();
    if (!isEnrolled(pilot) || solves.of(pilot) != null || !pilot.isDue(fleet.sea())) {
      // One that is being solved lines up again when that ends.
      queue.remove(pilot, true);
      return true;
    }
    int threads = settings.planner().threads();
    Step.Kind kind = kindOf(call);
    queue.remove(pilot, kind != Step.Kind.FOLLOW);
    // Threads go to vehicles while several wait, and into the one solve otherwise.
    boolean alone = solves.isIdle() && queue.size() == 0;
    Turn turn = fleet.begin(pilot, kind, settings.planner().withThreads(alone ? threads : 1));
    Solve solve = solves.start(pilot, !lastWasSuperseded.remove(pilot));
    solvers.schedule(() -> solve(pilot, turn, solve));
    return true;
  }

  /** A second look is never hurried, so no vehicle keeps a provisional plan for long. */
  private Step.Kind kindOf(TurnQueue.Call call) {
    if (!call.replan()) {
      return isWorthFollowing(call.pilot()) ? Step.Kind.FOLLOW : Step.Kind.PLAN;
    }
    boolean backlog = queue.size() > LONG_LINE * settings.planner().threads();
    return backlog && !call.pilot().isProvisional() ? Step.Kind.HURRY : Step.Kind.PLAN;
  }

  /** Following answers sooner but leaves the plan still to do, so it is only for a backlog. */
  private boolean isWorthFollowing(Pilot pilot) {
    int threads = settings.planner().threads();
    return queue.size() > LONG_LINE * threads
        || (queue.size() > threads && pilot.facesCostlyPlan(fleet.sea()));
  }

  /** The one method that runs on a solver's thread. */
  private void solve(Pilot pilot, Turn turn, Solve solve) {
    try {
      Turn.Outcome outcome = turn.run(() -> solve.cancelled);
      onLoop(() -> ended(pilot, solve, () -> fleet.finish(pilot, outcome)));
    } catch (RuntimeException | Error e) {
      onLoop(() -> ended(pilot, solve, () -> failed(pilot, e)));
    }
  }

  private void ended(Pilot pilot, Solve solve, Runnable conclusion) {
    solves.ended(pilot);
    if (!isEnrolled(pilot)) {
      lastWasSuperseded.remove(pilot);
      return;
    }
    if (!solve.cancelled) {
      conclusion.run();
    }
    lineUp(pilot);
  }

  /** False once the vehicle has been forgotten or handed over. */
  private boolean isEnrolled(Pilot pilot) {
    return pilot.equals(fleet.pilot(pilot.state().id()));
  }

  private void failed(Pilot pilot, Throwable cause) {
    if (cause instanceof OutOfMemoryError && fleet.shed()) {
      LOG.warn("Memory ran short: solver state was dropped, and will be rebuilt as needed");
      fleet.abandon(pilot, Step.Kind.SUPERSEDE);
    } else {
      fleet.fail(pilot, cause);
    }
  }

  private void tick() {
    for (Pilot pilot : solves.pilots()) {
      Solve solve = solves.of(pilot);
      if (solve != null && solve.isOverdue() && isEnrolled(pilot)) {
        if (!solve.cancelled) {
          LOG.warn("The solve for vehicle {} ran out of time", pilot.state().id());
          solve.cancelled = true;
          fleet.abandon(pilot, Step.Kind.TIME_OUT);
        }
        lineUp(pilot);
      }
    }
    silences.newlySilent(now()).forEach(fleet::fallSilent);
  }

  private final class InputSubscriber extends BaseSubscriber<Input> {
    @Override
    protected void hookOnSubscribe(Subscription subscription) {
      onLoop(() -> unrequested = PREFETCH);
    }

    @Override
    protected void hookOnNext(Input input) {
      Optional.ofNullable(input.event()).ifPresent(prefetch::prepare);
      onLoop(() -> take(input));
    }

    @Override
    protected void hookOnComplete() {
      onLoop(() -> eventsEnded = true);
    }

    @Override
    protected void hookOnError(Throwable error) {
      onLoop(() -> output.end(error));
    }
  }
}
