package dev.tideway.kafka;

import static dev.tideway.kafka.ClientMessages.TOPICS;
import static dev.tideway.kafka.ClientMessages.fix;
import static dev.tideway.kafka.ClientMessages.forecast;
import static dev.tideway.kafka.ClientMessages.mission;
import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Share;
import dev.tideway.fleet.Strait;
import dev.tideway.fleet.Update;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Status;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.KafkaBroker;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executor;
import java.util.concurrent.Semaphore;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Predicate;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.scheduler.Schedulers;

/** Workers and a bridge on a real broker, without MQTT. */
class WorkerTest {
  private static final AtomicInteger FLEETS = new AtomicInteger();
  private static final List<String> VEHICLES = List.of("a", "b", "c", "d", "e", "f");

  @TempDir static Path folder;
  private static KafkaBroker broker;

  /** Patient, so that a busy machine causes no failover. */
  private final KafkaSettings kafka =
      new KafkaSettings(
          broker.bootstrap(), "fleet" + FLEETS.incrementAndGet(), 2, Inbox.PATIENCE, Map.of());

  private final List<Node> nodes = new ArrayList<>();
  private final Inbox inbox = new Inbox();
  private final Map<String, Update.Guidance> shown = new ConcurrentHashMap<>();
  private final Bridge bridge = bridge();

  @BeforeAll
  static void startBroker() throws Exception {
    broker = new KafkaBroker(folder);
  }

  @AfterAll
  static void stopBroker() {
    broker.close();
  }

  @AfterEach
  void stopNodes() {
    nodes.forEach(Node::close);
  }

  @Test
  void twoWorkersGiveTheSameGuidanceAsOneProcess() {
    List<Worker> workers = List.of(worker(Strait.SETTINGS), worker(Strait.SETTINGS));
    OneProcess one = new OneProcess();
    VEHICLES.forEach(id -> one.check(mission(id, 0.3 * VEHICLES.indexOf(id))));
    eventually().until(() -> shareOut(workers));

    one.check(forecast(0.1, 3_000_000));
    VEHICLES.forEach(id -> one.check(fix(id, 0, 0)));
    VEHICLES.forEach(id -> one.check(fix(id, 10, 0.6)));
    one.check(forecast(-0.2, 0));

    Map<String, String> unlearned = guidanceIn(inbox.all());
    for (int k = 1; k <= 3; k++) {
      one.check(fix("a", 10 + 20 * k, 0.6 + k, new Velocity(-0.2, 0.3)));
    }
    assertThat(guidanceIn(inbox.all()).values())
        .as("one vehicle's measurements reach the vehicles of both workers")
        .doesNotContainAnyElementsOf(unlearned.values());

    one.check(Message.clearing(TOPICS.mission("b")));
    inbox.first(TOPICS.policy("b"), message -> message.payload().length == 0);
    eventually().until(() -> shown.get("b").status() == Status.WAITING);
    assertThat(shown).containsOnlyKeys(VEHICLES);
    assertThat(shown.get("a").action()).isEqualTo(one.told.get("a").action());
    assertThat(shown.get("a").plan().route()).hasSameSizeAs(one.told.get("a").plan().route());
  }

  private static boolean shareOut(List<Worker> workers) {
    List<Integer> shares = workers.stream().map(worker -> worker.stats().vehicles()).toList();
    return !shares.contains(0) && shares.get(0) + shares.get(1) == VEHICLES.size();
  }

  @Test
  void aWorkerGoesOnPollingAndCommittingWhileASolveDoesNotEnd() {
    Semaphore solves = new Semaphore(1);
    Executor gated =
        solve ->
            new Thread(
                    () -> {
                      solves.acquireUninterruptibly();
                      solve.run();
                    })
                .start();
    WorkerFleet.Hiring held =
        (settings, sea, updates) ->
            new Share(settings, sea, updates, Schedulers.fromExecutor(gated));
    keep(Worker.start(kafka, Strait.SETTINGS, update -> {}, held));
    send(forecast(0.1, 0), mission("a", 0));
    awaitGuidance("a", guidance -> guidance.status() == Status.WAITING);
    send(fix("a", 0, 0));
    eventually().until(solves::hasQueuedThreads);

    send(new Message(TOPICS.telemetry("a"), "{\"lat\": 1}".getBytes(UTF_8), false));
    assertThat(inbox.first(TOPICS.errors()).text()).contains(TOPICS.telemetry("a"));
    assertThat(inbox.all()).noneMatch(message -> message.topic().equals(TOPICS.policy("a")));

    solves.release(10);
    awaitGuidance("a", guidance -> guidance.status() == Status.OK);
  }

