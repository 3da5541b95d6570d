package dev.tideway.learn;

import static dev.tideway.learn.MisforecastSea.HOME;
import static dev.tideway.learn.MisforecastSea.MISSION;
import static dev.tideway.learn.MisforecastSea.STILL_FORECAST;
import static dev.tideway.learn.MisforecastSea.T0;
import static dev.tideway.learn.MisforecastSea.noise;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class LogbookTest {
  private static final Velocity FLOW = new Velocity(-0.15, 0.05);
  private static final Action EAST = new Action(90, 0.4);

  private final Random random = new Random(1);
  private final List<Measurement> measurements = new ArrayList<>();
  private final List<String> rejections = new ArrayList<>();
  private Logbook logbook =
      Logbook.EMPTY.next(new Fix(T0, HOME), MISSION, STILL_FORECAST).logbook();
  private Position here = HOME;
  private Instant now = T0;

  private void move(long seconds, Velocity ground) {
    here = here.moved(ground.eastMps() * seconds, ground.northMps() * seconds);
    now = now.plusSeconds(seconds);
  }

  private void report(Fix fix) {
    Logbook.Entry entry = logbook.next(fix, MISSION, STILL_FORECAST);
    // Going through bytes at every fix shows that nothing is lost in storage.
    logbook = Logbook.fromBytes(entry.logbook().toBytes());
    measurements.addAll(entry.measurements());
    entry.rejection().ifPresent(rejections::add);
  }

  private void reckon(int hours, Velocity flow) {
    for (int h = 0; h < hours; h++) {
      move(3600, EAST.velocity().plus(flow));
      report(new Fix(now, here, null, EAST));
    }
  }

  private void assertAllAre(Velocity flow) {
    assertThat(measurements)
        .allSatisfy(one -> assertThat(one.velocity().minus(flow).speedMps()).isLessThan(1e-4));
  }

  @Test
  void deadReckoningGivesTheFlow() {
    reckon(3, FLOW);

    assertThat(measurements).hasSize(3);
    assertAllAre(FLOW);
    // Four draws of the noise in an hour halve it.
    assertThat(measurements.get(0).sigmaMps()).isCloseTo(Math.hypot(0.02, 0.04) / 2, within(1e-3));
  }

  @Test
  void aReportedFlowIsTakenAsItIs() {
    move(3600, EAST.velocity());
    report(new Fix(now, here, FLOW, null));

    assertThat(measurements).hasSize(1);
    assertAllAre(FLOW);
  }

  @Test
  void barePositionsRepeatsAndLongSilencesTellNothing() {
    move(3600, FLOW);
    report(new Fix(now, here));
    report(new Fix(now, here, FLOW, null));
    move(3 * 86_400, FLOW);
    report(new Fix(now, here, FLOW, null));

    assertThat(measurements).isEmpty();
    assertThat(rejections).isEmpty();
  }

  @Test
  void fixesEverySecondAreJoinedIntoLegs() {
    for (int second = 0; second < 600; second++) {
      Action action = new Action(second, 0.4);
      move(1, action.velocity().plus(FLOW));
      report(new Fix(now, here, null, action));
    }

    assertThat(measurements).hasSize(5);
    assertAllAre(FLOW);
  }

  @Test
  void aJumpIsNotLearnedFromWhetherItIsWildOrSmall() {
    for (Position wrong : List.of(new Position(0, 0), HOME.moved(0, 3000))) {
      reckon(3, FLOW);
      move(3600, EAST.velocity().plus(FLOW));
      report(new Fix(now, wrong, null, EAST));
      reckon(3, FLOW);
    }

    assertThat(measurements).hasSize(10);
    assertAllAre(FLOW);
    assertThat(rejections).hasSize(4);
    assertThat(rejections.get(0)).contains("jumped");
  }

  @Test
  void aFillValueAndASpikeInTheFlowAreRejected() {
    for (double eastMps : new double[] {-0.15, 999, 999, -0.15, 0.9, -0.15, 0.9, -0.15}) {
      move(3600, EAST.velocity());
      report(new Fix(now, here, new Velocity(eastMps, 0.05), null));
    }

    assertThat(measurements).hasSize(4);
    assertAllAre(FLOW);
    assertThat(rejections).hasSize(4);
  }

  @Test
  void aRealChangeIsBelievedOnceItRepeats() {
    reckon(6, FLOW);
    measurements.clear();
    Velocity jet = new Velocity(0.2, 0.6);

    reckon(1, jet);
    assertThat(measurements).isEmpty();
    reckon(3, jet);

    assertThat(measurements).hasSize(4);
    assertAllAre(jet);
  }

  @Test
  void onOneHeadingSlownessCannotBeToldFromAHeadCurrent() {
    reckon(200, new Velocity(-0.1, 0));

    assertThat(logbook.speed()).isEmpty();
    assertThat(logbook.speedFactor()).isEqualTo(1);
  }

  private void sailTriangles(double factor) {
    for (int h = 0; h < 48; h++) {
      Action action = new Action(120 * (h / 4 % 3), 0.4);
      Velocity own = Velocity.onHeading(action.headingDeg(), factor * 0.4);
      move(3600, own.plus(FLOW).plus(noise(random, 0.022)));
      report(new Fix(now, here, null, action));
    }
  }

  @Test
  void turnsRevealFoulingAndItStopsPassingForFlow() {
    sailTriangles(0.75);
    measurements.clear();
    sailTriangles(0.75);

    SpeedEstimate speed = logbook.speed().orElseThrow();
    assertThat(speed.speedMps()).isCloseTo(0.3, within(0.02));
    assertThat(logbook.speedFactor()).isCloseTo(0.75, within(0.051));
    assertThat(measurements.stream().mapToDouble(m -> m.velocity().minus(FLOW).speedMps()).sum())
        .isLessThan(0.045 * measurements.size());
  }

  @Test
  void aCleanHullIsPlannedAtItsOwnSpeed() {
    sailTriangles(1);

    assertThat(logbook.speed().orElseThrow().factor()).isCloseTo(1, within(0.06));
    assertThat(logbook.speedFactor()).isEqualTo(1);
  }

  @Test
  void aCurrentMeterRevealsFoulingOnOneHeading() {
    for (int h = 0; h < 12; h++) {
      move(3600, new Velocity(0.32, 0).plus(FLOW).plus(noise(random, 0.01)));
      report(new Fix(now, here, FLOW, EAST));
    }

    assertThat(logbook.speed().orElseThrow().factor()).isCloseTo(0.8, within(0.03));
  }

  @Test
  void aFlowThatWasItselfReckonedProvesNothingOfTheSpeed() {
    for (int h = 0; h < 24; h++) {
      move(3600, EAST.velocity().plus(FLOW));
      report(new Fix(now, here, FLOW, EAST));
    }

    assertThat(logbook.speed()).isEmpty();
    assertAllAre(FLOW);
  }
}
