package dev.tideway.cli;

import static dev.tideway.testing.Inbox.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Notices;
import dev.tideway.format.message.Topics;
import dev.tideway.model.Status;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.server.Server;
import dev.tideway.testing.Inbox;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ServerTest {
  private static final Topics TOPICS = Topics.DEFAULT;

  @TempDir Path folder;
  @TempDir Path incoming;

  @Test
  void aWatchedFolderAndThePublishCommandSteerAVehicleThroughTheEmbeddedBroker()
      throws IOException {
    Configuration config =
        Configuration.DEFAULT
            .with(Settings.BROKER_PORT, 0)
            .with(Settings.HTTP_PORT, 0)
            .with(Settings.DATA, folder.resolve("data"))
            .with(Settings.WATCH, incoming)
            .with(Settings.MAX_PAYLOAD_BYTES, 10_000);
    Files.write(incoming.resolve("model_1.json"), TripInputs.forecast(0.1));
    Path newer = Files.write(folder.resolve("model_2.json"), TripInputs.forecast(-0.1));
    Path mission = Files.write(folder.resolve("mission.json"), TripInputs.mission(0.5));
    Inbox inbox = new Inbox();
    try (Server live = Servers.standalone(config);
        MqttClient client =
            MqttClient.connect(
                BrokerAccess.anonymous(broker(live)), TOPICS.outputFilters(), inbox)) {
      assertThat(inbox.first(TOPICS.status())).isEqualTo(Notices.online(TOPICS));
      publish(live, "mission", mission, "--vehicle=g1");
      publish(live, "fix", "--at=54.5,4.4," + TripInputs.START, "--vehicle=g1");
      awaitPlanOn(inbox, TripInputs.forecast(0.1));
      publish(live, "forecast", newer);
      awaitPlanOn(inbox, TripInputs.forecast(-0.1));

      client.publish(new Message(TOPICS.forecast("big"), new byte[10_001], false)).block(PATIENCE);
      assertThat(inbox.first(TOPICS.errors()).text()).contains("forecast/big", "limit is 10000");
    }
  }

  private static URI broker(Server live) {
    return live.brokerAddresses().get(0);
  }

  private static void publish(Server live, String kind, Object... more) {
    List<Object> words = new ArrayList<>(List.of("publish", kind, "--broker", broker(live)));
    words.addAll(List.of(more));
    Run run = Run.tideway(words.toArray());
    assertThat(run.err()).isEmpty();
    assertThat(run.out()).startsWith("Sent ");
  }

  private static void awaitPlanOn(Inbox inbox, byte[] forecast) {
    inbox.first(
        TOPICS.guidance("g1"),
        message -> {
          var guidance = GuidanceJson.read(message.payload());
          return guidance.status() == Status.OK
              && ForecastReader.idOf(forecast).equals(guidance.forecastId());
        });
  }
}
