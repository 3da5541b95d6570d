package dev.tideway.kafka;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Notices;
import dev.tideway.format.message.OnboardPolicy;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.format.message.Topics;
import dev.tideway.kafka.records.RetainedMarks;
import dev.tideway.kafka.records.VehicleViewRecord;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Turns what all workers put out into messages for clients and updates for a dashboard. */
final class OutputRelay {
  private static final Logger LOG = LoggerFactory.getLogger(OutputRelay.class);

  /** Bounds a forecast's label, however wildly fixes are dated. */
  private static final int MAX_FIX_DAYS = 10_000;

  private final Topics topics;
  private final Consumer<Message> outputs;
  private final Consumer<Update> observer;
  private final Map<String, Policy> policies = new HashMap<>();
  private final Map<String, Mission> missions = new HashMap<>();
  private final Map<String, Instant> underWay = new ConcurrentHashMap<>();

  OutputRelay(Topics topics, Consumer<Message> outputs, Consumer<Update> observer) {
    this.topics = topics;
    this.outputs = outputs;
    this.observer = observer;
  }

  /** Passes on only the newest of each key, so no client sees a {@code seq} go back. */
  void recover(TopicReader tail, RetainedInputs retained) {
    Map<String, byte @Nullable []> newest = new LinkedHashMap<>();
    tail.catchUp(
        record -> {
          newest.remove(record.key());
          newest.put(record.key(), record.value());
        });
    newest.remove(Topics.DEFAULT.errors());
    newest.forEach(
        (key, value) -> {
          if (key != null && RetainedMarks.owns(key)) {
            RetainedMarks.restore(retained, key, value);
          } else {
            reflect(key, value);
          }
        });
  }

  void reflect(String key, byte @Nullable [] value) {
    try {
      if (key.startsWith(VehicleViewRecord.KEY_PREFIX)) {
        show(key.substring(VehicleViewRecord.KEY_PREFIX.length()), value);
      } else if (!RetainedMarks.owns(key)) {
        pass(key, Objects.requireNonNullElse(value, new byte[0]));
      }
    } catch (RuntimeException e) {
      LOG.warn("The output {} was passed over: {}", key, e.getMessage());
    }
  }

  private void pass(String key, byte[] payload) {
    Topics.Address address = Topics.DEFAULT.parse(key).orElseThrow();
    if (address.kind() == Topics.Kind.ERRORS) {
      Notices.Refusal refusal = Notices.readError(payload);
      refuse(outside(refusal.topic()), refusal.message());
      return;
    }
    outputs.accept(new Message(outside(key), payload, true));
    if (address.kind() == Topics.Kind.POLICY) {
      policies.remove(address.id());
      if (payload.length > 0) {
        policies.put(address.id(), OnboardPolicy.decode(payload).policy());
      }
    }
  }

  private String outside(String topic) {
    return topics.prefix() + topic.substring(Topics.DEFAULT.prefix().length());
  }

  /** Tells clients and the dashboard of a message that was turned away. Any thread may call it. */
  void refuse(String topic, String reason) {
    outputs.accept(Notices.error(topics, topic, reason));
    observer.accept(new Update.Refused(new Event.Unreadable(topic, reason), reason));
  }

  private void show(String vehicle, byte @Nullable [] value) {
    if (value == null) {
      missions.remove(vehicle);
      underWay.remove(vehicle);
      observer.accept(new Update.Forgotten(vehicle));
      return;
    }
    VehicleViewRecord view = VehicleViewRecord.fromBytes(value, policies.get(vehicle));
    Mission mission = view.mission();
    if (mission == null) {
      if (missions.remove(vehicle) != null) {
        observer.accept(new Update.Accepted(new Event.MissionCancelled(vehicle)));
      }
    } else if (!mission.equals(missions.put(vehicle, mission))) {
      observer.accept(new Update.Accepted(new Event.NewMission(vehicle, mission)));
    }
    Fix fix = view.guidance().fix();
    if (mission != null && fix != null && view.guidance().status() != Status.ARRIVED) {
      underWay.put(vehicle, fix.time().truncatedTo(ChronoUnit.DAYS));
    } else {
      underWay.remove(vehicle);
    }
    observer.accept(view.guidance());
  }

  /** The days on which vehicles under way were last seen. Any thread may ask. */
  List<Instant> fixDays() {
    return underWay.values().stream().distinct().limit(MAX_FIX_DAYS).toList();
  }
}
