package dev.tideway.plan;

import static dev.tideway.plan.Scene.SEA;
import static dev.tideway.plan.Scene.STILL;
import static dev.tideway.plan.Scene.plan;
import static dev.tideway.plan.Scene.safeTripS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Eta;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Vehicle.Gear;
import java.util.List;
import java.util.function.DoublePredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The corridor solver against trips whose least time is known exactly. */
class ClosedFormTest {
  /** The first time, to a second, at which the reachable disc touches the goal. */
  private static double firstTimeS(DoublePredicate touches) {
    double timeS = 0;
    while (!touches.test(timeS)) {
      timeS++;
    }
    return timeS;
  }

  @ParameterizedTest
  @CsvSource({"0, 0", "0.3, 0", "-0.3, 0", "0, 0.35", "-0.2, -0.25", "1.2, 0.4"})
  void uniformFlow(double east, double north) {
    FlowField field = SEA.field((x, y, t) -> new Velocity(east, north));
    Plan plan = plan(SEA.to(20_000, 5000, 600, 0.5), field, SEA.start(0, 0));
    double exactS =
        firstTimeS(t -> Math.hypot(20_000 - east * t, 5000 - north * t) <= 600 + 0.5 * t);
    assertThat(safeTripS(plan, field)).isCloseTo(exactS, withinPercentage(1));
  }

  @ParameterizedTest
  @CsvSource({"0.3, 44700", "0.65, 44700", "0.65, 20000"})
  void rotatingUniformFlow(double speed, double periodS) {
    double rate = 2 * Math.PI / periodS;
    FlowField field =
        SEA.field(
            (x, y, t) -> new Velocity(speed * Math.cos(rate * t), speed * Math.sin(rate * t)));
    Plan plan = plan(SEA.to(25_000, 0, 750, 0.5), field, SEA.start(0, 0));
    double exactS =
        firstTimeS(
            t ->
                Math.hypot(
                        25_000 - speed / rate * Math.sin(rate * t),
                        speed / rate * (1 - Math.cos(rate * t)))
                    <= 750 + 0.5 * t);
    assertThat(safeTripS(plan, field)).isCloseTo(exactS, withinPercentage(1));
  }

