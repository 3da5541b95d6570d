package dev.tideway.learn;

import static dev.tideway.learn.MisforecastSea.HOME;
import static dev.tideway.learn.MisforecastSea.MISSION;
import static dev.tideway.learn.MisforecastSea.STILL_FORECAST;
import static dev.tideway.learn.MisforecastSea.T0;
import static dev.tideway.learn.MisforecastSea.correction;
import static dev.tideway.learn.MisforecastSea.east;
import static dev.tideway.learn.MisforecastSea.hour;
import static dev.tideway.learn.MisforecastSea.measured;
import static dev.tideway.learn.MisforecastSea.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.util.Arrays;
import java.util.Random;
import java.util.function.Consumer;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class StorageTest {
  private static final Measurement MEASUREMENT = measured(HOME, 1, new Velocity(0.1, -0.2));

  @Property(tries = 5, seed = "1")
  void aRestoredFleetLearnsOnExactlyAsOneThatNeverStopped(@ForAll long seed) {
    Random random = new Random(seed);
    Learning running = Learning.EMPTY;
    Learning restored = Learning.EMPTY;
    for (int k = 0; k < 30; k++) {
      double km = 500 * random.nextInt(2) + random.nextDouble(50);
      Measurement measurement = measured(east(km), 1 + k / 10.0, noise(random, 0.1));
      running = running.with(measurement, STILL_FORECAST);
      restored = restored.with(Measurement.fromBytes(measurement.toBytes()), STILL_FORECAST);
      restored = k % 9 == 0 ? Learning.fromBytes(restored.toBytes()) : restored;

      assertThat(correction(restored).at(east(20), hour(5)))
          .isEqualTo(correction(running).at(east(20), hour(5)));
    }
    assertThat(restored.toBytes()).isEqualTo(running.toBytes());
  }

  @Test
  void aLaterVersionIsRefusedByName() {
    byte[] bytes = MEASUREMENT.toBytes();
    bytes[0] = 2;

    assertThatIllegalArgumentException()
        .isThrownBy(() -> Measurement.fromBytes(bytes))
        .withMessageContaining("version 2");
  }

  @Test
  void damagedBytesGiveAValueOrAClearError() {
    Logbook logbook = Logbook.EMPTY.next(new Fix(T0, HOME), MISSION, STILL_FORECAST).logbook();
    Fix fix = new Fix(hour(1), east(1), new Velocity(0.1, 0), null);
    Learning learning =
        Learning.EMPTY
            .with(MEASUREMENT, STILL_FORECAST)
            .with(measured(east(20), 2, Velocity.ZERO), STILL_FORECAST);

    mutate(MEASUREMENT.toBytes(), Measurement::fromBytes);
    mutate(logbook.next(fix, MISSION, STILL_FORECAST).logbook().toBytes(), Logbook::fromBytes);
    mutate(learning.toBytes(), Learning::fromBytes);
  }

  private static void mutate(byte[] good, Consumer<byte[]> reader) {
    Random random = new Random(2);
    for (int k = 0; k < 200; k++) {
      byte[] cut = Arrays.copyOf(good, random.nextInt(good.length));
      assertThatIllegalArgumentException().isThrownBy(() -> reader.accept(cut));

      byte[] changed = good.clone();
      changed[random.nextInt(good.length)] = (byte) random.nextInt();
      Throwable thrown = catchThrowable(() -> reader.accept(changed));
      if (thrown != null) {
        assertThat(thrown).isInstanceOf(IllegalArgumentException.class);
      }
    }
  }
}
