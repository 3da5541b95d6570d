package dev.tideway.format.track;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Tables as Argos, tags' makers and gliders' tools write them. */
class CsvKindsTest extends TrackFiles {
  private static final String WILDLIFE_COMPUTERS =
      """
      DeployID,Ptt,Instr,Date,Type,Quality,Latitude,Longitude,Error radius,Error Semi-major axis
      P1,1439,UT,18:01:29 09-Sep-2015,Argos,B,53.6,-166.5,4000,9000
      P1,1439,UT,18:01:29 09-Sep-2015,Argos,1,53.7,-166.5,678,1893
      P1,1439,UT,19:01:29 09-Sep-2015,Argos,Z,58.7,-160.5,,
      P1,1439,UT,20:01:29 09-Sep-2015,Argos,B,53.8,-166.5,,
      P1,1439,UT,21:01:29 09-Sep-2015,FastGPS,7,53.9,-166.5,,
      """;

  private static String twoVehicles(String heading) {
    StringBuilder text = new StringBuilder(heading + ",time,lat,lon\n");
    for (int hour = 10; hour < 16; hour++) {
      text.append("T%d,2024-06-01T%d:00Z,5%1$d.%2$d,5\n".formatted(hour % 2, hour));
    }
    return text.toString();
  }

  @Test
  void anArgosLocationHasItsErrorRadiusOrThatOfItsClass() throws IOException {
    Read track = read(WILDLIFE_COMPUTERS);

    assertThat(track.vehicles()).containsOnly("1439");
    assertThat(track.fixes().get(0).time()).isEqualTo("2015-09-09T18:01:29Z");
    assertThat(track.fixes()).extracting(Fix::accuracyM).containsExactly(678.0, 10_000.0, 0.0);
    assertThat(track.skipped()).containsExactly("1 marked void or bad", "1 repeats a time");
  }

  @Test
  void aRowThatIsCutInItsErrorRadiusIsSkipped() throws IOException {
    Read track = read(WILDLIFE_COMPUTERS.substring(0, WILDLIFE_COMPUTERS.indexOf("78,1893")));

    assertThat(track.fixes()).extracting(Fix::accuracyM).containsExactly(4000.0);
  }

  @Test
  void accuracySurvivesSortingThroughFiles() throws IOException {
    Path file = Files.writeString(folder.resolve("argos"), WILDLIFE_COMPUTERS);
    List<TrackFix> spilled = new ArrayList<>();
    try (OrderedFixes fixes = TrackReader.inTimeOrder(file, 1)) {
      fixes.forEachRemaining(spilled::add);
    }

    assertThat(spilled).isEqualTo(read(file).all());
  }

  @Test
  void ofTwoArgosSolutionsTheChosenOneIsTakenOrElseTheFirst() throws IOException {
    String text =
        """
        Platform ID No.;Latitude;Longitude;Loc. quality;Loc. date;Msg Date;Long. 1;Lat. sol. 1;Long. 2;Lat. sol. 2
        77;51;350;3;2024/06/01 12:00:00;2024/06/01 11:58:00;5;50;350;51
        77;51;350;3;2024/06/01 12:00:00;2024/06/01 12:03:00;5;50;350;51
        """;
    Read chosen = read(text);
    Read first = read(text.replace("Latitude;Longitude;", "").replace("77;51;350;", "77;"));

    assertThat(chosen.vehicles()).containsExactly("77");
    assertThat(chosen.fixes().get(0).waypoint())
        .isEqualTo(fix("2024-06-01T12:00:00Z", 51, -10).waypoint());
    assertThat(first.fixes().get(0).waypoint())
        .isEqualTo(fix("2024-06-01T12:00:00Z", 50, 5).waypoint());
    assertThat(first.fixes().get(0).accuracyM()).isEqualTo(250);
  }

  @Test
  void theQualityOfAGpsFixIsNoArgosClass() throws IOException {
    assertThat(read("time,lat,lon,quality\n2024-06-01T12:00Z,50,5,1\n").fixes())
        .containsExactly(fix("2024-06-01T12:00:00Z", 50, 5));
  }

