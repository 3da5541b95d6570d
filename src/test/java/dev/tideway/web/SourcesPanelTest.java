package dev.tideway.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.SourceStatus;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AutoClose;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourcesPanelTest {
  private static final Instant NOON = Instant.parse("2021-06-01T12:00:00Z");
  private static final Instant END = NOON.plus(Duration.ofDays(2));

  private volatile List<SourceStatus> sources =
      List.of(status("currents", null, null), status("wind", null, null));

  @AutoClose
  private final ServedFleet served =
      new ServedFleet(WebSettings.loopback(0), builder -> builder.sources(() -> sources));

  private static SourceStatus status(String name, String failure, String staleness) {
    return new SourceStatus(
        name,
        null,
        failure,
        staleness,
        null,
        NOON,
        END,
        NOON.plusSeconds(1800),
        failure == null ? 0 : 3,
        5000);
  }

  @Test
  void aSourceThatFailsOrGoesStaleIsShownUntilItIsWell(@TempDir Path folder) {
    try (Browser browser = new Browser(folder)) {
      served.underWay(0);
      browser.open(served.web().url(), 1400, 860);
      browser.click("#tab-forecasts");
      browser.eventually(
          () ->
              assertThat(browser.text("#sources"))
                  .contains("wind", "Up to date", "3 Jun 2021 12:00"));
      assertThat(browser.text("#sources-banner")).isEmpty();

      sources =
          List.of(
              status(
                  "currents",
                  "http://127.0.0.1/ocean.dds: the server answered 503: <b>busy</b>",
                  null),
              status("wind", null, "it has had no new run since 2021-05-29T06:00:00Z"));

      browser.eventually(
          () ->
              assertThat(browser.text("#sources-banner"))
                  .contains("“currents” is failing", "“wind” is stale"));
      assertThat(browser.text("#forecasts")).contains("503: <b>busy</b>", "no new run", "model");

      sources = List.of(status("currents", null, null), status("wind", null, null));
      browser.eventually(() -> assertThat(browser.text("#sources-banner")).isEmpty());
      assertThat(browser.leave()).isEmpty();
    }
  }
}
