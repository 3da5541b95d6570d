package dev.tideway.service;

import dev.tideway.format.message.Message;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Flux;
import reactor.core.publisher.FluxSink;

/**
 * Holds what is to be published, so that a slow or absent broker never holds up the fleet. Of each
 * retained topic only the newest message is kept, which bounds it by the size of the fleet.
 */
public final class Outbox {
  /** Of errors, and of forgotten vehicles' cleared topics, the oldest go past this many. */
  static final int MAX_NOTICES = 10_000;

  /** Whoever sees guidance must be able to fetch the policy and orders that go with it. */
  private static final Comparator<Message> GUIDANCE_LAST =
      Comparator.comparing(message -> message.topic().endsWith("/guidance"));

  /** Each vehicle's newest message on each of its topics. */
  private final Map<String, Map<String, Message>> retained = new LinkedHashMap<>();

  /** The part of that which has not left yet, the vehicle that has waited longest first. */
  private final Map<String, Map<String, Message>> unsent = new LinkedHashMap<>();

  private final Set<String> cleared = new LinkedHashSet<>();
  private final Deque<Message> notices = new ArrayDeque<>();
  private final Deque<Message> leaving = new ArrayDeque<>();
  private final AtomicInteger drains = new AtomicInteger();
  private @Nullable FluxSink<Message> sink;

  /** First all retained state, then what comes. A new subscriber takes over from the last. */
  public Flux<Message> messages() {
    return Flux.create(
        next -> {
          FluxSink<Message> last = attach(next);
          if (last != null) {
            last.complete();
          }
          next.onRequest(unused -> drain());
        });
  }

  private synchronized @Nullable FluxSink<Message> attach(FluxSink<Message> next) {
    FluxSink<Message> last = sink;
    sink = next;
    leaving.removeIf(Message::retained);
    retained.forEach((vehicle, topics) -> unsent.put(vehicle, new HashMap<>(topics)));
    return last;
  }

  public void add(Message message) {
    put(message);
    drain();
  }

  /** Adds a retained message, unless its topic has had one. */
  void addIfFirst(Message message) {
    synchronized (this) {
      if (retained.getOrDefault(vehicleOf(message), Map.of()).containsKey(message.topic())) {
        return;
      }
      put(message);
    }
    drain();
  }

  private static String vehicleOf(Message message) {
    return message.topic().substring(0, message.topic().lastIndexOf('/'));
  }

  private synchronized void put(Message message) {
    if (!message.retained()) {
      if (notices.size() == MAX_NOTICES) {
        notices.remove();
      }
      notices.add(message);
      return;
    }
    String vehicle = vehicleOf(message);
    unsent.computeIfAbsent(vehicle, key -> new HashMap<>()).put(message.topic(), message);
    Map<String, Message> topics = retained.computeIfAbsent(vehicle, key -> new HashMap<>());
    topics.put(message.topic(), message);
    if (topics.values().stream().anyMatch(kept -> kept.payload().length > 0)) {
      cleared.remove(vehicle);
    } else if (cleared.add(vehicle) && cleared.size() > MAX_NOTICES) {
      String oldest = cleared.iterator().next();
      cleared.remove(oldest);
      retained.remove(oldest);
      unsent.remove(oldest);
    }
  }

  /** One thread at a time emits, outside the lock; others leave it a note to go round again. */
  private void drain() {
    if (drains.getAndIncrement() > 0) {
      return;
    }
    for (int notes = 1; notes > 0; notes = drains.addAndGet(-notes)) {
      for (Runnable emission = nextEmission(); emission != null; emission = nextEmission()) {
        emission.run();
      }
    }
  }

  private synchronized @Nullable Runnable nextEmission() {
    FluxSink<Message> to = sink;
    if (to == null || to.isCancelled() || to.requestedFromDownstream() == 0) {
      return null;
    }
    if (leaving.isEmpty()) {
      Iterator<Map<String, Message>> vehicles = unsent.values().iterator();
      if (vehicles.hasNext()) {
        vehicles.next().values().stream().sorted(GUIDANCE_LAST).forEach(leaving::add);
        vehicles.remove();
      }
      if (!notices.isEmpty()) {
        leaving.add(notices.remove());
      }
    }
    Message message = leaving.poll();
    return message == null ? null : () -> to.next(message);
  }
}
