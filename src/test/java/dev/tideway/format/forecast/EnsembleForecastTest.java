package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.LATS;
import static dev.tideway.format.forecast.KnownSea.LONS;
import static dev.tideway.format.forecast.KnownSea.START;
import static dev.tideway.format.forecast.KnownSea.assertIsTheSea;
import static dev.tideway.format.forecast.NcFile.Type.FLOAT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.Update;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Position;
import dev.tideway.service.Service;
import dev.tideway.service.ServiceClient;
import dev.tideway.service.ServiceSettings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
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
    return eastwardDeparturesCmps(ForecastSet.empty(Interpolation.GP).with("model", forecast));
  }

  private static List<Long> eastwardDeparturesCmps(ForecastSet set) {
    return set.field(FlowQuery.SURFACE).orElseThrow().provenance(42, -8).departures().stream()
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
    Forecast forecast = new ForecastReader().read(grib(2, 0, 1));

    assertIsTheSea(forecast);
    assertThat(eastwardDeparturesCmps(forecast)).containsExactly(0L, 12L, 24L);
  }

  /** A file with these members, each of which is the sea times one more than its number. */
  private static byte[] grib(int... members) {
    GribMessages messages = new GribMessages(2, 0);
    for (int member : members) {
      for (int hours : new int[] {0, 3, 9}) {
        messages.member(member).add(0, hours, 0, 1 + member).add(1, hours, 0, 1 + member);
      }
    }
    return messages.bytes();
  }

  @Test
  void membersSentApartAreGatheredAndOutlastRestarts(@TempDir Path data) throws IOException {
    List<List<byte[]>> runs =
        List.of(List.of(grib(1, 3), grib(0)), List.of(grib(2), grib(0)), List.of(), List.of());
    AtomicReference<ForecastSet> held = new AtomicReference<>();
    ServiceSettings settings =
        new ServiceSettings(
            FleetSettings.DEFAULT, Topics.DEFAULT, ReadSettings.DEFAULTS, data, null, 500);
    for (List<byte[]> payloads : runs) {
      held.set(ForecastSet.empty(Interpolation.GP));
      try (Service service =
          Service.open(
              settings,
              update -> {
                if (update instanceof Update.SeaChanged changed) {
                  held.set(changed.sea().forecasts());
                }
              })) {
        service.outputs().subscribe();
        CountDownLatch stored = new CountDownLatch(payloads.size());
        for (byte[] payload : payloads) {
          service.accept(
              new Message(Topics.DEFAULT.forecast("gefs"), payload, false), stored::countDown);
        }
        int files = payloads.equals(runs.get(0)) ? 2 : 3;
        ServiceClient.until(() -> stored.getCount() == 0 && held.get().held().size() == files);
      }
    }

    assertThat(eastwardDeparturesCmps(held.get())).containsExactly(0L, 12L, 24L, 36L);
  }

  @Test
  void netCdfMembersSentApartKeepTheirNumbers() {
    Forecast third = KnownSea.read(KnownSea.file().axis("realization", new double[] {2}));
    ForecastSet set =
        ForecastSet.empty(Interpolation.GP)
            .with("model", ensemble("realization time lat lon", 0.1, 0.3))
            .with("model", third);

    assertThat(eastwardDeparturesCmps(set)).containsExactly(0L, 20L, -10L);
  }
}
