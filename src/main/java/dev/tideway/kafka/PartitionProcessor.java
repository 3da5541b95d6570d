package dev.tideway.kafka;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Share;
import dev.tideway.fleet.Update;
import dev.tideway.fleet.VehicleState;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.format.state.VehicleStateJson;
import dev.tideway.kafka.records.InputRecord;
import dev.tideway.kafka.records.RecordFrame;
import dev.tideway.kafka.records.SeaChange;
import dev.tideway.kafka.records.VehicleViewRecord;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Collectors;
import org.apache.kafka.common.errors.InterruptException;
import org.apache.kafka.streams.processor.Cancellable;
import org.apache.kafka.streams.processor.PunctuationType;
import org.apache.kafka.streams.processor.api.ContextualProcessor;
import org.apache.kafka.streams.processor.api.ProcessorContext;
import org.apache.kafka.streams.processor.api.Record;
import org.apache.kafka.streams.state.KeyValueIterator;
import org.apache.kafka.streams.state.KeyValueStore;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The vehicles of one partition.
 *
 * <p>An input changes its vehicle's stored state at once, in the transaction that consumes it. The
 * solve runs on another thread, so the stream's own thread goes on polling however long that takes.
 * Its answer is collected later, and is committed together with its {@code seq}. If the worker dies
 * in between, the next owner finds the state and answers every vehicle anew.
 */
final class PartitionProcessor extends ContextualProcessor<String, byte[], String, byte[]> {
  private static final Logger LOG = LoggerFactory.getLogger(PartitionProcessor.class);

  static final String STORE = "vehicles";
  static final String TO_OUTPUTS = "outputs";
  static final String TO_SEA = "sea";

  /** How often finished answers are collected. */
  static final Duration COLLECTION = Duration.ofMillis(10);

  /** Encoding takes time, so a backlog is cut into pieces, with a poll after each. */
  private static final int MAX_COLLECTED = 32;

  /** The key of the highest {@code seq} of any forgotten vehicle. No vehicle has a slash. */
  private static final String SEQ_FLOOR = "/seq-floor";

  /** Leaves room for a record's key and framing. */
  private static final int MAX_VALUE_BYTES = ClientProperties.MAX_RECORD_BYTES - 4096;

  private final WorkerFleet workerFleet;
  private final FleetCodec codec = new FleetCodec(Topics.DEFAULT, new ForecastReader());
  private final Queue<Update> tray = new ConcurrentLinkedQueue<>();
  private final Set<String> vehicles = new HashSet<>();
  private @Nullable Cancellable collecting;

  PartitionProcessor(WorkerFleet workerFleet) {
    this.workerFleet = workerFleet;
  }

  /** Streams calls it once the store is restored, and again after an aborted transaction. */
  @Override
  public void init(ProcessorContext<String, byte[]> context) {
    super.init(context);
    List<VehicleState> states = new ArrayList<>();
    try (KeyValueIterator<String, byte[]> stored = store().all()) {
      stored.forEachRemaining(
          entry -> {
            if (!entry.key.equals(SEQ_FLOOR)) {
              states.add(restore(entry.key, entry.value));
            }
          });
    }
    states.forEach(state -> vehicles.add(state.id()));
    workerFleet.adopt(states, seqFloor(), tray);
    collecting = context.schedule(COLLECTION, PunctuationType.WALL_CLOCK_TIME, now -> collect());
    LOG.debug("Took partition {}; vehicles: {}", context.taskId().partition(), states.size());
  }

  private static VehicleState restore(String vehicle, byte[] stored) {
    try {
      return VehicleStateJson.read(stored);
    } catch (BadInputException e) {
      throw new BadInputException(
          "the stored state of vehicle " + vehicle + " cannot be read: " + e.getMessage(), e);
    }
  }

  @Override
  public void process(Record<String, byte[]> record) {
    InputRecord input = InputRecord.of(record);
    try {
      workerFleet.awaitSea(input.seaPosition());
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    }
    codec.readOrRefuse(input.message()).ifPresent(event -> take(input.vehicle(), event));
  }

