package dev.tideway.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.FleetStats;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Share;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.Topics;
import dev.tideway.kafka.records.SeaChange;
import dev.tideway.kafka.records.VehicleViewRecord;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.function.Consumer;
import org.apache.kafka.common.errors.RetriableException;
import org.apache.kafka.common.serialization.Serdes;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.KafkaStreams.State;
import org.apache.kafka.streams.Topology;
import org.apache.kafka.streams.errors.StreamsUncaughtExceptionHandler.StreamThreadExceptionResponse;
import org.apache.kafka.streams.state.Stores;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plans for the vehicles of the partitions that Kafka gives it. It keeps nothing that matters on
 * its own disk, so workers can be started and killed at will.
 */
public final class Worker implements Node {
  private static final Logger LOG = LoggerFactory.getLogger(Worker.class);
  private static final Duration CLOSING = Duration.ofSeconds(10);

  private final KafkaSettings kafka;
  private final FleetSettings settings;
  private final Consumer<Update> observer;
  private final WorkerFleet.Hiring hiring;
  private final NodeThreads threads;
  private volatile @Nullable Cluster cluster;
  private volatile @Nullable WorkerFleet workerFleet;
  private volatile boolean joined;

  private Worker(
      KafkaSettings kafka,
      FleetSettings settings,
      Consumer<Update> observer,
      WorkerFleet.Hiring hiring) {
    this.kafka = kafka;
    this.settings = settings;
    this.observer = observer;
    this.hiring = hiring;
    this.threads = new NodeThreads(kafka);
  }

  /** {@code observer} sees this worker's own updates, before they are committed: be quick. */
  public static Worker start(
      KafkaSettings kafka, FleetSettings settings, Consumer<Update> observer) {
    return start(kafka, settings, observer, Share::new);
  }

  static Worker start(
      KafkaSettings kafka,
      FleetSettings settings,
      Consumer<Update> observer,
      WorkerFleet.Hiring hiring) {
    Worker worker = new Worker(kafka, settings, observer, hiring);
    worker.threads.start("sea", worker::run);
    return worker;
  }

  /** The sea is read before the group is joined, so no vehicle is answered without it. */
  private void run() throws IOException, InterruptedException, ExecutionException {
    try (Cluster brokers = new Cluster(kafka)) {
      cluster = brokers;
      brokers.prepare();
      threads.start("cluster-watch", brokers::watch);
      SeaLog log = new SeaLog();
      try (TopicReader tail = new TopicReader(kafka, kafka.sea(), 1);
          WorkerFleet hired = hire(log.recover(tail, Sea.empty(settings)))) {
        hired.hear(List.of(), log.position());
        workerFleet = hired;
        work(hired, log, tail);
      } catch (IOException | RuntimeException e) {
        // Before the cluster watch can report that its client was closed.
        threads.fail(e);
      }
    }
  }

  private WorkerFleet hire(Sea sea) {
    observer.accept(new Update.SeaChanged(sea));
    // An input waits inside a transaction, which must not time out meanwhile.
    return new WorkerFleet(settings, sea, kafka.failover().dividedBy(3), hiring, observer);
  }

  private void work(WorkerFleet hired, SeaLog log, TopicReader tail) throws IOException {
    Path scratch = Files.createTempDirectory("tideway-streams");
    try {
      KafkaStreams streams =
          new KafkaStreams(topology(hired), ClientProperties.streams(kafka, scratch));
      try {
        streams.setUncaughtExceptionHandler(this::onFailure);
        streams.setStateListener((now, before) -> onState(now));
        streams.start();
        while (true) {
          List<SeaChange> news = log.read(tail.poll());
          hired.hear(news, log.position());
        }
      } finally {
        Thread.interrupted();
        // Leaving lets the others take over at once, not after the session has timed out.
        streams.close(
            CloseOptions.timeout(CLOSING)
                .withGroupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP));
      }
    } finally {
      Utils.delete(scratch.toFile());
    }
  }

  @SuppressWarnings("removal") // The one method that a StreamPartitioner must implement.
  private Topology topology(WorkerFleet hired) {
    var keys = Serdes.String();
    var values = Serdes.ByteArray();
    return new Topology()
        .addSource("inputs", keys.deserializer(), values.deserializer(), kafka.inputs())
        .addProcessor("fleet", () -> new PartitionProcessor(hired), "inputs")
        .addStateStore(
            Stores.keyValueStoreBuilder(
                    Stores.inMemoryKeyValueStore(PartitionProcessor.STORE), keys, values)
                .withLoggingEnabled(Cluster.COMPACTED),
            "fleet")
        .addSink(
            PartitionProcessor.TO_OUTPUTS,
            kafka.outputs(),
            keys.serializer(),
            values.serializer(),
            (topic, key, value, count) -> Optional.of(Set.of(partitionOf(key, count))),
            "fleet")
        .addSink(
            PartitionProcessor.TO_SEA,
            kafka.sea(),
            keys.serializer(),
            values.serializer(),
            // Only the first is read, even of a topic that was created by hand with more.
            (topic, key, value, count) -> Optional.of(Set.of(0)),
            "fleet");
  }

  /** All of a vehicle's outputs share a partition, so a policy stays ahead of its guidance. */
  private static int partitionOf(String key, int count) {
    String vehicle =
        key.startsWith(VehicleViewRecord.KEY_PREFIX)
            ? key.substring(VehicleViewRecord.KEY_PREFIX.length())
            : Topics.DEFAULT.parse(key).map(Topics.Address::id).orElse("");
    byte[] bytes = vehicle.getBytes(UTF_8);
    return Utils.toPositive(Utils.murmur2(bytes)) % count;
  }

  private void onState(State now) {
    if (now == State.RUNNING) {
      joined = true;
      LOG.info("In the group {}; vehicles here: {}", kafka.name(), stats().vehicles());
    }
  }

  /** Streams gives up on an outage after some minutes. A new thread waits on. */
  private StreamThreadExceptionResponse onFailure(Throwable failure) {
    if (NodeThreads.causes(failure).stream().anyMatch(RetriableException.class::isInstance)) {
      return StreamThreadExceptionResponse.REPLACE_THREAD;
    }
    threads.fail(failure);
    return StreamThreadExceptionResponse.SHUTDOWN_CLIENT;
  }

  public FleetStats stats() {
    WorkerFleet hired = workerFleet;
    return hired == null ? FleetStats.EMPTY : hired.share.stats();
  }

  @Override
  public Optional<String> fault() {
    return threads
        .fault()
        .or(() -> Optional.ofNullable(cluster).flatMap(Cluster::fault))
        .or(() -> joined ? Optional.empty() : Optional.of("joining the group " + kafka.name()));
  }

  @Override
  public void check() throws IOException {
    threads.check();
  }

  /** Commits what is in hand, and hands its vehicles to the other workers. */
  @Override
  public void close() {
    threads.close();
  }
}
