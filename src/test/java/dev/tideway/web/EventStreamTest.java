package dev.tideway.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tideway.fleet.Update;
import dev.tideway.web.routes.EventStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;

class EventStreamTest {
  @AutoClose private final ServedFleet served = new ServedFleet();

  @Test
  void aListenerIsToldEverythingOnceAndThenOnlyWhatChanges() throws IOException {
    served.underWay(0).fix("g2", 0, 0.1, 0.1);
    try (EventStreamClient listener = new EventStreamClient(served.web().port())) {
      JsonNode first = listener.next(event -> true);
      assertThat(first.get("reset").asBoolean()).isTrue();
      assertThat(first.get("vehicles").findValuesAsText("id")).containsOnly("g1", "g2");
      assertThat(first.get("forecasts")).hasSize(1);
      assertThat(first.get("coldSolves")).hasSize(1);

      served.fix("g1", 60, 0, -0.0676);
      JsonNode moved = listener.next(event -> event.has("vehicles"));
      assertThat(moved.get("vehicles")).hasSize(1);
      assertThat(moved.at("/vehicles/0/track")).hasSize(1);
      assertThat(moved.at("/vehicles/0").has("mission")).isFalse();
      assertThat(moved.has("forecasts")).isFalse();

      served.web().show(new Update.Forgotten("g2"));
      assertThat(listener.next(event -> event.has("removed")).at("/removed/0").asText())
          .isEqualTo("g2");

      served.web().clear();
      JsonNode cleared = listener.next(event -> event.has("reset"));
      assertThat(cleared.has("vehicles")).isFalse();
      assertThat(cleared.get("forecasts")).isEmpty();
    }
  }

  @Test
  void aStalledListenerHoldsUpNobodyAndIsNotSentWhatItMissed() throws IOException {
    int rounds = 6;
    // Far more than the sockets' buffers hold, so that the first event stays on its way.
    WaitingVehicles.show(served.web(), 1000, 0, "x".repeat(16_000));
    try (EventStreamClient stalled = new EventStreamClient(served.web().port())) {
      await().atMost(Http.PATIENCE).until(() -> openStreams() == 1);
      try (EventStreamClient lively = new EventStreamClient(served.web().port())) {
        for (int minute = 1; minute <= rounds; minute++) {
          served.fix("g1", minute, 0, minute / 1000.0);
          double lon = minute / 1000.0;
          lively.next(event -> isAt(event, lon));
        }
      }

      stalled.next(event -> isAt(event, rounds / 1000.0));

      assertThat(stalled.eventsRead()).isLessThanOrEqualTo(2);
    }
  }

  @Test
  void listenersAreLimitedAndGiveBackTheirPlaces() throws IOException {
    List<EventStreamClient> listeners = new ArrayList<>();
    for (int k = 0; k < EventStream.MAX_STREAMS; k++) {
      listeners.add(new EventStreamClient(served.web().port()));
      listeners.get(k).next(event -> true);
    }
    assertThat(served.http().get("/api/events").status()).isEqualTo(503);

    for (EventStreamClient listener : listeners) {
      listener.close();
    }

    await().atMost(Http.PATIENCE).until(() -> openStreams() == 0);
  }

  private static boolean isAt(JsonNode event, double lon) {
    return event
        .path("vehicles")
        .valueStream()
        .anyMatch(v -> v.get("id").asText().equals("g1") && v.at("/fix/lon").asDouble() == lon);
  }

  private int openStreams() {
    String metrics = served.http().get("/metrics").text();
    return Integer.parseInt(metrics.replaceFirst("(?s).*\ntideway_dashboards (\\d+).*", "$1"));
  }
}
