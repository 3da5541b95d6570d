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
import java.util.Optional;
import java.util.Set;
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

  /** The present subscriber's wake-ups. Each is the sink itself, which tells whose it is. */
  private volatile @Nullable FluxSink<Object> subscriber;

  /** First all retained state, then what comes. A new subscriber takes over from the last. */
  public Flux<Message> messages() {
    // Wake-ups merge while one is being served, and a message is chosen only when it is asked for.
    return Flux.create(this::attach, FluxSink.OverflowStrategy.LATEST)
        .concatMap(
            to -> Flux.<Message>generate(out -> next(to).ifPresentOrElse(out::next, out::complete)),
            0);
  }

  private void attach(FluxSink<Object> next) {
    FluxSink<Object> last;
    synchronized (this) {
      last = subscriber;
      subscriber = next;
      leaving.removeIf(Message::retained);
      retained.forEach((vehicle, topics) -> unsent.put(vehicle, new HashMap<>(topics)));
    }
    if (last != null) {
      last.complete();
    }
    wake();
  }

  public void add(Message message) {
    put(message);
    wake();
  }

  /** Adds a retained message, unless its topic has had one. */
  void addIfFirst(Message message) {
    synchronized (this) {
      if (retained.getOrDefault(vehicleOf(message), Map.of()).containsKey(message.topic())) {
        return;
      }
      put(message);
    }
    wake();
  }

  private void wake() {
    FluxSink<Object> to = subscriber;
    if (to != null) {
      to.next(to);
    }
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

  private synchronized Optional<Message> next(Object asker) {
    if (!asker.equals(subscriber)) {
      return Optional.empty();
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
    return Optional.ofNullable(leaving.poll());
  }
}
