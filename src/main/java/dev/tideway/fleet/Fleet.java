package dev.tideway.fleet;

import dev.tideway.Internal;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;
import reactor.core.scheduler.Scheduler;
import reactor.core.scheduler.Schedulers;

/**
 * Keeps a fleet's plans up to date with a stream of forecasts, missions and fixes.
 *
 * <pre>{@code
 * new Fleet(FleetSettings.DEFAULT).run(events).ofType(Update.Guidance.class).subscribe(...);
 * }</pre>
 *
 * <p>Events are taken in at once and in order, on one thread. Solves run on others, at most one for
 * a vehicle at a time, and the vehicles take turns.
 */
public final class Fleet {
  /**
   * An update, with the input that it accepts or refuses.
   *
   * @param update null for an input that stands for no event
   * @param input null for any other update
   */
  @Internal
  public record Answer<T>(@Nullable Update update, @Nullable T input) {}

  private final FleetSettings settings;
  private final Snapshot from;
  private final AtomicReference<@Nullable Dispatcher> running = new AtomicReference<>();

  public Fleet(FleetSettings settings) {
    this(settings, Snapshot.empty(settings.interpolation()));
  }

  /** A fleet that carries on from saved state, and begins by answering every vehicle anew. */
  public Fleet(FleetSettings settings, Snapshot from) {
    this.settings = settings;
    this.from = from;
  }

  /**
   * Runs the fleet, on threads of its own, until the events end and all are answered.
   *
   * <p><b>Demand.</b> While the subscriber has none, no event is requested and no solve begins.
   *
   * <p><b>Discards.</b> Of the fixes that a vehicle sends while it waits for its turn, only the
   * newest is answered, though all count for goals and learning. A solve is given up when its
   * mission is replaced. It is also given up for a newer fix or forecast, but never twice in a row
   * and not while other vehicles wait.
   *
   * <p><b>Errors.</b> Only an error of the events ends the stream. A solve that throws or runs away
   * ends in guidance that says so.
   */
  public Flux<Update> run(Flux<Event> events) {
    return answer(events, Optional::of).mapNotNull(Answer::update);
  }

  /**
   * As {@link #run(Flux)}, for inputs that carry more than an event. Each comes out once, in order.
   */
  @Internal
  public <T> Flux<Answer<T>> answer(Flux<T> inputs, Function<T, Optional<Event>> eventOf) {
    return Flux.using(
        () -> Schedulers.newSingle("fleet", true),
        loop ->
            Flux.using(
                Fleet::newSolvers, pool -> answer(inputs, eventOf, loop, pool), Scheduler::dispose),
        Scheduler::dispose);
  }

  /** The dispatcher bounds the solves, so the pool need not: a stuck thread then blocks nobody. */
  static Scheduler newSolvers() {
    return Schedulers.fromExecutorService(
        Executors.newCachedThreadPool(
            task -> {
              Thread thread = new Thread(task, "solver");
              thread.setDaemon(true);
              return thread;
            }));
  }

  /** As {@link #run(Flux)}, with state and timers on {@code loop} and solves on {@code solvers}. */
  public Flux<Update> run(Flux<Event> events, Scheduler loop, Scheduler solvers) {
    return answer(events, Optional::of, loop, solvers).mapNotNull(Answer::update);
  }

  private <T> Flux<Answer<T>> answer(
      Flux<T> inputs, Function<T, Optional<Event>> eventOf, Scheduler loop, Scheduler solvers) {
    return Flux.create(
        sink -> {
          SinkOutput<T> output = new SinkOutput<>(sink);
          Dispatcher dispatcher = new Dispatcher(settings, from, loop, solvers, output);
          running.set(dispatcher);
          sink.onDispose(dispatcher::stop);
          dispatcher.start(inputs.map(input -> output.carrying(input, eventOf.apply(input))));
          sink.onRequest(unused -> dispatcher.wake());
        });
  }

  private record SinkOutput<T>(FluxSink<Answer<T>> sink) implements Dispatcher.Output {
    Dispatcher.Input carrying(T input, Optional<Event> event) {
      return new Dispatcher.Input(
          event.orElse(null), verdict -> sink.next(new Answer<>(verdict, input)));
    }

    @Override
    public void next(Update update) {
      sink.next(new Answer<>(update, null));
    }

    @Override
    public boolean hasDemand() {
      return sink.requestedFromDownstream() > 0;
    }

    @Override
    public void end(@Nullable Throwable failure) {
      if (failure == null) {
        sink.complete();
      } else {
        sink.error(failure);
      }
    }
  }

  /** The figures of the latest run. Any thread may ask. */
  public FleetStats stats() {
    Dispatcher dispatcher = running.get();
    return dispatcher == null ? FleetStats.EMPTY : dispatcher.stats();
  }

  /** Asks the latest run to put an {@link Update.Saved} among its updates. Any thread may ask. */
  public void save() {
    Dispatcher dispatcher = running.get();
    if (dispatcher != null) {
      dispatcher.save();
    }
  }
}