  @Test
  void seqCountsOnForAVehicleThatWasForgottenBeforeARestart() {
    FleetSettings tiny = Strait.SETTINGS.withLimits(1, 1 << 30);
    Worker first = worker(tiny);
    send(forecast(0.1, 0), mission("a", 0), fix("a", 0, 0));
    long seq = awaitGuidance("a", guidance -> guidance.status() == Status.OK).policySeq();
    send(mission("b", 0));
    assertThat(inbox.first(TOPICS.errors()).text()).contains("vehicle/b/mission", "full");
    send(Message.clearing(TOPICS.mission("a")), fix("b", 0, 0));
    inbox.first(TOPICS.guidance("a"), message -> message.payload().length == 0);
    first.close();

    worker(Strait.SETTINGS);
    send(mission("a", 1), fix("a", 5, 0));
    GuidanceMessage again =
        awaitGuidance("a", it -> it.status() == Status.OK && Strait.minute(5).equals(it.fixTime()));
    assertThat(again.policySeq()).isGreaterThan(seq);
  }

  @Test
  void nothingIsAcknowledgedWhileKafkaIsDownAndAllOfItAfterwards() {
    worker(Strait.SETTINGS);
    send(forecast(0.1, 0), mission("a", 0));
    send(new Message(TOPICS.forecast("junk"), "junk".getBytes(UTF_8), false));
    assertThat(inbox.first(TOPICS.errors()).text()).contains(TOPICS.forecast("junk"));
    awaitGuidance("a", guidance -> guidance.status() == Status.WAITING);

    List<String> acknowledged = new CopyOnWriteArrayList<>();
    broker.stop();
    try {
      bridge.accept(fix("a", 0, 0), () -> acknowledged.add("fix"));
      bridge.refuse("elsewhere", "too large", () -> acknowledged.add("refusal"));
      eventually().during(Duration.ofMillis(500)).until(acknowledged::isEmpty);
    } finally {
      broker.start();
    }
    awaitGuidance("a", guidance -> guidance.status() == Status.OK);
    eventually().untilAsserted(() -> assertThat(acknowledged).containsExactly("fix", "refusal"));
  }

  /** The reference: after each input, the workers must come to say just what it says. */
  private final class OneProcess {
    private final FleetCodec codec = new FleetCodec(TOPICS, new ForecastReader());
    private final Lockstep fleet = new Lockstep(Strait.SETTINGS);
    private final List<Message> outputs = new ArrayList<>();
    final Map<String, Update.Guidance> told = new TreeMap<>();

    void check(Message input) {
      for (Update update : fleet.accept(codec.read(input).orElseThrow())) {
        outputs.addAll(codec.write(update));
        if (update instanceof Update.Guidance guidance) {
          told.put(guidance.vehicle(), guidance);
        }
      }
      send(input);
      eventually()
          .untilAsserted(() -> assertThat(guidanceIn(inbox.all())).isEqualTo(guidanceIn(outputs)));
    }
  }

  private static Map<String, String> guidanceIn(List<Message> messages) {
    Map<String, String> newest = new TreeMap<>();
    messages.stream()
        .filter(message -> message.topic().endsWith("/guidance"))
        .forEach(message -> newest.put(message.topic(), message.text()));
    return newest;
  }

  private GuidanceMessage awaitGuidance(String vehicle, Predicate<GuidanceMessage> wanted) {
    Predicate<Message> fits =
        it -> it.payload().length > 0 && wanted.test(GuidanceJson.read(it.payload()));
    return GuidanceJson.read(inbox.first(TOPICS.guidance(vehicle), fits).payload());
  }

  private void send(Message... messages) {
    AtomicInteger acknowledged = new AtomicInteger();
    for (Message message : messages) {
      bridge.accept(message, acknowledged::incrementAndGet);
    }
    eventually().failFast(bridge::check).until(() -> acknowledged.get() == messages.length);
  }

  private Bridge bridge() {
    return keep(
        Bridge.start(
            kafka,
            TOPICS,
            ReadSettings.DEFAULTS,
            Strait.SETTINGS.interpolation(),
            inbox,
            this::show));
  }

  private void show(Update update) {
    if (update instanceof Update.Guidance guidance) {
      shown.put(guidance.vehicle(), guidance);
    }
  }

  private Worker worker(FleetSettings settings) {
    return keep(Worker.start(kafka, settings, update -> {}));
  }

  private <T extends Node> T keep(T node) {
    nodes.add(node);
    return node;
  }
}
