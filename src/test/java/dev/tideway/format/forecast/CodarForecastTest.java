package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.assertClose;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static dev.tideway.format.forecast.KnownSea.at;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class CodarForecastTest {
  @TempDir Path folder;

  /** Point k of 10 by 10, about 2 km apart on a grid that is turned by some degrees. */
  private static Position place(double k, double turnDeg) {
    double x = 0.018 * (k % 10);
    double y = 0.018 * Math.floor(k / 10);
    double turn = Math.toRadians(turnDeg);
    return new Position(
        10 + x * Math.sin(turn) + y * Math.cos(turn), 20 + x * Math.cos(turn) - y * Math.sin(turn));
  }

  /** The eastward flow is a point's number in cm/s. Point 0 is flagged, and 99 is too fast. */
  private static String map(int utcHour, double turnDeg, IntPredicate isSeen) {
    List<String> rows =
        IntStream.range(0, 100)
            .filter(isSeen)
            .mapToObj(
                k ->
                    String.format(
                        Locale.ROOT,
                        "  %.7f %.7f %d  %d %d",
                        place(k, turnDeg).lon(),
                        place(k, turnDeg).lat(),
                        k == 0 ? 128 : 0,
                        k == 99 ? 300 : k,
                        -10 * utcHour))
            .toList();
    return """
        %%CTF: 1.00
        %%FileType: LLUV tots "CurrentMap"
        %%Site: TEST ""
        %%TimeStamp: 2023 12 31  %d 00 00
        %%TimeZone: "PST" -8.000 0
        %%CurrentVelocityLimit: 150.0 cm/s
        %%TableType: LLUV TOT4
        %%TableColumnTypes: LOND LATD VFLG VELU VELV
        %%TableRows: %d
        %%TableStart:
        %%%% Longitude Latitude
        %s
        %%TableEnd:
        %%TableStart: 2
        %% 1 "SITE"
        """
        .formatted(16 + utcHour, rows.size(), String.join("\n", rows));
  }

  private static Optional<Velocity> flowAt(
      Forecast forecast, double k, double turnDeg, double hours) {
    return at(forecast, FlowQuery.SURFACE, place(k, turnDeg), hours);
  }

  @ParameterizedTest
  @ValueSource(doubles = {0, 25})
  void readsWhatWasSeenAndBridgesNoGap(double turnDeg) {
    Forecast forecast =
        new ForecastReader().read(map(0, turnDeg, k -> k / 10 < 5 || k / 10 > 7).getBytes(UTF_8));
    assertThat(forecast.times()).containsExactly(KnownSea.START);
    assertThat(forecast.flows().get(0).hasGaps()).isTrue();
    assertThat(forecast.flows().get(0).mesh().isRectilinear()).isEqualTo(turnDeg == 0);
    assertClose(flowAt(forecast, 36, turnDeg, 0), new Velocity(0.36, 0));
    assertClose(flowAt(forecast, 36.5, turnDeg, 0), new Velocity(0.365, 0));
    for (int unseen : new int[] {0, 64, 99}) {
      assertThat(flowAt(forecast, unseen, turnDeg, 0)).as("point %d", unseen).isEmpty();
    }
    assertThat(forecast.assumptions()).singleElement().asString().startsWith("2 vectors");
  }

  @Test
  void theMapsOfANetworkAreOneSeriesWhateverEachSaw() throws IOException {
    Files.writeString(folder.resolve("b.tuv"), map(0, 25, k -> k < 60));
    Files.write(
        folder.resolve("a.tuv"), map(1, 25, k -> k >= 30).replace("\n", "\r\n").getBytes(UTF_16));
    Forecast forecast = new ForecastReader().read(folder);
    assertThat(forecast.flows()).hasSize(1);
    assertClose(flowAt(forecast, 45, 25, 0.5), new Velocity(0.45, -0.05));
    assertClose(flowAt(forecast, 85, 25, 1), new Velocity(0.85, -0.1));
    assertThat(flowAt(forecast, 85, 25, 0)).isEmpty();
  }

  @Test
  void namesWhatIsWrong() {
    String map = map(0, 0, k -> true);
    assertRefused(map.substring(0, map.indexOf("%TableEnd")).getBytes(UTF_8), "truncated");
    assertRefused(map.replace("Rows: 100", "Rows: 101").getBytes(UTF_8), "100 rows");
    assertRefused(map.replace("  36 0", "  x 0").getBytes(UTF_8), "line 48", "not a number");
    assertRefused(map.replace("LLUV tots", "LLUV rdls").getBytes(UTF_8), "radial", "CODAR");
    Mutations.assertResultOrRefusal(map(0, 25, k -> k < 30).getBytes(UTF_8), 150);
  }
}
