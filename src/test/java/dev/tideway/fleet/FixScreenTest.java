package dev.tideway.fleet;

import static dev.tideway.fleet.Strait.at;
import static dev.tideway.fleet.Strait.minute;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Status;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Which fixes are believed. The vehicle sails east at 0.6 km in ten minutes. */
class FixScreenTest {
  private static final long DAY = 24 * 60;
  private static final long ROLLOVER = 1024 * 7 * DAY;

  private final ScriptedVehicle boat =
      new ScriptedVehicle(ScriptedVehicle.ordered("gpx", at(30, 0)).build());

  private Guidance sail(long... minutes) {
    Guidance last = null;
    for (long minute : minutes) {
      last = boat.fix(minute, 0.06 * minute, 0);
    }
    return last;
  }

  @Test
  void aFlowThatFollowsItsFixTeachesWhatItWouldHaveWithIt() {
    ScriptedVehicle prompt = new ScriptedVehicle(ScriptedVehicle.ordered("gpx", at(30, 0)).build());
    Fix bare = new Fix(minute(60), at(3.6, 0.72));
    Event whole = new Event.NewFix("g", bare.withFlow(new Velocity(0, 0.2)));
    prompt.fix(0, 0, 0);
    prompt.send(whole);
    sail(0);
    boat.send(new Event.NewFix("g", bare));

    Guidance after = boat.send(whole);

    assertThat(boat.state().logbook()).isEqualTo(prompt.state().logbook());
    assertThat(boat.state().history()).isEqualTo(prompt.state().history());
    assertThat(after.fix()).isEqualTo(prompt.state().fix());
    assertThat(boat.send(whole)).isSameAs(after);
  }

  @Test
  void aJumpThatCouldBeTrueIsAnsweredButTheOrdersStandUntilAnotherFixBearsItOut() {
    Guidance before = sail(0, 60);

    Guidance jumped = boat.fix(120, 7.2, -12);
    Guidance borneOut = boat.fix(180, 10.8, -24);

    assertThat(jumped.fix().time()).isEqualTo(minute(120));
    assertThat(jumped.orders()).isEqualTo(before.orders());
    assertThat(jumped.warnings()).contains(Warning.FIX_DOUBTED);
    assertThat(borneOut.orders().start()).isEqualTo(borneOut.fix().waypoint());
    assertThat(borneOut.warnings()).doesNotContain(Warning.FIX_DOUBTED);
  }

  @Test
  void soIsAFixThatItsOwnFlowCannotHaveCarriedSoFar() {
    Guidance before = sail(0, 60);
    Fix far = new Fix(minute(120), at(3.6, 5.94));
    ScriptedVehicle carried = new ScriptedVehicle(before.plan().mission());
    carried.fix(0, 0, 0);
    carried.fix(60, 3.6, 0);

    Guidance against = boat.send(new Event.NewFix("g", far.withFlow(new Velocity(0, -0.3))));
    Guidance with = carried.send(new Event.NewFix("g", far.withFlow(new Velocity(0, 0.3))));

    assertThat(against.warnings()).contains(Warning.FIX_DOUBTED);
    assertThat(against.orders()).isEqualTo(before.orders());
    assertThat(with.warnings()).doesNotContain(Warning.FIX_DOUBTED);
  }

  @Test
  void anArrivalByAJumpIsDoubtedAndTheOrdersStand() {
    Guidance before = sail(0, 60);

    Guidance jumped = boat.fix(160, 30, 0);

    assertThat(jumped.status()).isEqualTo(Status.ARRIVED);
    assertThat(jumped.warnings()).contains(Warning.FIX_DOUBTED);
    assertThat(jumped.orders()).isEqualTo(before.orders());
  }

