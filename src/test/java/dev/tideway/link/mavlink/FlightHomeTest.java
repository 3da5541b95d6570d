package dev.tideway.link.mavlink;

import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tideway.cli.Servers;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.message.Approval;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Offer;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Position;
import dev.tideway.link.Link;
import dev.tideway.link.LinkSettings;
import dev.tideway.link.PilotClient;
import dev.tideway.link.mavlink.Endpoint.Transport;
import dev.tideway.model.Status;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.server.Server;
import dev.tideway.testing.Inbox;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A plane that knows only its own packets, behind a real link, broker and service. */
class FlightHomeTest {
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final Instant BOOT = Instant.parse("2024-06-01T00:00:00Z");
  private static final Position HOME = new Position(43, -9.85);
  private static final Position ZONE = new Position(43, -9.92);
  private static final double ZONE_M = 1500;

  private static final String FORECAST =
      """
      {"medium": "air", "lons": [-10.3, -9.5], "lats": [42.7, 43.3],
       "times": ["2024-06-01T00:00:00Z", "2024-06-02T00:00:00Z"],
       "eastMps": [[[-2, -2], [-2, -2]], [[-2, -2], [-2, -2]]],
       "northMps": [[[5, 5], [5, 5]], [[5, 5], [5, 5]]]}
      """;

  private static final String MISSION =
      """
      {"goal": {"lat": 43, "lon": -9.85, "radiusM": 400}, "speedMps": 15, "medium": "air",
       "avoid": {"type": "Point", "coordinates": [-9.92, 43], "radiusM": 1500},
       "orders": {"format": "mavlink", "autopilot": "arduplane", "altitudeM": 100,
                  "refreshS": 300, "maxWaypoints": 4}}
      """;

  @TempDir Path folder;

  private final Inbox inbox = new Inbox();

  @Test
  void aPlaneIsBroughtHomeRoundAZoneInAWindThatWasNotForecast() throws Exception {
    Configuration config =
        Configuration.DEFAULT.with(Settings.BROKER_PORT, 0).with(Settings.HTTP_PORT, 0);
    try (ScriptedAutopilot plane =
            new ScriptedAutopilot(
                "'type': 1, 'speedMps': 15, 'flowEastMps': -4, 'flowNorthMps': 7,"
                    + " 'streaming': false, 'transport': 'tcp', 'repeatEvery': 3");
        Server server = Servers.standalone(config, null)) {
      BrokerAccess broker = BrokerAccess.anonymous(server.brokerAddresses().get(0));
      try (Link ignored = startLink(broker, plane.port());
          MqttClient office = MqttClient.connect(broker, TOPICS.outputFilters(), inbox);
          PilotClient pilot = new PilotClient(broker, TOPICS)) {
        inbox.first(TOPICS.status());
        office.publish(new Message(TOPICS.forecast("w"), FORECAST.getBytes(UTF_8), false)).block();
        office.publish(new Message(TOPICS.mission("kite"), MISSION.getBytes(UTF_8), false)).block();

        assertThat(pilot.awaitVehicle("kite", it -> it.waiting() != null, Inbox.PATIENCE))
            .isPresent();
        assertThat(plane.told()).doesNotContain("MISSION_COUNT");

        for (int leg = 0; leg < 8 && !hasArrived(); leg++) {
          Instant now = BOOT.plusSeconds(plane.state().get("bootS").asLong());
          eventually().until(() -> hasArrived() || approveUntilFresh(pilot, now));
          plane.tell("'flyS': 300");
        }
      }

      JsonNode end = plane.state();
      assertThat(hasArrived()).isTrue();
      assertThat(new Position(end.get("lat").asDouble(), end.get("lon").asDouble()).distanceM(HOME))
          .isLessThan(400);
      assertThat(end.get("track"))
          .allMatch(
              at ->
                  ZONE.distanceM(new Position(at.get(0).asDouble(), at.get(1).asDouble()))
                      > ZONE_M);
      assertThat(end.get("uploads").asInt()).isGreaterThan(2);
      assertThat(end.get("auto").asBoolean()).as("it waits in Auto for further orders").isTrue();
      assertThat(folder.resolve(Link.RECORD))
          .content()
          .contains("\"delivered\"", "\"by\":\"test\"");
    }
  }

  private Link startLink(BrokerAccess broker, int port) throws IOException {
    return Link.start(
        new LinkSettings("radio", broker, TOPICS, folder, LinkStatus.Mode.APPROVAL, null),
        new MavlinkAdapter(
            new MavlinkSettings(
                Endpoint.parse(Transport.TCP, "" + port),
                Map.of(1, "kite"),
                MavlinkSettings.USUAL_SYSTEM,
                Duration.ofMinutes(1),
                Duration.ofSeconds(5),
                true,
                folder.resolve("copies"))));
  }

  /** Whether the orders in force are from the last few minutes. */
  private static boolean approveUntilFresh(PilotClient pilot, Instant now)
      throws InterruptedException {
    LinkStatus.Vehicle plane = pilot.awaitVehicle("kite", any -> true, Duration.ZERO).orElseThrow();
    Offer waiting = plane.waiting();
    if (waiting != null && waiting.release() == null) {
      pilot.send("kite", new Approval(waiting.id(), true, "test"));
    }
    return plane.inForce() != null && plane.inForce().fixTime().isAfter(now.minusSeconds(200));
  }

  private boolean hasArrived() {
    return inbox.all().stream()
        .filter(message -> message.topic().equals(TOPICS.guidance("kite")))
        .anyMatch(message -> GuidanceJson.read(message.payload()).status() == Status.ARRIVED);
  }
}
