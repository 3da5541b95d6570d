package dev.tideway.link;

import static dev.tideway.link.glider.GliderPrints.append;
import static dev.tideway.link.glider.GliderPrints.slocumBlock;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.LinkStatus.Mode;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.link.glider.GliderAdapter;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class LinkTest {
  private static final Instant T0 = Instant.parse("2024-06-01T00:00:00Z");

  @TempDir Path folder;

  private Link start(BrokerAccess broker) throws IOException {
    Path data = folder.resolve("data");
    return Link.start(
        new LinkSettings("dock", broker, Topics.DEFAULT, data, Mode.APPROVAL, null),
        GliderAdapter.slocum(folder, data, 10, OptionalDouble.of(0)));
  }

  @Test
  void fixesOutlastAnAbsentBrokerARestartAndAnAbsentService(@TempDir Path files) throws Exception {
    Path log = folder.resolve("logs/call.log");
    append(log, slocumBlock("ada", T0, new Position(43, -12), Velocity.ZERO));
    append(log, slocumBlock("ada", T0.plusSeconds(9000), new Position(43.1, -12), Velocity.ZERO));
    try (Mosquitto mosquitto = new Mosquitto(files)) {
      BrokerAccess broker = BrokerAccess.anonymous(mosquitto.uri());
      mosquitto.kill();
      try (Link ignored = start(broker)) {
        Inbox.eventually().until(() -> Files.exists(folder.resolve("data/logs.json")));
        assertThatThrownBy(() -> start(broker)).hasMessageContaining("another link");
      }
      Files.delete(log);
      mosquitto.start();

      Inbox statuses = new Inbox();
      Inbox fixes = new Inbox();
      try (MqttClient pilot = MqttClient.connect(broker, List.of("tideway/v1/link/+"), statuses);
          Link ignored = start(broker)) {
        statuses.first(
            "tideway/v1/link/dock", status -> status.text().contains("not at the broker"));
        try (MqttClient service =
            MqttClient.connect(broker, Topics.DEFAULT.inputFilters(), fixes)) {
          Inbox.eventually().until(() -> fixes.all().size() == 2);
        }
      }

      assertThat(fixes.all())
          .map(message -> FixPayload.read(message.payload()).time())
          .containsExactly(T0, T0.plusSeconds(9000));
    }
  }
}
