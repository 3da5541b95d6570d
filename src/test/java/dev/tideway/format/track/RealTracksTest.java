package dev.tideway.format.track;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.geo.Velocity;
import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RealTracksTest {
  @ParameterizedTest
  @CsvSource({
    "argos_locations.csv, 1, 222, 217, 2015-09-09T18:01:29Z",
    "seals.csv, 5, 10, 10, 2022-03-21T18:00:08Z",
    "seaglider_p2720002.log, 1, 3, 3, 2026-02-03T19:33:27Z",
    "seaglider_sg005_dive.nc, 1, 3, 3, 2008-06-06T20:43:50Z",
    "seaglider_sg272_comm.log, 1, 4, 4, 2026-02-03T19:33:27Z",
    "slocum_bass.dba, 1, 5, 4, 2016-09-09T13:39:20.611Z",
    "slocum_unit_1033_dialog.log, 1, 1, 1, 2025-01-26T07:20:59Z",
    "drifters_kiel_bight.csv, 6, 12496, 12496, 2023-04-20T10:04:49Z",
    "glider_ru29_profiles.csv, 1, 259, 259, 2021-06-30T13:57:39Z",
    "kayak_brittany.gpx, 1, 8756, 8754, 2022-09-09T10:30:33Z",
    "sailboat_taiohae.nmea, 1, 1088, 891, 2010-11-03T19:04:00Z",
    "saildrone_sd1045.csv, 1, 25986, 25986, 2021-08-01T14:00:00Z"
  })
  void everyRowIsAccountedFor(String name, int vehicles, long rows, long fixes, Instant first)
      throws IOException {
    TrackSummary summary = TrackSummary.of(Prerequisites.realData("tracks/" + name));

    assertThat(summary.vehicles()).hasSize(vehicles);
    assertThat(summary.vehicles().get(0).first().time()).isEqualTo(first);
    assertThat(summary.vehicles().stream().mapToLong(TrackSummary.Vehicle::fixes).sum())
        .isEqualTo(fixes);
    assertThat(summary.report().rows()).isEqualTo(rows);
    assertThat(summary.report().skippedRows()).isEqualTo(rows - fixes);
    assertThat(summary.vehicles())
        .allSatisfy(
            vehicle ->
                assertThat(vehicle.outline())
                    .hasSizeLessThanOrEqualTo(20_001)
                    .startsWith(vehicle.first().position())
                    .endsWith(vehicle.last().position()));
  }

  @Test
  void aSeagliderGivesItsGpsFixesAndEachCurrentOnce() throws IOException {
    TrackSummary track = TrackSummary.of(Prerequisites.realData("tracks/seaglider_sg033_og1.nc"));
    TrackSummary.Vehicle glider = track.vehicles().get(0);

    assertThat(track.report().rows()).as("three for each of 19 dives").isEqualTo(57);
    assertThat(glider.fixesWithFlow()).as("dive 18 has none").isEqualTo(18);
    assertThat(glider.last().time()).isEqualTo("2010-09-07T02:58:00Z");
  }

  @Test
  void aSprayGliderGivesOneFixForEachDive() throws IOException {
    TrackSummary.Vehicle glider =
        TrackSummary.of(Prerequisites.realData("tracks/spray_sp028_og1.nc")).vehicles().get(0);

    assertThat(glider.id()).isEqualTo("sp028-20230202T1637");
    assertThat(glider.fixes()).isEqualTo(24).isEqualTo(glider.fixesWithFlow());
    assertThat(glider.first().time()).isEqualTo("2023-02-02T17:56:30Z");
    assertThat(glider.first().flow()).isEqualTo(new Velocity(0.0011, 0.0007));
  }
}
