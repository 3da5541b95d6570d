package dev.tideway.format.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvSourceTest extends TrackFiles {
  private static final List<Fix> FIXES =
      List.of(fix("2024-03-02T09:00:00Z", 54.5, -10.25), fix("2024-03-13T12:30:00Z", 54.75, -10.5));
  private static final String ROWS =
      "2024-03-02T09:00:00Z,54.5,-10.25\n2024-03-13T12:30:00Z,54.75,-10.5\n";

  static Stream<String> sameTrack() {
    return Stream.of(
        "time,lat,lon\n" + ROWS,
        "time,latitude,longitude\nUTC,degrees_north,degrees_east\n" + ROWS,
        "time (UTC),latitude (degrees_north),longitude (degrees_east)\n" + ROWS,
        "Cruise \"7, time, lat, lon\n\nColumns: time, lat, lon\nTime,GPS_Lat,GPS_Lon\n,,\n" + ROWS,
        "# time,lat,lon\n" + ROWS,
        ("time,lat,lon\n" + ROWS).replace('\n', '\r'),
        ("time,lat,lon\n" + ROWS).replace(',', '\t'),
        ("time,lat,lon\n" + ROWS).replace(",", " | "),
        ("time,lat,lon\n" + ROWS).replace(",", "   "),
        "sep=;\nZeit;Breite;Länge\n02.03.2024 09:00;54,5;-10,25\n13.03.2024 12:30;54,75;-10,5",
        "date,time,lat,lon\n3/2/2024,9:00 AM,54.5,-10.25\n3/13/2024,12:30 PM,54.75,-10.5",
        "date,time,lat,lon\n20240302,90000,54.5,-10.25\n20240313,123000,54.75,-10.5",
        "lon,lat,timestamp\n349.5,54.75,1710333000000\n349.75,54.5,1709370000000",
        "year,month,day,hour,minute,lat,lon\n2024,3,2,9,0,54.5,-10.25\n2024,3,13,12,30,54.75,-10.5",
        "time (UTC+2),lat,lon (°W)\n2024-03-02 11:00,54.5,10.25\n2024-03-13 14:30,54.75,10.5",
        "year,month,day,hour,minutes,lat,lon\n2024,3,2,9,0,54.5,-10.25\n2024,3,13,12,30,54.75,-10.5",
        "year,month,day,hh (UTC+1),mm,ss,lat,lon\n2024,3,2,10,0,0,54.5,-10.25\n2024,3,13,13,30,0,54.75,-10.5",
        "date,hour,min,lat,lon\n2024-03-02,9,0,54.5,-10.25\n2024-03-13,12,30,54.75,-10.5",
        "date,hour,lat,lon\n2024-03-02 09:00,9,54.5,-10.25\n2024-03-13 12:30,12,54.75,-10.5",
        "time,lat,N/S,lon,E/W\n1709370000,54.5,N,10.25,W\n1710333000,54.75,N,10.5,W",
        "time,lat,lon\n1709370000,54°30'N,10°15'W\n1710333000,54°45'N,10°30'W",
        "time,lat,lon\nhours since 2024-03-02,deg,deg\n9,54.5,-10.25\n276.5,54.75,-10.5",
        "note,time,lat,lat_qc,lon\n\"a,\nb\",1709370000,54.5,1,-10.25\n,1710333000,54.75,1,-10.5");
  }

  @ParameterizedTest
  @MethodSource("sameTrack")
  void everySpellingGivesTheSameFixes(String text) throws IOException {
    Read track = read(text);

    assertThat(track.fixes()).isEqualTo(FIXES);
    assertThat(track.skipped()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "time (UTC + 2), 2024-03-02 11:00",
    "time (UTC\u22123), 2024-03-02 06:00",
    "time (GMT+5.5), 2024-03-02 14:30",
    "time (GMT+0545), 2024-03-02 14:45",
    "time (-03:30), 2024-03-02 05:30",
    "time (UTC+2), 20240302110000",
    "time (hours since 2024-03-02 -0600), 3",
    "time (UTC+2), 1709370000",
    "time (UTC+2), 1709370000000",
    "time (UTC+2), 2024-03-02T09:00Z",
    "time UTC+3 (days since 1899-12-30), 45353.5",
    "time (hours since 2024-03-02 00:00 +02:00), 11"
  })
  void aHeadingsOffsetMovesAClockButNotAnInstant(String heading, String time) throws IOException {
    assertThat(read(heading + ",lat,lon\n" + time + ",54.5,-10.25\n").fixes())
        .containsExactly(FIXES.get(0));
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1252"})
  void namesSurviveAnyEncoding(String encoding) throws IOException {
    String text = "glider,time,lat,lon\r\nMöwe,1709370000,54.5,-10.25\r\n";

    assertThat(read(text.getBytes(Charset.forName(encoding))).vehicles()).containsExactly("Möwe");
  }

  static Stream<Arguments> unclear() {
    return Stream.of(
        Arguments.of("time,lat,lon\n01/01/2024,1,2\n01/02/2024,1,2", "day or the month first"),
        Arguments.of("time,lat,lon\n13/02/2024,1,2\n02/14/2024,1,2", "and some the month"),
        Arguments.of("time,lat,lon\n45353.375,1,2", "days since 1899-12-30"),
        Arguments.of("time,lat,lon\n1.70937E+09,1,2", "rounded"),
        Arguments.of("time (CET),lat,lon\n2024-03-02 10:00,1,2", "are local"),
        Arguments.of("LocalTime,lat,lon\n2024-03-02 10:00,1,2", "are local"),
        Arguments.of("time (KST),lat,lon\n20240302100000,1,2", "are local"),
        Arguments.of("time,lat,lon\n2024-03-02T10:00[Europe/Paris],1,2", "needs its offset"),
        Arguments.of("time (UTC+25),lat,lon\n2024-03-02 10:00,1,2", "not the offset"),
        Arguments.of("time,lat (rad),lon (rad)\n1709370000,1,2", "not in degrees"),
        Arguments.of("time,ship_lat,rov_lat,lon\n1709370000,1,2,3", "could each be the latitude"),
        Arguments.of("time,lat,lon\n1709370000,54,5,10,25", "more fields"),
        Arguments.of("when,lat,lon\n1709370000,1,2", "no time column among \"when\""),
        Arguments.of("time,lat,lon\n" + ROWS + "time,lon,lat\n" + ROWS, "line 4 starts a second"),
        Arguments.of("time,lat,lon\n1709370000,\"1,2\n" + ROWS, "quotes"),
        Arguments.of("time,lat,lon\n", "holds no fixes"),
        Arguments.of("time,lat,lon\n" + ROWS + "x".repeat(2_000_000), "1048576 characters"));
  }

  @ParameterizedTest(name = "{1}")
  @MethodSource("unclear")
  void whatIsUnclearIsRefusedWithItsCause(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void everyRowIsAFixOrIsCounted() throws IOException {
    Read track =
        read(
            """
            Trial 3
            time,lat,lon,depth
            1709370000,54.5,-10.25,3
            1709370000,54.6,-10.25,3
            soon,54.5,-10.25,3
            1709370001,NaN,NaN,3
            1709370002,0,0,3
            1709370003,54.5,-999,3
            1710333000,54.75,-10.5,3
            1710333060,54.75,-1\
            """);

    assertThat(track.fixes()).isEqualTo(FIXES);
    assertThat(track.report().rows()).isEqualTo(8);
    assertThat(track.skipped())
        .containsExactly(
            "1 garbled", "1 no usable time", "3 no usable position", "1 repeats a time");
    assertThat(track.report().skipped().get(1).example()).startsWith("row 5: \"soon\"");
  }

  @Test
  void aNumberNamesVehiclesOnlyIfItDoesNotCountRowsOrDives() throws IOException {
    String rows = "\n7,1709370000,1,2\n7,1709370009,1,2\n8,1709370005,1,2\n8,1709370006,1,2";

    assertThat(read("B_number,time,lat,lon" + rows).vehicles()).containsExactly("7", "8", "8", "7");
    assertThat(read("dive_number,time,lat,lon" + rows).vehicles()).containsOnly("track");
    assertThat(read("id,time,lat,lon\n1,1709370000,1,2\n2,1709370001,1,2").vehicles())
        .containsOnly("track");
  }

  @Test
  void flowAndMotionAreReadInTheirUnits() throws IOException {
    Read track =
        read(
            """
            time,lat,lon,u (cm/s),v (cm/s),headingDeg,speedMps
            1709370000,1,2,50,-25,90,0.3
            1709370001,1,2,NaN,NaN,,
            """);

    assertThat(track.fixes()).extracting(Fix::flow).containsExactly(new Velocity(0.5, -0.25), null);
    assertThat(track.fixes()).extracting(Fix::motion).containsExactly(new Action(90, 0.3), null);
  }
}