  @ParameterizedTest
  @ValueSource(strings = {"Instrument", "tag", "individual-local-identifier"})
  void whatIsTrackedNamesTheVehicle(String heading) throws IOException {
    assertThat(read(twoVehicles(heading)).vehicles()).containsOnly("T0", "T1");
  }

  @Test
  void anUnknownColumnThatTellsVehiclesApartIsPointedOut() throws IOException {
    String several = twoVehicles("Robbe");

    assertThat(read(several).report().notes()).anyMatch(note -> note.contains("\"Robbe\""));
    assertThat(read(several.replace(",51.", ",50.")).report().notes())
        .noneMatch(note -> note.contains("Robbe"));
  }

  @Test
  void aNameInTwoUnicodeFormsIsOneVehicle() throws IOException {
    Read track =
        read(
            """
            vehicle,time,lat,lon
            \u00C5se,2024-06-01T12:00Z,50,5
            A\u030Ase,2024-06-01T13:00Z,50,5
            ,2024-06-01T14:00Z,50,5
            """);

    assertThat(track.vehicles()).hasSize(3).containsOnly("\u00C5se");
  }

  @ParameterizedTest
  @ValueSource(strings = {"-", "--", "[-]", "\u2013", "n/a"})
  void aPlaceholderForAUnitIsNoUnit(String unit) throws IOException {
    Read track =
        read("time,lat,lon,u,v\n_,_,_,_,_\n2024-06-01T12:00Z,50,5,0.1,0.2\n".replace("_", unit));

    assertThat(track.fixes()).extracting(Fix::flow).containsExactly(new Velocity(0.1, 0.2));
  }

  @Test
  void aSlocumsOwnCurrentIsTurnedToTrueNorth() throws IOException {
    Read track = read("time,lat,lon,m_water_vx,m_water_vy\n2025-01-01T00:00Z,-80,240,0,0.2\n");

    assertThat(requireNonNull(track.fixes().get(0).flow()).headingDeg())
        .isCloseTo(68.78, within(0.01));
  }

  @Test
  void aSlocumsVariationIsInTheUnitOfItsColumn() throws IOException {
    String text =
        "time,lat,lon,m_water_vx,m_water_vy,m_gps_mag_var (%s)\n2025-01-01T00:00Z,50,5,0,0.2,%s\n";

    for (String file :
        List.of(text.formatted("degrees", "-2"), text.formatted("rad", "-0.034907"))) {
      assertThat(requireNonNull(read(file).fixes().get(0).flow()).headingDeg())
          .isCloseTo(2, within(0.01));
    }
  }

  @Test
  void aLastRowThatIsCutInItsNameOrItsFlowIsNoFix() throws IOException {
    String text =
        "time,lat,lon,vehicle,u,v,volts\n2025-01-01T00:00Z,50,5,ru29,0.1,0.25,12\n2025-01-01T01:00Z,50,5,";

    assertThat(read(text + "ru2").fixes()).hasSize(1);
    assertThat(read(text + "ru29,0.1,0.2").fixes()).hasSize(1);
    assertThat(read(text + "ru29,0.1,0.25,1").fixes()).hasSize(2);
  }

  @Test
  void aWholeColumnTellsHoursFromEpochSeconds() throws IOException {
    String text = "time,lat,lon\n2024060112,50,5\n2024060118,50,5\n";

    assertThat(read(text).fixes().get(0).time()).isEqualTo("2024-06-01T12:00:00Z");
    assertThat(read(text.replace("time", "time (UTC+2)")).fixes().get(0).time())
        .isEqualTo("2024-06-01T10:00:00Z");
    assertThat(read(text.replace("118", "172")).fixes().get(0).time())
        .isEqualTo("2034-02-20T14:55:12Z");
    assertThat(read(text.replace("time", "epoch")).fixes().get(0).time())
        .isEqualTo("2034-02-20T14:55:12Z");
  }

  @Test
  void aClockBeforeItsDateFollowsTheFilesOrderAndZone() throws IOException {
    Read track = read("time (UTC+2),lat,lon\n12:00 01-06-2024,50,5\n12:00 13-06-2024,50,5\n");

    assertThat(track.fixes().get(0).time()).isEqualTo("2024-06-01T10:00:00Z");
  }
}
