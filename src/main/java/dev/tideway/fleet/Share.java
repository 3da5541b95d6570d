package dev.tideway.fleet;

import dev.tideway.learn.Measurement;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * One machine's share of a larger fleet. It is scheduled as a {@link Fleet} is, but its vehicles
 * come and go, and its sea is also changed from outside.
 *
 * <p>Any thread may call it. A call returns once it has taken effect, and never waits for a solve.
 */
public final class Share implements AutoCloseable {
  /**
   * What came of an event.
   *
   * @param refusal why it was turned away; null if it was taken in
   * @param state its vehicle afterwards; null if the share has no such vehicle
   * @param measurements what it added to this share's sea, for the other shares to add to theirs
   */
  public record Receipt(
      @Nullable String refusal, @Nullable VehicleState state, List<Measurement> measurements) {}

  private final Scheduler loop = Schedulers.newSingle("fleet", true);
  private final Scheduler solvers;
  private final CompletableFuture<Void> stopped = new CompletableFuture<>();
  private final Dispatcher dispatcher;
  private final Consumer<Update> updates;

  /** What the event in hand has measured. It belongs to the loop. */
  private final List<Measurement> measured = new ArrayList<>();

  /** Starts with no vehicles. {@code updates} runs on the fleet's thread, and must not call in. */
  public Share(FleetSettings settings, Sea sea, Consumer<Update> updates) {
    this(settings, sea, updates, Fleet.newSolvers());
  }

  /** With the solves on {@code solvers}, which is disposed of on closing. */
  public Share(FleetSettings settings, Sea sea, Consumer<Update> updates, Scheduler solvers) {
    this.solvers = solvers;
    Snapshot from = new Snapshot(sea, List.of(), 0).under(settings);
    this.updates = updates;
    dispatcher = new Dispatcher(settings, from, loop, solvers, new DirectOutput());
    dispatcher.fleet().showMeasurements(measured::add);
    dispatcher.start(Flux.never());
  }

  /** The consumer runs on the loop, so it holds the fleet back by itself and needs no demand. */
  private final class DirectOutput implements Dispatcher.Output {
    @Override
    public void next(Update update) {
      updates.accept(update);
    }

    @Override
    public boolean hasDemand() {
      return true;
    }

    @Override
    public void end(@Nullable Throwable failure) {
      stopped.completeExceptionally(Objects.requireNonNull(failure, "its inputs never end"));
      dispatcher.stop();
    }
  }

  /**
   * Takes over vehicles, whatever the limit on their number, and answers each anew.
   *
   * @param seqFloor as in a {@link Snapshot}
   */
  public void adopt(Collection<VehicleState> vehicles, long seqFloor) {
    run(
        () -> {
          dispatcher.fleet().raiseSeqFloor(seqFloor);
          vehicles.forEach(dispatcher::adopt);
        });
  }

  /** Lets vehicles go. No update speaks of them after it returns. */
  public void release(Collection<String> vehicles) {
    run(() -> vehicles.forEach(vehicle -> pilot(vehicle).ifPresent(dispatcher::release)));
  }

  public Receipt accept(Event event) {
    return call(
        () -> {
          measured.clear();
          AtomicReference<@Nullable String> refusal = new AtomicReference<>();
          dispatcher.take(
              new Dispatcher.Input(
                  event,
                  verdict -> {
                    refusal.set(verdict instanceof Update.Refused no ? no.reason() : null);
                    updates.accept(Objects.requireNonNull(verdict));
                  }));
          VehicleState state = pilot(FleetState.vehicleOf(event)).map(Pilot::state).orElse(null);
          return new Receipt(refusal.get(), state, List.copyOf(measured));
        });
  }

  /** Changes the sea, and replans whoever that bears on. */
  public void alter(UnaryOperator<Sea> change) {
    run(() -> dispatcher.enter(change.apply(dispatcher.fleet().sea())));
  }

  /** The present state of those of these vehicles that the share has. */
  public List<VehicleState> states(Collection<String> vehicles) {
    return call(
        () -> vehicles.stream().flatMap(id -> pilot(id).stream()).map(Pilot::state).toList());
  }

  public FleetStats stats() {
    return dispatcher.stats();
  }

  private Optional<Pilot> pilot(@Nullable String vehicle) {
    return Optional.ofNullable(vehicle).map(dispatcher.fleet()::pilot);
  }

  private void run(Runnable task) {
    CompletableFuture<Void> done = new CompletableFuture<>();
    dispatcher.onLoop(
        () -> {
          task.run();
          done.complete(null);
        });
    CompletableFuture.anyOf(done, stopped).join();
  }

  private <T> T call(Supplier<T> task) {
    AtomicReference<T> result = new AtomicReference<>();
    run(() -> result.set(task.get()));
    return Objects.requireNonNull(result.get());
  }

  /** Stops the solves. Calls under way, and later ones, throw. */
  @Override
  public void close() {
    stopped.completeExceptionally(new IllegalStateException("the fleet has stopped"));
    dispatcher.stop();
    solvers.dispose();
    loop.dispose();
  }
}
