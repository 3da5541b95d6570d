package dev.tideway.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fleet.FleetStats;
import java.util.Map;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class MetricsTest {
  @Test
  void theFleetsWorkIsCounted() {
    FleetStats load = new FleetStats(1, 7, 0, 0, 0, 11, 0, 0, 0, 0, 0, 0, 0);
    try (ServedFleet served =
        new ServedFleet(WebSettings.loopback(0), web -> web.stats(() -> load))) {
      served.underWay(0).fix("g1", 60, 0, -0.0676).fix("g1", 30, 0, -0.08);
      served.send("tideway/v1/vehicle/g1/telemetry", "{}".getBytes(UTF_8));

      Map<String, Double> series = scrape(served);

      assertThat(series)
          .containsEntry("tideway_fix_to_guidance_seconds_count", 2.0)
          .containsEntry("tideway_solve_seconds_count{start=\"cold\"}", 1.0)
          .containsEntry("tideway_solve_seconds_count{start=\"warm\"}", 1.0)
          .containsEntry("tideway_queue_depth", 7.0)
          .containsEntry("tideway_fixes_merged_total", 11.0)
          .containsEntry("tideway_messages_accepted_total", 5.0)
          .containsEntry("tideway_messages_refused_total", 1.0)
          .containsEntry("tideway_vehicles{status=\"ok\"}", 1.0)
          .containsKey("tideway_fix_to_guidance_seconds_bucket{le=\"0.1\"}");
      assertThat(series.get("tideway_forecast_age_seconds{source=\"model\"}"))
          .isCloseTo(3600, within(600.0));
      assertThat(series.get("tideway_forecast_remaining_seconds{source=\"model\"}"))
          .isCloseTo(47 * 3600, within(600.0));
    }
  }

  private static Map<String, Double> scrape(ServedFleet served) {
    return served
        .http()
        .get("/metrics")
        .text()
        .lines()
        .filter(line -> line.startsWith("tideway_"))
        .map(line -> line.split(" ", 2))
        .collect(Collectors.toMap(words -> words[0], words -> Double.valueOf(words[1])));
  }
}
