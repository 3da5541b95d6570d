package dev.tideway.cli;

import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.config.Configuration;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.model.Status;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.server.Server;
import dev.tideway.testing.GlobalOcean;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.LibDap;
import dev.tideway.testing.Nginx;
import dev.tideway.testing.ScriptedServer;
import dev.tideway.testing.ScriptedServer.Reply;
import java.io.IOException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The whole service, fed by an OPeNDAP server behind nginx that has a bad day. */
class PolledSourceTest {
  private static final Topics TOPICS = Topics.DEFAULT;

  @TempDir Path folder;
  private final HttpClient http = HttpClient.newHttpClient();
  private final Instant now = Instant.now().truncatedTo(ChronoUnit.HOURS);
  private int fixes;

  @Test
  void aNewRunIsPickedUpThroughAnOutageAndACutOffReply() throws IOException {
    LibDap oldRun = new LibDap(GlobalOcean.run(now.minus(Duration.ofHours(24))));
    LibDap newRun = new LibDap(GlobalOcean.run(now));
    try (ScriptedServer model = new ScriptedServer(oldRun);
        Nginx front = new Nginx(folder, "location / { proxy_pass " + model.url("") + "; }")) {
      Configuration config = settings(front.url("thredds/dodsC/best"));
      String second;
      try (Server server = Servers.standalone(config)) {
        server.ready().block(Inbox.PATIENCE);
        eventually().until(() -> get(server, "api/sources").contains("no mission needs it"));
        assertThat(front.requests()).isEmpty();
        sendMission(server, "{\"goal\": {\"lat\": 10.05, \"lon\": -59.9}, \"speedMps\": 0.5}");
        String first = planOnAForecastOtherThan(null, server);

        front.close();
        awaitFailure("127.0.0.1 cannot be reached", server);
        assertThat(get(server, "health")).contains("ok");
        assertThat(planOnAForecastOtherThan(null, server)).isEqualTo(first);

        model.play(
            request -> {
              Reply whole = newRun.apply(request);
              return request.target().contains("water_v") ? whole.endedEarly() : whole;
            });
        front.start();
        awaitFailure("the reply was cut off", server);
        assertThat(planOnAForecastOtherThan(null, server)).isEqualTo(first);

        model.play(newRun);
        second = planOnAForecastOtherThan(first, server);
        eventually().until(() -> metric("failing", server) == 0);
        assertThat(metric("stale", server)).isZero();
        assertThat(metric("failures_total", server)).isGreaterThanOrEqualTo(2);
        assertThat(metric("valid_until_timestamp_seconds", server))
            .isEqualTo((double) now.plus(Duration.ofHours(66)).getEpochSecond());
        assertThat(front.requests()).noneMatch(line -> line.contains(" 400 "));
      }

      front.close();
      try (Server restarted = Servers.standalone(config)) {
        restarted.ready().block(Inbox.PATIENCE);
        assertThat(planOnAForecastOtherThan(null, restarted))
            .as("from the journal")
            .isEqualTo(second);
      }
    }
  }

  private Configuration settings(String url) throws IOException {
    String text =
        """
        service: {data: data}
        broker: {port: 0}
        http: {port: 0}
        planner: {learning: false}
        fetch: {attempts: 1}
        sources:
          currents: {url: "%s", area: missions, pollS: 1}
        """;
    return Configuration.read(
        Files.writeString(folder.resolve("t.yaml"), text.formatted(url)), Map.of());
  }

  private void awaitFailure(String cause, Server server) {
    eventually().untilAsserted(() -> assertThat(get(server, "api/sources")).contains(cause));
    assertThat(metric("failing", server)).isEqualTo(1);
  }

  /** Sends a fix, and gives the forecast by which it is answered. */
  private String planOnAForecastOtherThan(String unwanted, Server server) throws IOException {
    Instant time = now.plusSeconds(60L * ++fixes);
    Inbox inbox = new Inbox();
    try (MqttClient vehicle =
        MqttClient.connect(server.access(), List.of(TOPICS.guidance("g1")), inbox)) {
      String fix = "{\"lat\": 10, \"lon\": -60, \"time\": \"%s\"}".formatted(time);
      vehicle
          .publish(new Message(TOPICS.telemetry("g1"), fix.getBytes(UTF_8), false))
          .block(Inbox.PATIENCE);
      Message answer =
          inbox.first(
              TOPICS.guidance("g1"),
              message -> {
                GuidanceMessage guidance = GuidanceJson.read(message.payload());
                return guidance.status() == Status.OK
                    && time.equals(guidance.fixTime())
                    && !guidance.forecastId().equals(unwanted);
              });
      return GuidanceJson.read(answer.payload()).forecastId();
    }
  }

  private static void sendMission(Server server, String json) throws IOException {
    try (MqttClient pilot = MqttClient.connect(server.access(), List.of(), new Inbox())) {
      pilot
          .publish(new Message(TOPICS.mission("g1"), json.getBytes(UTF_8), false))
          .block(Inbox.PATIENCE);
    }
  }

  private double metric(String name, Server server) {
    String start = "tideway_source_" + name + "{source=\"currents\"} ";
    return get(server, "metrics")
        .lines()
        .filter(line -> line.startsWith(start))
        .mapToDouble(line -> Double.parseDouble(line.substring(start.length())))
        .findFirst()
        .orElseThrow();
  }

  private String get(Server server, String path) {
    HttpRequest request = HttpRequest.newBuilder(server.url().resolve(path)).build();
    return http.sendAsync(request, HttpResponse.BodyHandlers.ofString()).join().body();
  }
}
