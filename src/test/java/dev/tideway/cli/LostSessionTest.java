package dev.tideway.cli;

import static dev.tideway.testing.Inbox.PATIENCE;
import static dev.tideway.testing.Inbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.mqtt.Session;
import dev.tideway.server.Server;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.KafkaBroker;
import dev.tideway.testing.Mosquitto;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What a broker resends to a new session undoes nothing. Missions are told apart by speed. */
class LostSessionTest {
  private static final Topics TOPICS = Topics.DEFAULT;

  private record Running(URI dashboard, Runnable stop) {}

  private interface Starter {
    Running start(Configuration config) throws IOException;
  }

  @TempDir Path folder;
  @AutoClose private Mosquitto broker;
  private final Inbox inbox = new Inbox();
  private MqttClient operator;
  private Configuration config;
  private Running running;
  private Instant now = TripInputs.START;

  @BeforeEach
  void startBroker() throws IOException {
    broker = new Mosquitto(folder);
    operator =
        MqttClient.connect(BrokerAccess.anonymous(broker.uri()), TOPICS.outputFilters(), inbox);
    config =
        Configuration.DEFAULT
            .with(Settings.HTTP_PORT, 0)
            .with(Settings.DATA, folder.resolve("data"));
  }

  @AfterEach
  void disconnect() {
    operator.close();
  }

  @Test
  void inOneProcess() throws IOException {
    loseSessions(
        settings -> {
          Server live = Servers.standalone(settings);
          live.ready().block(PATIENCE);
          return new Running(live.url(), live::close);
        });
  }

  @Test
  void behindABridge() throws Exception {
    try (KafkaBroker kafka = new KafkaBroker(Files.createDirectory(folder.resolve("kafka")))) {
      config =
          config
              .with(Settings.KAFKA_BOOTSTRAP, kafka.bootstrap())
              .with(Settings.KAFKA_PARTITIONS, 1);
      try (Server worker = Servers.worker(config)) {
        eventually().until(() -> worker.fault().isEmpty());
        loseSessions(
            settings -> {
              Path empty = Files.createTempDirectory(folder, "bridge");
              Server bridge = Servers.bridge(settings.with(Settings.DATA, empty));
              eventually().until(() -> bridge.fault().isEmpty());
              return new Running(bridge.url(), bridge::close);
            });
      }
    }
  }

  private void loseSessions(Starter starter) throws IOException {
    startInANewSession(starter);
    try {
      publish(TOPICS.forecast("model"), TripInputs.forecast(0.1), true);
      for (String vehicle : List.of("edited", "ended", "replaced", "away")) {
        publish(TOPICS.mission(vehicle), TripInputs.mission(0.5), true);
      }
      assertThat(speedOf("away")).isEqualTo(0.5);
      onTheDashboard("PUT", "edited", TripInputs.mission(0.6));
      onTheDashboard("DELETE", "ended", new byte[0]);
      publish(TOPICS.forecast("model"), TripInputs.forecast(-0.1), false);
      publish(TOPICS.mission("replaced"), TripInputs.mission(0.7), false);
      publish(TOPICS.mission("away"), TripInputs.mission(0.8), false);
      publish(TOPICS.mission("away"), TripInputs.mission(0.9), false);
      assertThat(speedOf("away")).isEqualTo(0.9);

      // Twice, so that the hashes also have to outlast a snapshot.
      for (int restart = 0; restart < 2; restart++) {
        running.stop().run();
        publish(TOPICS.mission("away"), TripInputs.mission(0.8), true);
        startInANewSession(starter);

        assertThat(speedOf("edited")).isEqualTo(0.6);
        assertThat(answer("ended").reason()).contains("no mission");
        assertThat(speedOf("replaced")).isEqualTo(0.7);
        assertThat(speedOf("away")).isEqualTo(0.8);
        assertThat(answer("away").forecastId())
            .isEqualTo(ForecastReader.idOf(TripInputs.forecast(-0.1)));
      }

      publish(TOPICS.mission("edited"), TripInputs.mission(0.5), true);
      assertThat(speedOf("edited")).isEqualTo(0.5);
    } finally {
      running.stop().run();
    }
  }

  private void startInANewSession(Starter starter) throws IOException {
    running =
        starter.start(
            config
                .with(Settings.MQTT_BROKER, broker.uri())
                .with(Settings.MQTT_CLIENT_ID, Session.newClientId()));
  }

  private void publish(String topic, byte[] payload, boolean retained) {
    operator.publish(new Message(topic, payload, retained)).block(PATIENCE);
  }

  private void onTheDashboard(String method, String vehicle, byte[] body) throws IOException {
    URI route = running.dashboard().resolve("/api/vehicles/" + vehicle + "/mission");
    HttpURLConnection request = (HttpURLConnection) route.toURL().openConnection();
    request.setRequestMethod(method);
    request.setRequestProperty("Content-Type", "application/json");
    request.setDoOutput(true);
    request.getOutputStream().write(body);
    assertThat(request.getResponseCode()).isEqualTo(202);
    request.disconnect();
  }

  private double speedOf(String vehicle) {
    return answer(vehicle).action().speedMps();
  }

  /** The answer to a new fix, which queues behind everything that was sent or resent before. */
  private GuidanceMessage answer(String vehicle) {
    now = now.plusSeconds(1);
    publish(TOPICS.telemetry(vehicle), TripInputs.fix(now), false);
    Message answer =
        inbox.first(TOPICS.guidance(vehicle), m -> m.text().contains("\"fixTime\":\"" + now));
    return GuidanceJson.read(answer.payload());
  }
}