  @Test
  void theCurrentOfADiveFollowsFromItsMotionUnlessACallWasMissed() {
    Action east = new Action(90, 1);
    sail(0);

    boat.send(new Event.NewFix("g", new Fix(minute(100), at(6, 1.2), null, east)));
    Velocity set = boat.state().lastDiveCurrent();
    boat.send(new Event.NewFix("g", new Fix(minute(460), at(12, 0), null, east)));

    assertThat(set.minus(new Velocity(0, 0.2)).speedMps()).isLessThan(0.005);
    assertThat(boat.state().lastDiveCurrent()).isNull();
  }

  @Test
  void aFixDatedADayAheadThatFillsAMissedCallGivesWayToTheNextOneWhereverThatIs() {
    boat.fix(0, 0, 0);
    boat.fix(60, 0, 0.5);
    boat.fix(DAY + 120, 0, -1.5);

    assertThat(boat.fix(180, 0, 1).fix().time()).isEqualTo(minute(180));
    assertThat(boat.reports()).singleElement().asString().contains("dated ahead");
  }

  @Test
  void alsoIfTheFixBeforeItCameLate() {
    boat.fix(0, 0, 0);
    boat.fix(60, 0, 0.5);
    boat.fix(DAY + 180, 0, -2);
    boat.fix(120, 0, 1);

    assertThat(boat.fix(240, 0, 1.2).fix().time()).isEqualTo(minute(240));
  }

  @Test
  void butNotToABacklogThatBeginsWithThatCall() {
    boat.fix(0, 0, 0);
    boat.fix(60, 0, 0.5);
    boat.fix(DAY + 120, 0, -1.5);

    assertThat(boat.fix(120, 0, 1).fix().time()).isEqualTo(minute(DAY + 120));
  }

  @Test
  void aFixDatedADayAheadGivesWayToTheNextOne() {
    sail(0, 20);
    boat.fix(DAY + 40, 2.4, 0);

    assertThat(sail(60).fix().time()).isEqualTo(minute(60));
    assertThat(boat.reports()).singleElement().asString().contains("dated ahead");
  }

  @Test
  void aFixDatedADayAheadGivesWayToThreeThatMillAboutNearIt() {
    boat.fix(0, 0, 0);
    boat.fix(DAY + 60, 0, -1.5);
    boat.fix(120, 0, 1.5);
    boat.fix(180, 0.5, 0);

    assertThat(boat.fix(240, 0, -0.5).fix().time()).isEqualTo(minute(240));
  }

  @Test
  void aFixDatedHoursAheadGivesWayToThreeThatSailOnFromItAlsoAcrossARestart() {
    sail(0, 20);
    boat.fix(300, 2.4, 0);

    assertThat(sail(60, 80).fix().time()).isEqualTo(minute(300));
    boat.restart();
    assertThat(sail(100).fix().time()).isEqualTo(minute(100));
  }

  @Test
  void soDoesAFirstFix() {
    boat.fix(DAY, 0, 0);

    assertThat(sail(20, 40, 60).fix().time()).isEqualTo(minute(60));
  }

  @Test
  void soDoSeveralFixesOfAClockThatWasWrongForAWhile() {
    sail(0, 20);
    boat.fix(DAY + 30, 1.8, 0);
    boat.fix(DAY + 40, 2.4, 0);

    assertThat(sail(60).fix().time()).isEqualTo(minute(60));
  }