  /**
   * In the flow u = V y / h, the tangent of the best heading falls steadily with time. From the
   * axis back to the axis, setting out at an angle a, that takes 2 h tan(a) / V and covers h
   * (asinh(tan a) + tan(a) sec(a)).
   */
  @ParameterizedTest
  @CsvSource({"30", "55"})
  void zermelosLinearShear(double angleDeg) {
    double h = 8000;
    double tan = Math.tan(Math.toRadians(angleDeg));
    double sec = Math.hypot(1, tan);
    double rangeM = h * (Math.log(tan + sec) + tan * sec);
    FlowField field = SEA.field((x, y, t) -> new Velocity(0.5 * y / h, 0));
    // The best path arrives along its heading, at right angles to a circle set back along it.
    double radiusM = 400;
    Plan plan =
        plan(
            SEA.to(rangeM + radiusM / sec, -radiusM * tan / sec, radiusM, 0.5),
            field,
            SEA.start(0, 0));
    assertThat(safeTripS(plan, field)).isCloseTo(2 * h * tan / 0.5, withinPercentage(1));
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({
    "a harbour trip,        54,  10,    300,     0,      10,    1.0",
    "a tiny goal,           10,  20,    20000,   7000,   15,    0.5",
    "an ocean crossing,     0,   -30,   3000000, 0,      20000, 0.3",
    "the date line,         -17, 179.9, 60000,   -20000, 1500,  0.5",
    "eighty north,          80,  5,     -200000, 100000, 5000,  1.0",
    "round the pole,        86,  0,     500000,  0,      9000,  10",
  })
  void stillWaterAtAnyScaleAndPlace(
      String trip, double lat, double lon, double x, double y, double radiusM, double speedMps) {
    Scene scene = new Scene(new Position(lat, lon), 2 * Math.hypot(x, y), 4000);
    FlowField field = scene.field(STILL);
    Plan plan = plan(scene.to(x, y, radiusM, speedMps), field, scene.start(0, 0));
    double exactS = (scene.origin().distanceM(scene.at(x, y)) - radiusM) / speedMps;
    assertThat(safeTripS(plan, field)).as(trip).isCloseTo(exactS, withinPercentage(1));
  }

  @Test
  void aTideAveragesOutOverStepsLongerThanItself() {
    Scene ocean = new Scene(new Position(0, -30), 3e6, 10_000);
    FlowField field = ocean.field((x, y, t) -> Velocity.onHeading(360 * t / 44_714, 0.25));
    Plan plan = plan(ocean.to(1.5e6, 0, 30_000, 0.3), field, ocean.start(0, 0));
    assertThat(safeTripS(plan, field)).isCloseTo(1.47e6 / 0.3, withinPercentage(1));
  }

  /** A step of a flight here is about 1,200 s, which none of these is a multiple of. */
  @ParameterizedTest
  @ValueSource(doubles = {600, 1700, 1900, 5000})
  void theSpreadOfTheEtaIsThatOfARandomWalk(double correlationS) {
    Plan plan =
        plan(
            SEA.to(30_000, 0, 1000, 0.5).uncertainty(new Uncertainty(0.03, 0.04, correlationS, 0)),
            SEA.field(STILL),
            SEA.start(0, 0));
    Eta eta = plan.eta();
    double sigmaS = 0.05 * Math.sqrt(correlationS * eta.meanS()) / 0.5;
    assertThat(eta.p90S() - eta.p10S()).isCloseTo(2 * 1.2816 * sigmaS, withinPercentage(15));
  }

  @Test
  void anErrorThatPersistsSpreadsTheEtaInProportion() {
    Plan plan =
        plan(
            SEA.to(30_000, 0, 1000, 0.5).uncertainty(new Uncertainty(0, 0, 600, 0.03)),
            SEA.field(STILL),
            SEA.start(0, 0));
    double exactS = 29_000 / (0.5 - 1.2816 * 0.03) - 29_000 / (0.5 + 1.2816 * 0.03);
    assertThat(plan.eta().p90S() - plan.eta().p10S()).isCloseTo(exactS, withinPercentage(15));
  }

  /** In still water the best gear has the least (1 + w P) / v. */
  @ParameterizedTest
  @CsvSource({"0, 1.0, 40", "0.01, 1.0, 40", "0.2, 0.5, 6", "10, 0.25, 2"})
  void theGearTradesTimeAgainstEnergy(double secondsPerJoule, double speedMps, double powerW) {
    Vehicle vehicle = new Vehicle(List.of(new Gear(0.25, 2), new Gear(0.5, 6), new Gear(1, 40)), 1);
    FlowField field = SEA.field(STILL);
    Plan plan =
        plan(
            SEA.to(20_000, 0, 600, 0.25).vehicle(vehicle).secondsPerJoule(secondsPerJoule),
            field,
            SEA.start(0, 0));
    assertThat(safeTripS(plan, field)).isCloseTo(19_400 / speedMps, withinPercentage(2));
    assertThat(plan.energyJ()).isCloseTo(powerW * 19_400 / speedMps, withinPercentage(2));
  }

  @Test
  void aFrugalVehicleDriftsWhenTheFlowGoesItsWay() {
    Vehicle vehicle = new Vehicle(List.of(new Gear(0.5, 50)), 1);
    FlowField field = SEA.field((x, y, t) -> new Velocity(0.3, 0));
    Plan plan =
        plan(
            SEA.to(20_000, 0, 1500, 0.5).vehicle(vehicle).secondsPerJoule(10),
            field,
            SEA.start(0, 0));
    assertThat(safeTripS(plan, field)).isCloseTo(18_500 / 0.3, withinPercentage(3));
    assertThat(plan.action().orElseThrow().speedMps()).isZero();
  }
}
