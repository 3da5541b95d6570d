package dev.tideway.cli;

import static dev.tideway.testing.Inbox.PATIENCE;
import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.OnboardPolicy;
import dev.tideway.format.message.Topics;
import dev.tideway.kafka.Worker;
import dev.tideway.model.Status;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.server.Server;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.KafkaBroker;
import dev.tideway.testing.Mosquitto;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Vehicles on Mosquitto, a bridge, a KRaft broker, and workers of which one gets SIGKILL. */
class FailoverTest {
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final List<String> FLEET = IntStream.range(0, 12).mapToObj(k -> "g" + k).toList();

  @TempDir Path folder;
  private final Inbox inbox = new Inbox();
  private Configuration config;
  private MqttClient vehicles;
  private String forecastId;

  @Test
  void theFleetCarriesOnWhenAWorkerIsKilledAndAnotherJoins() throws Exception {
    try (Mosquitto mosquitto = new Mosquitto(folder);
        KafkaBroker kafka = new KafkaBroker(folder);
        MqttClient client =
            MqttClient.connect(
                BrokerAccess.anonymous(mosquitto.uri()), TOPICS.outputFilters(), inbox)) {
      vehicles = client;
      config =
          Configuration.DEFAULT
              .with(Settings.KAFKA_BOOTSTRAP, kafka.bootstrap())
              .with(Settings.KAFKA_PARTITIONS, 4)
              .with(Settings.KAFKA_FAILOVER_S, 6)
              .with(Settings.MQTT_BROKER, mosquitto.uri())
              .with(Settings.HTTP_PORT, 0)
              .with(Settings.DATA, folder.resolve("bridge"));
      Process doomed = workerProcess(kafka);
      try (Worker survivor = worker()) {
        try (Server bridge = Servers.bridge(config)) {
          eventually().until(() -> bridge.fault().isEmpty());
          awaitJoining(doomed);
          setOut(survivor);
          loseAWorker(doomed, survivor);
          gainAWorker(survivor);
        }
        restartTheBridge();
      } finally {
        doomed.destroyForcibly().waitFor();
      }
    }
    assertThatSeqOnlyRose();
    assertThat(inbox.all()).noneMatch(message -> message.topic().equals(TOPICS.errors()));
  }

  /** On a very busy machine a new JVM takes minutes to get this far. */
  private void awaitJoining(Process worker) throws IOException {
    Path log = folder.resolve("worker.log");
    eventually()
        .atMost(PATIENCE.multipliedBy(5))
        .until(() -> !worker.isAlive() || Files.readString(log).contains("In the group"));
    assertThat(worker.isAlive()).as(Files.readString(log)).isTrue();
  }

  private void setOut(Worker survivor) {
    sendForecast(0.1);
    FLEET.forEach(id -> send(TOPICS.mission(id), TripInputs.mission(0.5)));
    awaitAnswers(sendFixes(0));
    eventually().until(() -> hasPartOfTheFleet(survivor));
    awaitAnswers(sendFixes(1));
  }

  private void loseAWorker(Process doomed, Worker survivor) throws InterruptedException {
    Map<String, GuidanceMessage> before = newestGuidance();
    int kept = survivor.stats().vehicles();
    // It dies with these in hand, and they are not sent again.
    Instant last = sendFixes(2);
    doomed.destroyForcibly().waitFor();
    eventually().until(() -> survivor.stats().vehicles() == FLEET.size());
    awaitAnswers(last);
    eventually()
        .untilAsserted(
            () ->
                assertThat(newestGuidance().values())
                    .filteredOn(now -> now.policySeq() > before.get(now.vehicle()).policySeq())
                    .hasSizeGreaterThanOrEqualTo(FLEET.size() - kept));
  }

  /** The newcomer was not there when the forecast came. */
  private void gainAWorker(Worker survivor) {
    try (Worker third = worker()) {
      eventually()
          .until(
              () ->
                  hasPartOfTheFleet(third)
                      && third.stats().vehicles() + survivor.stats().vehicles() == FLEET.size());
      awaitAnswers(sendFixes(3));
      assertThat(third.stats().coldSolves()).isPositive();
    }
  }

