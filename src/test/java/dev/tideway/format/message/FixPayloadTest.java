package dev.tideway.format.message;

import static dev.tideway.format.message.Samples.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.testing.Schemas;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.LongRange;
import net.jqwik.api.constraints.Scale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FixPayloadTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "{\"time\": \"2020-11-01T15:00:00Z\", \"lat\": 22.5, \"lon\": -96.25, \"price\": \"$5\"}",
        "{\"timestamp\": 1604242800000, \"latitude\": \"22.5\", \"longitude\": 263.75}",
        "{\"time\": 1604242800, \"timestamp\": 7, \"lat\": 22.5, \"lon\": -96.25, \"headingDeg\": 9}",
        "{\"_type\":\"location\",\"tid\":\"g1\",\"lat\":22.5,\"lon\":-96.25,\"tst\":1604242800,\"cog\":9,\"vel\":4}",
        "$GPRMC,150000,A,2230.000,N,09615.000,W,0.5,210,011120,,\r\n",
        "$GPGSV,1,1,00\n$GNRMC,150000.00,A,2230.0,N,09615.0,W,,,011120,,,A\n$GPVTG,,T\n"
      })
  void everyFormGivesTheSameFix(String payload) {
    assertThat(FixPayload.read(bytes(payload)))
        .isEqualTo(new Fix(Instant.parse("2020-11-01T15:00:00Z"), new Position(22.5, -96.25)));
  }

  @Test
  void measurementsArrive() {
    Fix fix = FixPayload.read(bytes(Samples.FULL_FIX));

    assertThat(fix.flow()).isEqualTo(new Velocity(0.1, -0.05));
    assertThat(fix.motion()).isEqualTo(new Action(90, 0.5));
    assertThat(Schemas.faults("fix", FixPayload.write(fix))).isEmpty();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      value = {
        "{time: 1717210800, lat: 0, lon: 0}                                      | 0, 0",
        "{time: 1717210800, lat: 43, lon: -9, accuracyM: 5000}                   | accuracy of 5000 m",
        "{_type: 'location', tst: 1717210800, lat: 43, lon: -9, acc: 5000}       | accuracy of 5000 m",
        "$GPRMC,030000,A,4300.720,N,00944.460,W,,,010624,,,S                     | simulator",
        "$GPRMC,030000,A,4300.720,N,00944.460,W,,,010624,,,M                     | manual",
      })
  void aPositionOfNoUseIsRefused(String payload, String cause) {
    assertThatThrownBy(() -> FixPayload.readReport(payload.getBytes(StandardCharsets.UTF_8)))
        .hasMessageContaining(cause);
  }

  @Test
  void accuracyAndTheCountOfGoalsAreRead() {
    String payload =
        "{time: 1717210800, lat: 0, lon: -9, accuracy_m: 30, acc: 9000, goalsReached: 0}";
    Fix fix = FixPayload.readReport(payload.getBytes(StandardCharsets.UTF_8));

    assertThat(fix).returns(30.0, Fix::accuracyM).returns(0, Fix::goalsReached);
    assertThat(FixPayload.read(FixPayload.write(fix))).isEqualTo(fix);
  }

  @Property(tries = 200, seed = "1")
  void aWrittenFixReadsBackEqual(
      @ForAll @DoubleRange(min = -90, max = 90) @Scale(15) double value,
      @ForAll @LongRange(min = 0, max = 4_000_000_000_000_000_000L) long nanos) {
    Fix fix =
        new Fix(
            Instant.EPOCH.plusNanos(nanos),
            new Position(value, 7 * value),
            new Velocity(-value, value / 3),
            new Action(value, Math.abs(value)));

    assertThat(FixPayload.read(FixPayload.write(fix))).isEqualTo(fix);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {lat: 1, lon: 2}                                             | time is missing
          {time: 0, lat: 95, lon: 2}                                   | lat is 95.0
          {time: 0, lat: 1, lon: 2, flow: {eastMps: 1}}                | flow.northMps is missing
          {time: 0, lat: 1, lon: 2, flow: {eastMps: -999, northMps: 0}} | flow.eastMps is -999
          {_type: "waypoint", tst: 0, lat: 1, lon: 2}                  | no other OwnTracks message
          $GPRMC,150000,V,,,,,,,011120,,                               | marked void
          $GPGGA,150000,2230.0,N,09615.0,W,1,08                        | send RMC
          """)
  void aRefusalNamesTheCause(String payload, String cause) {
    assertThatThrownBy(() -> FixPayload.read(bytes(payload)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
