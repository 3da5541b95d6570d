package dev.tideway.kafka;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Share;
import dev.tideway.fleet.Update;
import dev.tideway.fleet.VehicleState;
import dev.tideway.kafka.records.SeaChange;
import dev.tideway.model.Mission;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * What the partitions of one worker have in common: one {@link Share}, and so one sea, one budget
 * of memory and one agenda. It sorts the share's answers back to their partitions.
 */
final class WorkerFleet implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WorkerFleet.class);

  /** Makes the share, given where its updates go. */
  @FunctionalInterface
  interface Hiring {
    Share share(FleetSettings settings, Sea sea, Consumer<Update> updates);
  }

  final Share share;

  /** Marks this run's measurements. */
  final String origin = UUID.randomUUID().toString();

  private final boolean learns;
  private final Duration patience;
  private final Consumer<Update> observer;
  private final Map<String, Queue<Update>> trays = new ConcurrentHashMap<>();
  private long seaPosition;

  /** {@code patience} is how long an input may wait for the forecasts that were sent before it. */
  WorkerFleet(
      FleetSettings settings,
      Sea sea,
      Duration patience,
      Hiring hiring,
      Consumer<Update> observer) {
    this.learns = settings.learning();
    this.patience = patience;
    this.observer = observer;
    this.share = hiring.share(settings, sea, this::sort);
  }

  private void sort(Update update) {
    String vehicle = addresseeOf(update);
    Queue<Update> tray = vehicle == null ? null : trays.get(vehicle);
    if (tray != null) {
      tray.add(update);
    }
    show(update);
  }

  private void show(Update update) {
    try {
      observer.accept(update);
    } catch (RuntimeException e) {
      LOG.error("Could not show an update", e);
    }
  }

  /** The vehicle for which an update must be published, if any. */
  static @Nullable String addresseeOf(Update update) {
    if (update instanceof Update.Guidance guidance) {
      return guidance.vehicle();
    }
    if (update instanceof Update.NewPolicy policy) {
      return policy.vehicle();
    }
    if (update instanceof Update.PolicyWithdrawn withdrawn) {
      return withdrawn.vehicle();
    }
    if (update instanceof Update.OrdersWithdrawn withdrawn) {
      return withdrawn.vehicle();
    }
    if (update instanceof Update.FixDoubted doubted) {
      return doubted.vehicle();
    }
    return update instanceof Update.Forgotten forgotten ? forgotten.vehicle() : null;
  }

  void route(String vehicle, Queue<Update> tray) {
    trays.put(vehicle, tray);
  }

  void unroute(String vehicle) {
    trays.remove(vehicle);
  }

  /** Takes over stored vehicles, whose answers then go to {@code tray}. */
  void adopt(List<VehicleState> states, long seqFloor, Queue<Update> tray) {
    for (VehicleState state : states) {
      route(state.id(), tray);
      Mission mission = state.mission();
      if (mission != null) {
        // The observer learns of a mission in no other way.
        show(new Update.Accepted(new Event.NewMission(state.id(), mission)));
      }
    }
    share.adopt(states, seqFloor);
  }

  /** Gives up vehicles to another worker. */
  void release(Collection<String> vehicles) {
    share.release(vehicles);
    for (String vehicle : vehicles) {
      unroute(vehicle);
      show(new Update.Forgotten(vehicle));
    }
  }

  /** Takes in the sea's log up to a position. */
  void hear(List<SeaChange> news, long position) {
    List<SeaChange> fresh = news.stream().filter(this::isFresh).toList();
    if (fresh.isEmpty()) {
      // Throws if the share has failed, which no input might otherwise reveal for hours.
      share.states(List.of());
    } else {
      share.alter(sea -> SeaChange.fold(sea, fresh));
    }
    reach(position);
  }

  private boolean isFresh(SeaChange news) {
    return !(news instanceof SeaChange.Measured measured)
        || (learns && !measured.origin().equals(origin));
  }

  private synchronized void reach(long position) {
    seaPosition = Math.max(seaPosition, position);
    notifyAll();
  }

  /**
   * Waits for the forecasts that were sent before an input. If they are slow to come, the input and
   * those behind it are answered without them, and replanned when they do come.
   */
  synchronized void awaitSea(long position) throws InterruptedException {
    long deadline = System.nanoTime() + patience.toNanos();
    while (seaPosition < position && deadline - System.nanoTime() > 0) {
      TimeUnit.NANOSECONDS.timedWait(this, deadline - System.nanoTime());
    }
    seaPosition = Math.max(seaPosition, position);
  }

  @Override
  public void close() {
    share.close();
  }
}
