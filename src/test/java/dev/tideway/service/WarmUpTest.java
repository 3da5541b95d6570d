package dev.tideway.service;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Strait;
import dev.tideway.model.Fix;
import java.util.List;
import org.junit.jupiter.api.Test;

class WarmUpTest {
  private static final RunSettings SETTINGS = RunSettings.of(Strait.SETTINGS);
  private static final Event FORECAST =
      SETTINGS.codec().read(ServiceClient.forecast(0.1)).orElseThrow();

  private final Lockstep real = new Lockstep(Strait.SETTINGS);
  private final WarmUp warmUp = new WarmUp(SETTINGS, 2);

  @Test
  void withoutAForecastItPlansInASeaOfItsOwn() {
    assertThat(warmUp.inMadeUpSea()).isEqualTo(2);
  }

  @Test
  void withOneItPlansInThat() throws InterruptedException {
    real.accept(FORECAST).forEach(warmUp::observe);

    assertThat(warmUp.inMadeUpSea()).isZero();
    assertThat(warmUp.inRealSea()).isEqualTo(2);
  }

  @Test
  void aRealPlanEndsIt() throws InterruptedException {
    List.of(
            FORECAST,
            new Event.NewMission("g", Strait.missionTo(Strait.at(6, 0))),
            new Event.NewFix("g", new Fix(Strait.T0, Strait.at(0, 0))))
        .forEach(event -> real.accept(event).forEach(warmUp::observe));

    assertThat(warmUp.inMadeUpSea() + warmUp.inRealSea()).isZero();
  }
}
