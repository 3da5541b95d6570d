package dev.tideway.fleet;

import java.time.Duration;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import reactor.core.publisher.Sinks;
import reactor.core.scheduler.Schedulers;
import reactor.test.scheduler.VirtualTimeScheduler;

/** A live fleet on virtual time, whose solves run only when the test says so. */
final class ManualFleet {
  private final VirtualTimeScheduler clock = VirtualTimeScheduler.create();
  private final Sinks.Many<Event> events = Sinks.many().unicast().onBackpressureBuffer();
  private final Deque<Runnable> solves = new ArrayDeque<>();
  private final List<Update> updates = new ArrayList<>();
  private final Fleet fleet;
  private Throwable failure;

  ManualFleet(FleetSettings settings) {
    fleet = new Fleet(settings);
    fleet
        .run(events.asFlux(), clock, Schedulers.fromExecutor(solves::add))
        .subscribe(updates::add, error -> failure = error);
  }

  void send(Event... batch) {
    for (Event event : batch) {
      events.tryEmitNext(event).orThrow();
    }
  }

  void pass(Duration time) {
    clock.advanceTimeBy(time);
  }

  Runnable takeSolve() {
    return solves.remove();
  }

  void solveOne() {
    if (!solves.isEmpty()) {
      takeSolve().run();
    }
  }

  void solveNewest() {
    if (!solves.isEmpty()) {
      solves.removeLast().run();
    }
  }

  void solveAll() {
    while (!solves.isEmpty()) {
      solveOne();
    }
  }

  void save() {
    fleet.save();
  }

  FleetStats stats() {
    return fleet.stats();
  }

  /** The updates since the last call. */
  List<Update> drain() {
    if (failure != null) {
      throw new AssertionError("the stream failed", failure);
    }
    List<Update> drained = List.copyOf(updates);
    updates.clear();
    return drained;
  }
}
