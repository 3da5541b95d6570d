package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.LATS;
import static dev.tideway.format.forecast.KnownSea.LONS;
import static dev.tideway.format.forecast.KnownSea.START;
import static dev.tideway.format.forecast.KnownSea.assertIsTheSea;
import static dev.tideway.format.forecast.NcFile.Type.FLOAT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.geo.Position;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class EnsembleForecastTest {
  /** Each member adds one of these to the eastward flow. */
  private static Forecast ensemble(String dimensions, double... addedMps) {
    NcFile.Values east = KnownSea.values(LONS, LATS, true);
    return KnownSea.read(
        KnownSea.file()
            .without("uo", "vo")
            .axis("realization", KnownSea.steps(0, 1, addedMps.length))
            .variable(
                "uo",
                FLOAT,
                dimensions,
                at -> east.at(at) + addedMps[at.applyAsInt("realization")],
                "units",
                "m/s")
            .variable("vo", FLOAT, dimensions, KnownSea.values(LONS, LATS, false), "units", "m/s"));
  }

  private static List<Long> eastwardDeparturesCmps(Forecast forecast) {
    return ForecastSet.empty(Interpolation.GP)
        .with("model", forecast)
        .field(FlowQuery.SURFACE)
        .orElseThrow()
        .provenance(42, -8)
        .departures()
        .stream()
        .map(member -> member.velocity(new Position(42, -8), START).orElseThrow())
        .map(flow -> Math.round(100 * flow.eastMps()))
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"realization time lat lon", "time realization lat lon"})
  void theFlowIsTheFirstMemberAndEveryMemberIsRead(String dimensions) {
    Forecast forecast = ensemble(dimensions, 0, 0.2, -0.1);

    assertIsTheSea(forecast);
    assertThat(eastwardDeparturesCmps(forecast)).containsExactly(0L, 20L, -10L);
  }

  @Test
  void aMemberThatFailedIsLeftOutAndSaidToBe() {
    Forecast forecast = ensemble("time realization lat lon", 0, Double.NaN, 0.3);

    assertThat(eastwardDeparturesCmps(forecast)).containsExactly(0L, 30L);
    assertThat(forecast.assumptions()).anyMatch(note -> note.startsWith("member 2 of 3 is left"));
  }

  @Test
  void gribMembersAreReadInTheOrderOfTheirNumbers() {
    GribMessages messages = new GribMessages(2, 0);
    for (int member : new int[] {2, 0, 1}) {
      for (int hours : new int[] {0, 3, 9}) {
        messages.member(member).add(0, hours, 0, 1 + member).add(1, hours, 0, 1 + member);
      }
    }
    Forecast forecast = new ForecastReader().read(messages.bytes());

    assertIsTheSea(forecast);
    assertThat(eastwardDeparturesCmps(forecast)).containsExactly(0L, 12L, 24L);
  }
}
