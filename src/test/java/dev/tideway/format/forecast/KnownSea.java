package dev.tideway.format.forecast;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A known flow, files of it, and checks that it was read back. */
final class KnownSea {
  static final Instant START = Instant.parse("2024-01-01T00:00:00Z");
  static final double[] HOURS = {0, 3, 9};
  static final double[] LONS = steps(-10, 0.5, 8);
  static final double[] LATS = steps(40, 0.5, 7);
  static final String SINCE_START = "hours since 2024-01-01";

  private KnownSea() {}

  static double[] steps(double first, double step, int count) {
    return IntStream.range(0, count).mapToDouble(k -> first + k * step).toArray();
  }

  static Velocity flow(double lat, double lon, double hours) {
    return new Velocity(
        0.3 + 0.2 * Math.sin(Math.toRadians(8 * lon)) + 0.01 * hours,
        -0.2 + 0.3 * Math.cos(Math.toRadians(9 * lat)));
  }

  /** A lon/lat file of uo and vo, whose node in column 2 and row 1 is land. */
  static NcFile file(double[] lons, double[] lats, String dimensions) {
    NcFile file =
        new NcFile()
            .axis("time", HOURS, "units", SINCE_START)
            .axis("lat", lats, "units", "degrees_north")
            .axis("lon", lons, "units", "degrees_east");
    return file.variable(
            "uo", NcFile.Type.FLOAT, dimensions, values(lons, lats, true), "units", "m/s")
        .variable("vo", NcFile.Type.FLOAT, dimensions, values(lons, lats, false), "units", "m/s");
  }

  static NcFile file() {
    return file(LONS, LATS, "time lat lon");
  }

  /** The usual file with other variables: each value is changed, NaN on land included. */
  static NcFile file(
      String east,
      String north,
      NcFile.Type type,
      DoubleUnaryOperator change,
      Object... attributes) {
    return file()
        .without("uo", "vo")
        .variable(
            east,
            type,
            "time lat lon",
            at -> change.applyAsDouble(values(LONS, LATS, true).at(at)),
            attributes)
        .variable(
            north,
            type,
            "time lat lon",
            at -> change.applyAsDouble(values(LONS, LATS, false).at(at)),
            attributes);
  }

  static NcFile.Values values(double[] lons, double[] lats, boolean east) {
    return at -> {
      int i = at.applyAsInt("lon");
      int j = at.applyAsInt("lat");
      Velocity flow = flow(lats[j], lons[i], HOURS[at.applyAsInt("time")]);
      return i == 2 && j == 1 ? Double.NaN : east ? flow.eastMps() : flow.northMps();
    };
  }

  static Forecast read(NcFile file) {
    return new ForecastReader().read(file.bytes());
  }

  static Optional<Velocity> at(Forecast forecast, FlowQuery query, Position place, double hours) {
    return ForecastReader.merge(List.of(forecast), Interpolation.LINEAR)
        .valueAt(query, place, START.plusSeconds(Math.round(3600 * hours)));
  }

  static Optional<Velocity> at(Forecast forecast, double lat, double lon, double hours) {
    return at(forecast, FlowQuery.SURFACE, new Position(lat, lon), hours);
  }

  static void assertClose(Optional<Velocity> got, Velocity wanted) {
    assertThat(got)
        .hasValueSatisfying(
            flow ->
                assertThat(flow.minus(wanted).speedMps())
                    .as("%s, not %s", flow, wanted)
                    .isLessThan(0.005));
  }

  static void assertIsTheSea(Forecast forecast) {
    assertIsTheSea(forecast, LONS, LATS);
  }

  static void assertIsTheSea(Forecast forecast, double[] lons, double[] lats) {
    ForecastSet set = ForecastReader.merge(List.of(forecast), Interpolation.LINEAR);
    for (int k = 0; k < lons.length * lats.length; k++) {
      int i = k % lons.length;
      int j = k / lons.length;
      double hours = HOURS[k % HOURS.length];
      Optional<Velocity> got =
          set.valueAt(
              FlowQuery.SURFACE,
              new Position(lats[j], lons[i]),
              START.plusSeconds((long) (3600 * hours)));
      if (i == 2 && j == 1) {
        assertThat(got).as("land").isEmpty();
      } else {
        assertClose(got, flow(lats[j], lons[i], hours));
      }
    }
  }

  static void assertRefused(byte[] payload, String... words) {
    assertThatThrownBy(() -> new ForecastReader().read(payload))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(words);
  }

  /** Runs an installed program to its end, and gives what it printed. */
  static String run(String program, Object... arguments) throws IOException, InterruptedException {
    List<String> command =
        Stream.concat(Stream.of(Prerequisites.program(program)), Stream.of(arguments))
            .map(Object::toString)
            .toList();
    Process process = new ProcessBuilder(command).redirectErrorStream(true).start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertThat(process.waitFor()).as(output).isZero();
    return output;
  }
}
