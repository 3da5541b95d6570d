package dev.tideway.cli;

import static dev.tideway.testing.Inbox.PATIENCE;
import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.OnboardPolicy;
import dev.tideway.format.message.Topics;
import dev.tideway.model.Status;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.server.Server;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.Mosquitto;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A service and a real Mosquitto, when the one loses its store or the other refuses it. */
class BrokerFaultsTest {
  private static final Topics TOPICS = Topics.DEFAULT;

  private record Answer(int status, String text) {}

  @TempDir Path folder;
  private final Inbox inbox = new Inbox();
  private Mosquitto broker;
  private MqttClient operator;
  private Server live;
  private Instant now = TripInputs.START;

  private void startBroker(String rights, String... settings) throws IOException {
    allow(rights);
    broker =
        new Mosquitto(folder, "acl_file " + folder.resolve("acl"), String.join("\n", settings));
    operator = MqttClient.connect(access("operator"), TOPICS.outputFilters(), inbox);
  }

  private BrokerAccess access(String user) {
    return BrokerAccess.anonymous(broker.uri()).as(user, "unchecked");
  }

  private void allow(String rights) throws IOException {
    Files.writeString(
        folder.resolve("acl"), "user operator\ntopic readwrite #\nuser service\n" + rights + "\n");
  }

  private void startService(String data) throws IOException {
    live =
        Servers.standalone(
            Configuration.DEFAULT
                .with(Settings.HTTP_PORT, 0)
                .with(Settings.CELL_M, 500.0)
                .with(Settings.MQTT_BROKER, broker.uri())
                .with(Settings.MQTT_USERNAME, "service")
                .with(Settings.DATA, folder.resolve(data)));
    live.ready().block(PATIENCE);
  }

  @AfterEach
  void stop() {
    live.close();
    operator.close();
    broker.close();
  }

  private void publish(String topic, byte[] payload, boolean retained) {
    operator.publish(new Message(topic, payload, retained)).block(PATIENCE);
  }

  private GuidanceMessage answer(String vehicle) {
    now = now.plusSeconds(1);
    publish(TOPICS.telemetry(vehicle), TripInputs.fix(now), false);
    return GuidanceJson.read(
        inbox
            .first(TOPICS.guidance(vehicle), m -> m.text().contains("\"fixTime\":\"" + now))
            .payload());
  }

  /** What a subscriber now holds of a topic. */
  private String last(String topic) {
    return inbox.all().stream()
        .filter(m -> m.topic().equals(topic))
        .map(Message::text)
        .reduce("", (a, b) -> b);
  }

  private long policySeq(String vehicle) {
    return OnboardPolicy.decode(last(TOPICS.policy(vehicle)).getBytes(UTF_8)).seq();
  }

  private Answer get(String path) throws IOException {
    var request =
        (HttpURLConnection) live.url().resolve(path).toURL().openConnection(Proxy.NO_PROXY);
    int status = request.getResponseCode();
    try (InputStream body = status == 200 ? request.getInputStream() : request.getErrorStream()) {
      return new Answer(status, new String(body.readAllBytes(), UTF_8));
    }
  }

  private static byte[] withOrders(byte[] mission) {
    return new String(mission, UTF_8)
        .replace("\"speedMps", "\"orders\": {\"format\": \"gpx\"}, \"speedMps")
        .getBytes(UTF_8);
  }

  /** Leaves policies and orders retained for three vehicles, and stops the service. */
  private long sailAndStop() throws IOException {
    startService("data");
    publish(TOPICS.forecast("model"), TripInputs.forecast(0.1), true);
    publish(TOPICS.mission("kept"), TripInputs.mission(0.5), true);
    publish(TOPICS.mission("changed"), TripInputs.mission(0.5), true);
    publish(TOPICS.mission("forgotten"), withOrders(TripInputs.mission(0.5)), false);
    answer("forgotten");
    assertThat(last(TOPICS.orders("forgotten"))).contains("<gpx");
    long seq = answer("kept").policySeq();
    live.close();
    // The numbers that follow a loss are seconds, and no real restart is this quick.
    eventually()
        .until(() -> Instant.now().isAfter(Instant.parse("2020-01-01T00:00:00Z").plusSeconds(seq)));
    return seq;
  }

