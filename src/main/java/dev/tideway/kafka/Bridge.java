package dev.tideway.kafka;

import dev.tideway.Internal;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Update;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.format.message.Topics;
import java.io.IOException;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Stands where the one-process service does, between clients and a fleet that lives in Kafka: their
 * messages go in, and all workers' answers come out. It plans nothing, and stores nothing.
 */
public final class Bridge implements Node, MessageReceiver {
  /** Past this many messages that are not yet on their way, whoever brings another waits. */
  private static final int WAITING = 65_536;

  private record Task(Function<Forwarder, CompletableFuture<?>> write, Runnable acknowledge) {}

  private record Pending(CompletableFuture<?> written, Runnable acknowledge) {}

  private final KafkaSettings kafka;
  private final Topics topics;
  private final ReadSettings reading;
  private final Sea empty;
  private final Consumer<Update> observer;
  private final OutputRelay relay;
  private final NodeThreads threads;
  private final BlockingQueue<Task> tasks = new LinkedBlockingQueue<>(WAITING);
  private final BlockingQueue<Pending> pending = new LinkedBlockingQueue<>();
  private final CountDownLatch recovered = new CountDownLatch(1);

  /** The relay fills it; once that has recovered, only the forwarder uses it. */
  private final RetainedInputs retained = new RetainedInputs();

  private volatile @Nullable Cluster cluster;
  private volatile boolean open;

  private Bridge(
      KafkaSettings kafka,
      Topics topics,
      ReadSettings reading,
      Sea empty,
      Consumer<Message> outputs,
      Consumer<Update> observer) {
    this.kafka = kafka;
    this.topics = topics;
    this.reading = reading;
    this.empty = empty;
    this.observer = observer;
    this.relay = new OutputRelay(topics, outputs, observer);
    this.threads = new NodeThreads(kafka);
  }

  /**
   * Starts a bridge. Both consumers are called from several threads, and must be quick.
   *
   * @param outputs gets the newest message of every retained topic, and then whatever follows
   * @param observer gets what a dashboard needs to show the whole fleet
   */
  public static Bridge start(
      KafkaSettings kafka,
      Topics topics,
      ReadSettings reading,
      Interpolation interpolation,
      Consumer<Message> outputs,
      Consumer<Update> observer) {
    return start(kafka, topics, reading, Sea.empty(interpolation), outputs, observer);
  }

  /** Starts one whose forecasts are merged as an empty sea's are. */
  @Internal
  public static Bridge start(
      KafkaSettings kafka,
      Topics topics,
      ReadSettings reading,
      Sea empty,
      Consumer<Message> outputs,
      Consumer<Update> observer) {
    Bridge bridge = new Bridge(kafka, topics, reading, empty, outputs, observer);
    bridge.threads.start("forwarder", bridge::run);
    bridge.threads.start("acknowledger", bridge::acknowledge);
    return bridge;
  }

  /**
   * Takes a client's message.
   *
   * @param acknowledge runs once the message is in Kafka or has been refused, in order of arrival;
   *     never if the bridge stops first
   */
  @Override
  public void accept(Message message, Runnable acknowledge) {
    enter(
        new Task(
            forwarder ->
                retained.admit(message)
                    ? forwarder.forward(message)
                    : CompletableFuture.completedFuture(null),
            acknowledge));
  }

  /** Turns a message away unread, in its place among the others. */
  @Override
  public void refuse(String topic, String reason, Runnable acknowledge) {
    enter(
        new Task(
            forwarder -> {
              relay.refuse(topic, reason);
              return CompletableFuture.completedFuture(null);
            },
            acknowledge));
  }

  private void enter(Task task) {
    try {
      tasks.put(task);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() throws InterruptedException, ExecutionException {
    try (Cluster brokers = new Cluster(kafka)) {
      cluster = brokers;
      int partitions = brokers.prepare();
      threads.start("cluster-watch", brokers::watch);
      threads.start("outputs", () -> reflect(partitions));
      CompletableFuture<Forwarder> ready = new CompletableFuture<>();
      threads.start("sea", () -> keepSea(ready));
      Forwarder forwarder = ready.get();
      // Which forecasts may expire depends on where in time the fleet is.
      recovered.await();
      open = true;
      forward(forwarder);
    }
  }

  private void forward(Forwarder forwarder) throws InterruptedException {
    try {
      while (true) {
        Task task = tasks.take();
        pending.add(new Pending(task.write().apply(forwarder), task.acknowledge()));
      }
    } catch (RuntimeException e) {
      // Before the cluster watch can report that its client was closed.
      threads.fail(e);
    }
  }

  /** A write that fails ends this, so nothing is acknowledged from that message on. */
  private void acknowledge() throws InterruptedException, ExecutionException {
    while (true) {
      Pending next = pending.take();
      next.written().get();
      next.acknowledge().run();
    }
  }

  private void reflect(int partitions) {
    try (TopicReader tail = new TopicReader(kafka, kafka.outputs(), partitions)) {
      relay.recover(tail, retained);
      recovered.countDown();
      while (true) {
        tail.poll().forEach(record -> relay.reflect(record.key(), record.value()));
      }
    }
  }

  private void keepSea(CompletableFuture<Forwarder> ready) {
    try (TopicReader tail = new TopicReader(kafka, kafka.sea(), 1)) {
      SeaCheckpointer checkpointer = new SeaCheckpointer(kafka.sea(), tail, empty, observer);
      try (Forwarder forwarder = new Forwarder(kafka, topics, reading, relay, checkpointer)) {
        ready.complete(forwarder);
        try {
          checkpointer.follow(forwarder::writeNow);
        } catch (RuntimeException e) {
          threads.fail(e);
        }
      }
    }
  }

  @Override
  public Optional<String> fault() {
    return threads
        .fault()
        .or(() -> Optional.ofNullable(cluster).flatMap(Cluster::fault))
        .or(() -> open ? Optional.empty() : Optional.of("reading the fleet's state from Kafka"))
        .or(this::idleness);
  }

  private Optional<String> idleness() {
    return Optional.ofNullable(cluster)
        .filter(brokers -> brokers.workers() == 0)
        .map(brokers -> "no worker is running; start one with 'tideway serve --kafka'");
  }

  @Override
  public void check() throws IOException {
    threads.check();
  }

  /** What it has not acknowledged stays with the MQTT broker, which delivers it again. */
  @Override
  public void close() {
    threads.close();
  }
}
