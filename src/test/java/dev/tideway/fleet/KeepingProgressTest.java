package dev.tideway.fleet;

import static dev.tideway.fleet.Strait.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.model.Hold;
import dev.tideway.model.Keeping;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.TimeWindow;
import dev.tideway.model.Transect;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class KeepingProgressTest {
  private static final Position[] SQUARE = {at(0, 0), at(8, 0), at(8, 8), at(0, 8), at(0, 0)};

  private static Mission along(int laps, Position... line) {
    return ScriptedVehicle.ordered("csv", at(0, 0))
        .transect(new Transect(List.of(line), 400, laps), 0)
        .build();
  }

  private static Mission holding(@Nullable Instant until, Position... before) {
    return ScriptedVehicle.ordered("slocum", at(0, 0))
        .goals(Stream.of(before).map(place -> new Goal(place, 500)).toList())
        .thenHold(new Hold(new Goal(at(5, 0), 500), until))
        .build();
  }

  private static Keeping.Lap lap(Guidance guidance) {
    return guidance.plan().keeping().lap();
  }

  @Test
  void aHoldStaysOkWithOrdersUntilItsTime() {
    ScriptedVehicle glider = new ScriptedVehicle(holding(Strait.minute(600), at(2, 0)));
    glider.fix(0, 0, 0);

    for (Guidance told :
        List.of(glider.fix(120, 5, 0), glider.fix(300, 5, 0.1), glider.restart())) {
      assertThat(told.status()).isEqualTo(Status.OK);
      assertThat(told.goalsReached()).isOne();
      assertThat(told.orders().waypoints().get(0).position().distanceM(at(5, 0))).isLessThan(500);
    }
    assertThat(glider.fix(600, 5, 0.1).reason()).isEqualTo("the hold has ended");
    assertThat(glider.send(new Event.NewMission("g", holding(null, at(2, 0)))).status())
        .isEqualTo(Status.OK);
  }

  @Test
  void aVehicleThatIsOffStationWhenTheHoldEndsIsLedBack() {
    ScriptedVehicle glider = new ScriptedVehicle(holding(Strait.minute(60)));
    glider.fix(0, 5, 0);

    Guidance told = glider.fix(90, 7, 0);

    assertThat(told.status()).isEqualTo(Status.ARRIVED);
    assertThat(told.orders()).isNotNull();
  }

  @Test
  void aGoalCountsOnlyOnceItsWindowIsOpen() {
    Goal boat = new Goal(at(3, 0), 500, new TimeWindow(Strait.minute(300), null));
    ScriptedVehicle glider =
        new ScriptedVehicle(ScriptedVehicle.ordered("csv", at(0, 0)).goals(List.of(boat)).build());
    glider.fix(0, 0, 0);

    assertThat(glider.fix(70, 4, 0).status()).isEqualTo(Status.OK);
    assertThat(glider.fix(200, 3, 0).orders()).isNotNull();
    assertThat(glider.fix(301, 3, 0.1).status()).isEqualTo(Status.ARRIVED);
  }

  @Test
  void progressSurvivesAGapARestartAndARetractedFix() {
    ScriptedVehicle boat = new ScriptedVehicle(along(3, SQUARE));
    boat.fix(0, 0, 0);
    boat.fix(60, 3.5, 0);

    assertThat(lap(boat.fix(350, 4, 8)).progress()).isCloseTo(0.625, within(0.01));
    assertThat(lap(boat.restart()).progress()).isCloseTo(0.625, within(0.01));
    assertThat(lap(boat.fix(620, 4, 0)).number()).isEqualTo(2);
    assertThat(boat.state().withoutLastFix().goalsReached()).isEqualTo(2);
  }

  @Test
  void aTurnUnderWaterAtTheEndOfALineStartsTheNextLap() {
    ScriptedVehicle boat = new ScriptedVehicle(along(4, at(0, 0), at(8, 0)));
    boat.fix(0, 0, 0);
    boat.fix(100, 6, 0);

    Keeping.Lap lap = lap(boat.fix(200, 3.6, 0));

    assertThat(lap.number()).isEqualTo(2);
    assertThat(lap.progress()).isCloseTo(0.55, within(0.01));
  }

  @Test
  void anEditKeepsTheLapAndTheLeg() {
    ScriptedVehicle boat = new ScriptedVehicle(along(3, SQUARE));
    boat.fix(0, 0, 0);
    boat.fix(330, 4, 8);
    boat.fix(600, 4, 0);
    boat.fix(730, 8, 4);

    Mission edited = along(5, at(0, 0), at(4, -3), at(8, 0), at(8, 8), at(-2, 9), at(0, 0));
    Guidance told = boat.send(new Event.NewMission("g", edited));

    assertThat(lap(told).number()).isEqualTo(2);
    assertThat(told.plan().mission().goal().position()).isEqualTo(at(8, 8));
    Mission elsewhere = along(5, at(-9, -9), at(-9, 9));
    assertThat(boat.send(new Event.NewMission("g", elsewhere)).goalsReached()).isZero();
  }

  @Test
  void crossingALaterLegOnTheWayToTheFirstSkipsNothing() {
    ScriptedVehicle boat = new ScriptedVehicle(along(1, at(0, 0), at(8, 0), at(8, 4), at(0, 4)));
    boat.fix(0, 4, 12);

    assertThat(boat.fix(135, 4, 4).goalsReached()).isZero();
  }
}