  @Test
  void soDoesOneOfAVehicleThatKeepsStill() {
    boat.fix(0, 0, 0);
    boat.fix(DAY + 10, 0, 0);
    boat.fix(20, 0, 0);
    boat.fix(30, 0, 0);

    assertThat(boat.fix(40, 0, 0).fix().time()).isEqualTo(minute(40));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aBacklogNeverTurnsGuidanceBackAndEachOfItsFixesIsReported(boolean oldestFirst) {
    sail(0, 400);
    for (int k = 1; k < 20; k++) {
      assertThat(sail(oldestFirst ? 20 * k : 400 - 20 * k).fix().time()).isEqualTo(minute(400));
      assertThat(boat.reports()).singleElement().asString().contains("passed over", "is later");
    }
  }

  @Test
  void norDoesOneThatRoundsACorner() {
    sail(0);
    boat.fix(200, 0, 6);
    for (int k = 1; k <= 4; k++) {
      assertThat(boat.fix(10L * k, 0.6 * k, 0).fix().time()).isEqualTo(minute(200));
    }
  }

  @Test
  void aRepeatIsNotReported() {
    sail(0, 10, 20, 20);
    assertThat(boat.reports()).isEmpty();
    sail(10);
    assertThat(boat.reports()).isEmpty();
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, -1})
  void aWeekRolloverIsMendedAlsoInAFirstFix(int rollovers) {
    Guidance mended = boat.fix(10 - rollovers * ROLLOVER, 0.6, 0);

    assertThat(mended.fix().time()).isEqualTo(minute(10));
    assertThat(mended.warnings()).containsExactly(Warning.FIX_CORRECTED);
    assertThat(sail(20).warnings()).isEmpty();
  }

  @Test
  void anImpossibleJumpIsHeldBackWithTheOrdersStanding() {
    Guidance before = sail(0);
    Guidance spiked = boat.fix(3, 30, 0);

    assertThat(boat.reports()).singleElement().asString().contains("30000 m", "180 s");
    assertThat(spiked.warnings()).containsExactly(Warning.FIX_DOUBTED);
    assertThat(spiked.orders()).isEqualTo(before.orders());
    assertThat(sail(6)).returns(Status.OK, Guidance::status).matches(g -> g.warnings().isEmpty());
  }

  @Test
  void aVehicleThatWasCarriedElsewhereIsBelievedAtItsSecondFixThere() {
    sail(0, 10);
    boat.fix(12, 0, -20);

    assertThat(boat.fix(14, 0.1, -20).fix().position()).isEqualTo(at(0.1, -20));
  }

  @Test
  void aSpikeOntoTheGoalThatCouldBeTrueIsTakenBackByTheNextFix() {
    sail(0);
    assertThat(boat.fix(100, 30, 0).status()).isEqualTo(Status.ARRIVED);

    Guidance next = sail(150);
    assertThat(next.status()).isEqualTo(Status.OK);
    assertThat(next.orders()).isNotNull();
    assertThat(boat.reports()).singleElement().asString().contains("was not there");
  }

  @Test
  void soIsAFirstFixOnTheGoal() {
    assertThat(boat.fix(0, 30, 0).status()).isEqualTo(Status.ARRIVED);
    assertThat(sail(3).status()).isEqualTo(Status.OK);
  }

  @Test
  void anOperatorTakesBackTheLastFixWithWhatItReachedAndTheNextIsTakenAsItIs() {
    sail(0, 10);
    boat.fix(DAY, 20, 0);
    assertThat(boat.fix(DAY + 200, 30, 0).status()).isEqualTo(Status.ARRIVED);

    Guidance back = boat.send(new Event.FixForgotten("g"));
    assertThat(back).returns(Status.OK, Guidance::status).returns(minute(DAY), g -> g.fix().time());
    assertThat(sail(20).fix().time()).isEqualTo(minute(20));
  }

  @Test
  void withItsOnlyFixForgottenAVehicleWaits() {
    sail(0);
    assertThat(boat.send(new Event.FixForgotten("g")).reason()).contains("no fix");
  }

  @Test
  void aRoughFixIsPassedOverUntilItIsBetterThanTheOldOne() {
    sail(0);
    boat.send(new Event.NewFix("g", new Fix(minute(10), at(1.5, 0), null, null, 900, null)));
    assertThat(boat.reports()).singleElement().asString().contains("900 m");

    Fix later = new Fix(minute(120), at(7, 0), null, null, 900, null);
    assertThat(boat.send(new Event.NewFix("g", later)).fix()).isEqualTo(later);
  }
}
