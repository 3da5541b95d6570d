package dev.tideway.format.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.format.BadInputException;
import dev.tideway.format.mavlink.Packet;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.testing.Prerequisites;
import io.dronefleet.mavlink.ardupilotmega.Wind;
import io.dronefleet.mavlink.common.Attitude;
import io.dronefleet.mavlink.common.GlobalPositionInt;
import io.dronefleet.mavlink.common.Gps2Raw;
import io.dronefleet.mavlink.common.GpsRawInt;
import io.dronefleet.mavlink.common.HighLatency2;
import io.dronefleet.mavlink.common.SystemTime;
import io.dronefleet.mavlink.common.WindCov;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.util.EnumValue;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TlogSourceTest extends TrackFiles {
  private static final Instant BOOT = Instant.parse("2024-06-01T12:00:00Z");
  private static final int PLANE = 1;
  private static final int BOAT = 11;
  private static final int ARDUPILOT = 3;

  private final ByteArrayOutputStream log = new ByteArrayOutputStream();

  /** The ground station's clock is an hour ahead. */
  private Instant station = BOOT.plusSeconds(3600);

  private void write(Object... messages) {
    writeFrom(1, 1, messages);
  }

  private void writeFrom(int system, int component, Object... messages) {
    for (Object message : messages) {
      log.writeBytes(ByteBuffer.allocate(8).putLong(station.toEpochMilli() * 1000).array());
      log.writeBytes(new Packet(system, component, message).toBytes(0));
    }
  }

  private static Heartbeat heartbeat(int type, int autopilot, boolean armed) {
    return Heartbeat.builder()
        .type(EnumValue.create(type))
        .autopilot(EnumValue.create(autopilot))
        .baseMode(EnumValue.create(armed ? 0x80 : 0))
        .build();
  }

  private static SystemTime clock(Instant boot, long bootMs) {
    BigInteger micros = BigInteger.valueOf(boot.plusMillis(bootMs).toEpochMilli() * 1000);
    return SystemTime.builder().timeUnixUsec(micros).timeBootMs(bootMs).build();
  }

  private static GlobalPositionInt position(long bootMs, double lat) {
    int latE7 = (int) Math.round(lat * 1e7);
    return GlobalPositionInt.builder().timeBootMs(bootMs).lat(latE7).lon(-95_000_000).build();
  }

  private static GpsRawInt gps(int fixType) {
    return GpsRawInt.builder().fixType(EnumValue.create(fixType)).build();
  }

  private static Wind windFrom(float degrees, float speedMps) {
    return Wind.builder().direction(degrees).speed(speedMps).build();
  }

  private List<Fix> fixes() throws IOException {
    return read(log.toByteArray()).fixes();
  }

  private static void assertFlow(Fix fix, double eastMps, double northMps) {
    assertThat(fix.flow().minus(new Velocity(eastMps, northMps)).speedMps())
        .isCloseTo(0, within(1e-6));
  }

  @Test
  void aRealLogIsDatedByItsAutopilot() throws IOException {
    Read read = read(Prerequisites.realData("tracks/ardupilot_vtol.tlog"));

    assertThat(read.vehicles()).containsOnly("mav1").hasSizeBetween(200, 210);
    assertThat(read.fixes()).endsWith(fix("2018-08-08T14:09:13.877Z", -35.3609623, 149.16503));
    assertThat(read.fixes()).allMatch(fix -> fix.flow() == null, "its wind was never estimated");
    assertThat(read.skipped()).noneMatch(rows -> rows.contains("garbled"));
  }

  @Test
  void oneFixASecondIsKeptAndTheLast() throws IOException {
    write(heartbeat(PLANE, ARDUPILOT, true), clock(BOOT, 900));
    for (int ms = 1000; ms <= 2750; ms += 250) {
      write(position(ms, 40 + ms / 1e4), position(ms, 40 + ms / 1e4), position(ms - 250, 1));
    }

    assertThat(fixes())
        .containsExactly(
            fix("2024-06-01T12:00:01Z", 40.1, -9.5),
            fix("2024-06-01T12:00:02Z", 40.2, -9.5),
            fix("2024-06-01T12:00:02.750Z", 40.275, -9.5));
  }

  @Test
  void onlyAutopilotsAreVehicles() throws IOException {
    int[][] senders = { // system, component, type, autopilot
      {1, 1, PLANE, 3}, {2, 1, BOAT, 12}, {255, 190, 6, 8}, {3, 1, 5, 3}, {1, 154, 26, 8}
    };
    for (int[] from : senders) {
      writeFrom(from[0], from[1], heartbeat(from[2], from[3], true), clock(BOOT, 0));
      writeFrom(from[0], from[1], position(1000L * from[1], 40));
    }

    assertThat(read(log.toByteArray()).vehicles()).containsExactly("mav1", "mav2");
  }

  @Test
  void deadReckoningIsNoFix() throws IOException {
    write(heartbeat(PLANE, ARDUPILOT, true), clock(BOOT, 0), gps(1), position(1000, 41));
    write(gps(3), position(2000, 42), gps(1), position(3000, 43));
    write(Gps2Raw.builder().fixType(EnumValue.create(3)).build(), position(4000, 44));

    assertThat(fixes()).extracting(fix -> fix.position().lat()).containsExactly(42.0, 44.0);
    assertThat(read(log.toByteArray()).skipped()).containsExactly("2 marked void or bad");
  }

  @Test
  void theGroundStationsClockStandsInOnlyAfterAWait() throws IOException {
    write(heartbeat(PLANE, ARDUPILOT, true), clock(Instant.EPOCH, 0), position(1000, 41));
    assertThatThrownBy(this::fixes)
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("has not given the time of day");

    write(position(11_000, 42));

    assertThat(fixes()).containsExactly(fix("2024-06-01T13:00:00Z", 42, -9.5));
    assertThat(read(log.toByteArray()).report().notes())
        .anyMatch(note -> note.contains("the ground station's"));
  }

  @ParameterizedTest
  @CsvSource({"5, 2000", "600, 200000"})
  void aRestartedAutopilotIsNotDatedByItsOldBoot(int silenceS, long bootMs) throws IOException {
    write(heartbeat(PLANE, ARDUPILOT, true), clock(BOOT, 0), position(100_000, 41));
    station = station.plusSeconds(silenceS);
    Instant secondBoot = BOOT.plusSeconds(400);
    write(position(bootMs, 42), clock(secondBoot, bootMs), position(bootMs + 1000, 43));

    assertThat(fixes())
        .extracting(Fix::time)
        .containsExactly(BOOT.plusSeconds(100), secondBoot.plusMillis(bootMs + 1000));
  }

  @Test
  void theFlowIsTheMeanWindSinceTheLastFix() throws IOException {
    write(heartbeat(PLANE, ARDUPILOT, true), clock(BOOT, 0), windFrom(0, 9), position(1000, 41));
    write(windFrom(-90, 4), windFrom(0, 2), position(2000, 42));
    write(WindCov.builder().windX(3).windY(-5).build(), position(3000, 43));
    write(WindCov.builder().windX(Float.NaN).build(), windFrom(-180, 0), position(4000, 44));

    List<Fix> fixes = fixes();
    assertThat(fixes.get(0).flow()).isNull();
    assertFlow(fixes.get(1), 2, -1);
    assertFlow(fixes.get(2), -5, 3);
    assertThat(fixes.get(3).flow()).isNull();
  }

  @ParameterizedTest
  @CsvSource({"11, true", "1, false"})
  void windIsNoFlowForABoatOrAParkedPlane(int type, boolean armed) throws IOException {
    write(heartbeat(type, ARDUPILOT, armed), clock(BOOT, 0), position(1000, 41));
    write(windFrom(0, 9), position(2000, 42));

    assertThat(fixes()).extracting(Fix::flow).containsExactly(null, null);
  }

  @ParameterizedTest
  @CsvSource({"3, -6", "12, 6"})
  void eachFirmwareSummarisesTheWindInItsOwnSense(int autopilot, double eastMps)
      throws IOException {
    HighLatency2.Builder report =
        HighLatency2.builder()
            .type(EnumValue.create(PLANE))
            .autopilot(EnumValue.create(autopilot))
            .latitude(410_000_000)
            .windHeading(45)
            .windspeed(30);
    write(report.timestamp(5000).build());
    write(report.timestamp(9000).failureFlags(EnumValue.create(1)).build());

    assertThat(fixes()).extracting(Fix::time).containsExactly(station);
    assertFlow(fixes().get(0), eastMps, 0);
  }

  @Test
  void damageCostsAFewFixesAndChangesNone() throws IOException {
    write(heartbeat(PLANE, ARDUPILOT, true), clock(BOOT, 0));
    for (int second = 1; second <= 12; second++) {
      write(Attitude.builder().roll(second).build(), clock(BOOT, 1000L * second));
      write(position(1000L * second, 40 + second));
    }
    List<Fix> whole = fixes();
    Random random = new Random(1);
    for (int trial = 0; trial < 40; trial++) {
      byte[] bytes = log.toByteArray();
      bytes[60 + random.nextInt(bytes.length - 60)] ^= (byte) (1 + random.nextInt(255));
      byte[] cut = Arrays.copyOf(bytes, bytes.length - 3);

      assertThat(read(cut).fixes()).isSubsetOf(whole).hasSizeBetween(8, 11);
    }
  }

  @Test
  void noiseIsNoLog() throws IOException {
    byte[] noise = new byte[100_000];
    new Random(2).nextBytes(noise);
    write(heartbeat(PLANE, ARDUPILOT, true));
    log.writeBytes(noise);

    assertThat(TlogSource.of(Files.write(folder.resolve("noise"), log.toByteArray()))).isEmpty();
  }
}