  @ParameterizedTest
  @ValueSource(strings = {"data", "another"})
  void afterALossItTakesTheRetainedInputsAgainAndWithdrawsStaleOrders(String data)
      throws IOException {
    // So the session is the old one, whatever the folder.
    startBroker("topic readwrite #", "use_username_as_clientid true");
    long seq = sailAndStop();
    Files.delete(folder.resolve("data/journal.tideway"));
    publish(TOPICS.mission("changed"), TripInputs.mission(0.7), false);

    startService(data);

    assertThat(answer("kept").status()).isEqualTo(Status.OK);
    assertThat(policySeq("kept")).isGreaterThan(seq);
    assertThat(answer("changed").action().speedMps()).isEqualTo(0.7);
    inbox.first(TOPICS.guidance("forgotten"), m -> m.text().contains("no record of this vehicle"));
    assertThat(last(TOPICS.orders("forgotten"))).isEmpty();
    assertThat(last(TOPICS.policy("forgotten"))).isEmpty();
    assertThat(last(TOPICS.errors()).contains("journal.tideway is missing"))
        .isEqualTo(data.equals("data"));
    assertThat(folder.resolve(data).resolve("incomplete")).doesNotExist();
  }

  @Test
  void whereItMayNotReadItsOutputsAVehiclesFirstFixWithdrawsThem() throws IOException {
    startBroker("topic write #\ntopic read " + String.join("\ntopic read ", TOPICS.inputFilters()));
    sailAndStop();

    startService("another");

    assertThat(answer("forgotten").status()).isEqualTo(Status.WAITING);
    assertThat(last(TOPICS.orders("forgotten"))).isEmpty();
    assertThat(last(TOPICS.policy("forgotten"))).isEmpty();
  }

  @Test
  void aRefusedPolicyFailsHealthIsCountedAndIsSentAgain() throws IOException {
    startBroker("topic readwrite #");
    startService("data");
    publish(TOPICS.forecast("model"), TripInputs.forecast(0.1), false);
    publish(TOPICS.mission("g"), TripInputs.mission(0.5), false);
    long first = answer("g").policySeq();

    allow("topic readwrite #\ntopic deny " + TOPICS.policy("g"));
    broker.reload();
    publish(TOPICS.mission("g"), TripInputs.mission(0.6), false);
    answer("g");
    publish(TOPICS.mission("g"), TripInputs.mission(0.7), false);
    long newest = answer("g").policySeq();
    eventually().until(() -> get("/health").status() == 503);
    assertThat(get("/health").text()).contains("g/policy", "not authorised");
    assertThat(get("/metrics").text()).containsPattern("tideway_publishes_refused_total [1-9]");
    assertThat(policySeq("g")).isEqualTo(first);

    allow("topic readwrite #");
    broker.reload();
    eventually().until(() -> get("/health").status() == 200 && policySeq("g") >= newest);
  }

  @ParameterizedTest
  @ValueSource(strings = {"message_size_limit 2000", "max_packet_size 2000"})
  void anOversizedPolicyIsReportedAndItsPredecessorWithdrawn(String limit) throws IOException {
    startBroker("topic readwrite #", limit);
    startService("data");
    publish(TOPICS.forecast("model"), TripInputs.forecast(0.1), false);
    publish(TOPICS.telemetry("g"), TripInputs.fix(now), false);
    inbox.first(TOPICS.guidance("g"));
    publish(TOPICS.policy("g"), "an older, smaller policy".getBytes(UTF_8), true);
    inbox.first(TOPICS.policy("g"), m -> m.text().contains("older"));

    publish(TOPICS.mission("g"), TripInputs.mission(0.5), false);

    assertThat(inbox.first(TOPICS.errors()).text()).contains("g/policy", "withdrawn");
    eventually().until(() -> last(TOPICS.policy("g")).isEmpty());
    assertThat(answer("g").status()).isEqualTo(Status.OK);
    assertThat(get("/health").status()).isEqualTo(200);
    assertThat(inbox.all()).filteredOn(m -> m.topic().equals(TOPICS.status())).hasSize(1);
  }
}