  /** What is sent while there is no bridge waits in its MQTT session. */
  private void restartTheBridge() throws IOException {
    sendForecast(-0.1);
    Instant last = sendFixes(4);
    try (Server bridge = Servers.bridge(config)) {
      awaitAnswers(last);
      String[] names = FLEET.stream().map(id -> '"' + id + '"').toArray(String[]::new);
      eventually().untilAsserted(() -> assertThat(get(bridge, "api/vehicles")).contains(names));
    }
  }

  /**
   * A policy may come twice, but a number is never given to two, and guidance never precedes it.
   */
  private void assertThatSeqOnlyRose() {
    for (String id : FLEET) {
      long seq = 0;
      Message standing = null;
      for (Message message : inbox.all()) {
        if (message.topic().equals(TOPICS.policy(id))) {
          long next = OnboardPolicy.decode(message.payload()).seq();
          assertThat(next).isGreaterThanOrEqualTo(message.equals(standing) ? seq : seq + 1);
          seq = next;
          standing = message;
        } else if (message.topic().equals(TOPICS.guidance(id))) {
          assertThat(GuidanceJson.read(message.payload()).policySeq()).isLessThanOrEqualTo(seq);
        }
      }
      assertThat(seq).isGreaterThan(1);
    }
  }

  private static boolean hasPartOfTheFleet(Worker worker) {
    int count = worker.stats().vehicles();
    return count > 0 && count < FLEET.size();
  }

  private void sendForecast(double eastMps) {
    forecastId = ForecastReader.idOf(TripInputs.forecast(eastMps));
    send(TOPICS.forecast("model"), TripInputs.forecast(eastMps));
  }

  private Instant sendFixes(int minute) {
    Instant time = TripInputs.START.plusSeconds(60L * minute);
    FLEET.forEach(id -> send(TOPICS.telemetry(id), TripInputs.fix(time)));
    return time;
  }

  private void send(String topic, byte[] payload) {
    vehicles.publish(new Message(topic, payload, false)).block(PATIENCE);
  }

  private void awaitAnswers(Instant fixTime) {
    eventually()
        .untilAsserted(
            () ->
                assertThat(newestGuidance().values())
                    .hasSameSizeAs(FLEET)
                    .extracting(it -> it.status() + " " + it.fixTime() + " " + it.forecastId())
                    .containsOnly(Status.OK + " " + fixTime + " " + forecastId));
  }

  private Map<String, GuidanceMessage> newestGuidance() {
    Map<String, GuidanceMessage> newest = new HashMap<>();
    inbox.all().stream()
        .filter(message -> message.topic().endsWith("/guidance"))
        .map(message -> GuidanceJson.read(message.payload()))
        .forEach(guidance -> newest.put(guidance.vehicle(), guidance));
    return newest;
  }

  private static String get(Server node, String path) throws IOException {
    try (InputStream body =
        node.url().resolve(path).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(body.readAllBytes(), UTF_8);
    }
  }

  private Worker worker() {
    return Worker.start(KafkaOptions.settings(config), config.fleet(), update -> {});
  }

  private Process workerProcess(KafkaBroker kafka) throws IOException {
    return new ProcessBuilder(
            Path.of(System.getProperty("java.home"), "bin", "java").toString(),
            "-Xmx512m",
            "-XX:+UseSerialGC",
            "-XX:TieredStopAtLevel=1",
            "-Dlogback.configurationFile=src/test/resources/logback-test.xml",
            "-Dtideway.test.log=info",
            "-Djava.io.tmpdir=" + folder,
            "-cp",
            System.getProperty("java.class.path"),
            Tideway.class.getName(),
            "serve",
            "--kafka=" + kafka.bootstrap(),
            "--http-port=0",
            "--set=kafka.partitions=4",
            "--set=kafka.failoverS=6")
        .redirectErrorStream(true)
        .redirectOutput(folder.resolve("worker.log").toFile())
        .start();
  }
}
