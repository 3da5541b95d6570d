package dev.tideway.format.track;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class GliderSourceTest extends TrackFiles {
  private static final String HOURS = "hours since 2024-03-02";
  private static final double FILL = GliderFile.FILL;

  @Test
  void anIoosProfileGivesTheFixOfItsCurrent() throws Exception {
    Path file =
        glider()
            .with("time", "n", HOURS, 1, 2, 3)
            .with("lat", "n", "", 50, 50, 50)
            .with("lon", "n", "", 5, 5, 5)
            .with("time_uv", "", HOURS, 2.5)
            .with("lat_uv", "", "", 51)
            .with("lon_uv", "", "", 6)
            .with("u", "", "m s-1", 0.25)
            .with("v", "", "m s-1", -0.5)
            .write();

    Read track = read(file);

    assertThat(track.vehicles()).containsExactly("g7");
    assertThat(track.fixes().get(0).waypoint())
        .isEqualTo(fix("2024-03-02T02:30:00Z", 51, 6).waypoint());
    assertThat(track.fixes().get(0).flow()).isEqualTo(new Velocity(0.25, -0.5));
  }

  @Test
  void sparseOceanGlidersCurrentsAreConvertedAndFlaggedOnesDropped() throws Exception {
    Path file =
        glider()
            .with("TIME", "n", HOURS, 1, 2, 3, 4)
            .with("LATITUDE", "n", "", 50, 51, 52, 53)
            .with("LATITUDE_QC", "n", "", 1, 1, 4, 1)
            .with("LONGITUDE", "n", "", 5, 5, 5, 5)
            .with("WATERCURRENTS_U", "n", "cm s-1", FILL, 25, 25, 900)
            .with("WATERCURRENTS_U_QC", "n", "", 9, 1, 1, 4)
            .with("WATERCURRENTS_V", "n", "cm s-1", FILL, -50, -50, 900)
            .write();

    Read track = read(file);

    assertThat(track.fixes()).extracting(fix -> fix.position().lat()).containsExactly(51.0, 53.0);
    assertThat(track.fixes()).extracting(Fix::flow).containsExactly(new Velocity(0.25, -0.5), null);
    assertThat(track.skipped()).containsExactly("1 marked void or bad");
  }

  @Test
  void withoutCurrentsGpsFixesComeBeforeDeadReckoning() throws Exception {
    Path file =
        glider()
            .with("TIME", "n", HOURS, 1, 2)
            .with("LATITUDE", "n", "", 50, 50)
            .with("LONGITUDE", "n", "", 5, 5)
            .with("TIME_GPS", "n", HOURS, FILL, 2)
            .with("LATITUDE_GPS", "n", "", FILL, 51)
            .with("LONGITUDE_GPS", "n", "", FILL, 6)
            .write();

    assertThat(read(file).fixes()).containsExactly(fix("2024-03-02T02:00:00Z", 51, 6));
  }

  @Test
  void aForecastIsNotATrack() throws Exception {
    Path file =
        glider()
            .with("time", "time", HOURS, 1, 2)
            .with("lat", "lat", "", 50, 51)
            .with("lon", "lon", "", 5, 6)
            .write();

    assertThat(TrackReader.recognises(file)).isFalse();
  }

  @Test
  void aCurrentThatIsRepeatedOverADiveGoesToTheGpsFixThatEndsIt() throws Exception {
    Path file =
        glider()
            .with("TIME", "n", HOURS, 1, 2, 3, 4, 5, 6, 7, 8)
            .with("LATITUDE", "n", "", 40, 40, 40, 40, 40, 40, 40, 40)
            .with("LONGITUDE", "n", "", 5, 5, 5, 5, 5, 5, 5, 5)
            .with("LATITUDE_GPS", "n", "", 50, FILL, FILL, 51, 52, FILL, 53, FILL)
            .with("LONGITUDE_GPS", "n", "", 5, FILL, FILL, 5, 5, FILL, 5, FILL)
            .with("DAVG_CURR_EAST", "n", "m/s", FILL, 0.1, 0.1, FILL, 0.2, 0.2, 0.2, 0.3)
            .with("DAVG_CURR_NORTH", "n", "m/s", FILL, 0, 0, FILL, 0, 0, 0, 0)
            .write();

    Read track = read(file);

    assertThat(track.fixes())
        .extracting(fix -> fix.position().lat())
        .containsExactly(50.0, 51.0, 52.0, 53.0);
    assertThat(track.fixes())
        .extracting(Fix::flow)
        .containsExactly(null, new Velocity(0.1, 0), null, new Velocity(0.2, 0));
    assertThat(track.report().notes()).last().asString().contains("left out").endsWith(": 1");
  }

  @Test
  void aCurrentThatIsWorkedOutJustAfterAFixIsNotHeldOverToTheNextDive() throws Exception {
    Path file =
        glider()
            .with("TIME", "n", HOURS, 1, 1.01, 4)
            .with("LATITUDE", "n", "", 50, 50, 51)
            .with("LONGITUDE", "n", "", 5, 5, 5)
            .with("LATITUDE_GPS", "n", "", 50, FILL, 51)
            .with("LONGITUDE_GPS", "n", "", 5, FILL, 5)
            .with("WATERCURRENTS_U", "n", "m/s", FILL, 0.1, FILL)
            .with("WATERCURRENTS_V", "n", "m/s", FILL, 0, FILL)
            .write();

    assertThat(read(file).fixes())
        .extracting(Fix::flow)
        .containsExactly(new Velocity(0.1, 0), null);
  }

  @Test
  void aSeaglidersMissionGivesTheEndOfEachDive() throws Exception {
    Path file =
        glider()
            .with("end_time", "dive", HOURS, 1, 2)
            .with("end_latitude", "dive", "", 50, 51)
            .with("end_longitude", "dive", "", 5, 5)
            .with("depth_avg_curr_east", "dive", "m/s", FILL, 0.1)
            .with("depth_avg_curr_north", "dive", "m/s", FILL, 0.2)
            .write();

    assertThat(read(file).fixes())
        .extracting(Fix::flow)
        .containsExactly(null, new Velocity(0.1, 0.2));
  }

  @Test
  void aCurrentThatIsNotKeptIsSaid() throws Exception {
    Path file =
        glider()
            .with("time", "n", HOURS, 1)
            .with("lat", "n", "", 50)
            .with("lon", "n", "", 5)
            .with("surface_curr_east", "n", "m/s", 0.1)
            .write();

    assertThat(read(file).report().notes())
        .last()
        .asString()
        .startsWith("no current is kept from surface_curr_east");
  }

  private GliderFile glider() throws IOException {
    return new GliderFile(folder.resolve("glider"));
  }
}