  private void take(String vehicle, Event event) {
    workerFleet.route(vehicle, tray);
    Share.Receipt receipt = workerFleet.share.accept(event);
    if (receipt.state() != null) {
      vehicles.add(vehicle);
      save(receipt.state());
    } else if (!vehicles.contains(vehicle)) {
      workerFleet.unroute(vehicle);
    }
    if (!receipt.measurements().isEmpty()) {
      byte[] news = new SeaChange.Measured(workerFleet.origin, receipt.measurements()).toBytes();
      send(TO_SEA, SeaChange.Measured.KEY_PREFIX + vehicle, news);
    }
    if (receipt.refusal() != null) {
      codec.write(new Update.Refused(event, receipt.refusal())).forEach(this::publish);
      context().commit();
    }
  }

  private void collect() {
    List<Update> updates = new ArrayList<>();
    while (updates.size() < MAX_COLLECTED && !tray.isEmpty()) {
      updates.add(tray.remove());
    }
    if (updates.isEmpty()) {
      return;
    }
    // These may be ahead of the updates, but only by a seq, which does no harm: one is skipped.
    Map<String, VehicleState> states = new HashMap<>();
    workerFleet
        .share
        .states(updates.stream().map(PartitionProcessor::addressee).collect(Collectors.toSet()))
        .forEach(state -> states.put(state.id(), state));
    updates.forEach(update -> settle(update, states.get(addressee(update))));
    context().commit();
  }

  private static String addressee(Update update) {
    return Objects.requireNonNull(WorkerFleet.addresseeOf(update));
  }

  private void settle(Update update, @Nullable VehicleState state) {
    String vehicle = addressee(update);
    if (update instanceof Update.NewPolicy policy) {
      if (state != null && state.seq() >= policy.seq()) {
        save(state);
      } else {
        raiseSeqFloor(policy.seq());
      }
    } else if (update instanceof Update.Guidance && state != null && state.orders() != null) {
      save(state);
    } else if (update instanceof Update.Forgotten) {
      send(TO_OUTPUTS, VehicleViewRecord.KEY_PREFIX + vehicle, null);
      if (state == null) {
        forget(vehicle);
      }
    }
    encode(update, state).forEach(this::publish);
  }

  /** A fault in one vehicle's answer must not stop the others. */
  private List<Message> encode(Update update, @Nullable VehicleState state) {
    try {
      List<Message> messages = new ArrayList<>(codec.write(update));
      if (update instanceof Update.Guidance guidance && state != null) {
        byte[] view = new VehicleViewRecord(state.mission(), guidance).toBytes();
        messages.add(new Message(VehicleViewRecord.KEY_PREFIX + state.id(), view, true));
      }
      return messages;
    } catch (RuntimeException e) {
      LOG.error("Could not publish an update", e);
      return List.of();
    }
  }

  private void forget(String vehicle) {
    byte[] stored = store().delete(vehicle);
    if (stored != null) {
      raiseSeqFloor(restore(vehicle, stored).seq());
    }
    vehicles.remove(vehicle);
    workerFleet.unroute(vehicle);
  }

  private void save(VehicleState state) {
    store().put(state.id(), VehicleStateJson.write(state));
  }

  private long seqFloor() {
    byte[] stored = store().get(SEQ_FLOOR);
    return stored == null ? 0 : RecordFrame.of(stored).number(0);
  }

  private void raiseSeqFloor(long seq) {
    store().put(SEQ_FLOOR, new RecordFrame().add(Math.max(seq, seqFloor())).toBytes());
  }

  /** An empty payload clears an MQTT topic, as a tombstone does a key. */
  private void publish(Message message) {
    byte[] payload = message.payload();
    if (payload.length > MAX_VALUE_BYTES) {
      LOG.error("Not published: {} is over the limit for a record", message);
    } else {
      send(TO_OUTPUTS, message.topic(), payload.length == 0 ? null : payload);
    }
  }

  private void send(String sink, String key, byte @Nullable [] value) {
    context().forward(new Record<>(key, value, context().currentSystemTimeMs()), sink);
  }

  private KeyValueStore<String, byte[]> store() {
    return context().getStateStore(STORE);
  }

  /** The partition has gone to another worker, or its transaction has failed. */
  @Override
  public void close() {
    if (collecting != null) {
      collecting.cancel();
    }
    workerFleet.release(List.copyOf(vehicles));
    vehicles.clear();
    tray.clear();
  }
}
