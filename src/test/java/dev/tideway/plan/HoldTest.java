package dev.tideway.plan;

import static dev.tideway.plan.Scene.SEA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Goal;
import dev.tideway.model.Hold;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import dev.tideway.solver.Routes;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;

class HoldTest {
  private static final double SPEED_MPS = 0.3;
  private static final double PERIOD_S = 44_712;
  private static final double OMEGA = 2 * Math.PI / PERIOD_S;

  private static Mission.Builder holding(double radiusM, @Nullable Instant until) {
    Hold hold = new Hold(new Goal(SEA.at(0, 0), radiusM), until);
    return SEA.to(0, 0, radiusM, SPEED_MPS).goals(List.of()).thenHold(hold);
  }

  private static FlowField tide(double peakMps) {
    return SEA.field((x, y, t) -> new Velocity(peakMps * Math.sin(OMEGA * t), 0));
  }

  /** The root mean square offset of a noiseless vehicle over two tides, after a first one. */
  private static double rmsM(Policy policy, FlowField flow) {
    Position at = SEA.at(0, 0);
    double squares = 0;
    int steps = (int) (PERIOD_S / 60);
    for (int step = 0; step < 3 * steps; step++) {
      Instant now = Scene.T0.plusSeconds(60L * step);
      Velocity ground =
          policy.actionAt(at, now).orElseThrow().velocity().plus(flow.velocity(at, now).get());
      at = at.moved(60 * ground.eastMps(), 60 * ground.northMps());
      squares += step < steps ? 0 : Math.pow(at.distanceM(SEA.at(0, 0)), 2);
    }
    return Math.sqrt(squares / (2 * steps));
  }

  /**
   * In a tide U sin(wt) with U above 1.87 v, the best vehicle never rests. By Pontryagin's
   * principle it turns about where the integral of its offset is zero, which is at slack water. Its
   * offset is then -(U/w) cos(wt) + v (T/4 - t) over half a period, whose mean square this gives.
   */
  @Test
  void meetsTheClosedFormInATideThatItCannotStem() {
    double peakMps = 0.75;
    double meanSquare =
        (peakMps * peakMps / 2
                - 4 * peakMps * SPEED_MPS / Math.PI
                + SPEED_MPS * SPEED_MPS * Math.PI * Math.PI / 12)
            / (OMEGA * OMEGA);
    FlowField flow = tide(peakMps);

    Plan plan = Scene.plan(holding(1000, null), flow, SEA.start(0, 0));

    assertThat(plan.status()).isEqualTo(Status.OK);
    assertThat(rmsM(plan.policy(), flow) / Math.sqrt(meanSquare)).isBetween(0.99, 1.03);
    assertThat(plan.keeping().rmsOffsetM() / Math.sqrt(meanSquare)).isBetween(0.95, 1.12);
  }

  /**
   * A pulse sets it 4 km against full thrust. It is best to begin that far upstream by over half.
   */
  @Test
  void goesUpstreamBeforeAFlowThatItCannotStem() {
    FlowField flow = SEA.field((x, y, t) -> new Velocity(t > 40_000 && t < 50_000 ? 0.7 : 0, 0));

    Plan plan = Scene.plan(holding(500, null), flow, SEA.start(0, 0));

    double beforeM = SEA.x(Routes.positionAt(plan.route(), epochS(40_000)).lon());
    assertThat(beforeM).isCloseTo(-2000, within(400.0));
    assertThat(SEA.x(Routes.positionAt(plan.route(), epochS(20_000)).lon())).isBetween(-250., 250.);
  }

  private static double epochS(double afterS) {
    return Times.seconds(Scene.T0) + afterS;
  }

  @Test
  void staysOnStationInAFlowThatItCanStem() {
    Plan plan = Scene.plan(holding(500, null), tide(0.15), SEA.start(0, 0));

    assertThat(plan.keeping().shareWithin()).isGreaterThan(0.99);
    assertThat(plan.keeping().meanOffsetM()).isLessThan(125);
    assertThat(plan.eta().meanS()).isZero();
  }

  @Test
  void expectsToBeFurtherOffWhereTheForecastMayBeWrong() {
    Mission.Builder mission = holding(500, null);

    Plan trusting = Scene.plan(mission, tide(0.25), SEA.start(0, 0));
    Plan wary = Scene.plan(mission.forecastError(ForecastError.USUAL), tide(0.25), SEA.start(0, 0));

    assertThat(wary.status()).isEqualTo(Status.OK);
    assertThat(wary.arrivalProbability()).isBetween(0.5, 0.98);
    assertThat(wary.keeping().rmsOffsetM()).isGreaterThan(2 * trusting.keeping().rmsOffsetM());
  }

  @Test
  void driftsWhenThatSavesEnergy() {
    Vehicle vehicle = new Vehicle(List.of(new Vehicle.Gear(SPEED_MPS, 10)), 0);
    Mission.Builder mission = holding(2000, null).vehicle(vehicle);

    Plan eager = Scene.plan(mission, tide(0.15), SEA.start(0, 0));
    Plan thrifty = Scene.plan(mission.secondsPerJoule(1), tide(0.15), SEA.start(0, 0));

    assertThat(thrifty.energyJ()).isLessThan(eager.energyJ() / 3);
    assertThat(thrifty.keeping().shareWithin()).isGreaterThan(0.9);
  }

  @Test
  void goesOnWhileTheFlowSweepsItAway() {
    FlowField flow = SEA.field((x, y, t) -> new Velocity(0.4, 0));

    Plan plan = Scene.plan(holding(500, null), flow, SEA.start(8000, 0));

    assertThat(plan.status()).isEqualTo(Status.OK);
    assertThat(plan.eta()).isNull();
    assertThat(plan.action().orElseThrow().headingDeg()).isCloseTo(270, within(25.0));
  }

  @Test
  void comesFromAfarWithOnePolicyAndKeepsOffAZone() {
    Zone zone = new Zone(SEA.rectangle(-14_000, -3000, -10_000, 3000), null, null);
    FlowField flow = tide(0.4);

    Plan plan = Scene.plan(holding(500, null).avoid(List.of(zone)), flow, SEA.start(-30_000, 0));

    assertThat(plan.policy().patches()).hasSize(1);
    assertThat(Scene.safeTripS(plan, flow)).isBetween(80_000., 125_000.);
    Waypoint end = plan.route().get(plan.route().size() - 1);
    assertThat(end.position().distanceM(SEA.at(0, 0))).isLessThan(1500);
    assertThat(plan.keeping().overS()).isGreaterThan(plan.eta().meanS() + PERIOD_S);
  }

  @Test
  void reusesItsPolicyUntilTheHorizonMustMove() {
    Planner planner = new Planner(holding(1000, null).build(), PlannerSettings.DEFAULT);
    FlowField flow = tide(0.2);

    Plan first = planner.plan(flow, SEA.start(0, 0));
    Plan soon = planner.plan(flow, SEA.start(200, 0, 10_800));
    Plan later = planner.plan(flow, SEA.start(200, 0, 10 * 86_400));

    assertThat(soon.policy()).isSameAs(first.policy());
    assertThat(soon.effort().backups()).isZero();
    assertThat(later.keeping().overS()).isCloseTo(first.keeping().overS(), within(3600.0));
    Instant nextYear = Scene.T0.plus(Duration.ofDays(365));
    assertThat(first.policy().actionAt(SEA.at(0, 2500), nextYear).orElseThrow().headingDeg())
        .isCloseTo(180, within(46.0));
  }

  @Test
  void endsAtItsTimeWhereverTheVehicleIs() {
    Mission.Builder mission = holding(500, Scene.T0.plusSeconds(20_000));

    assertThat(Scene.plan(mission, tide(0.2), SEA.start(0, 0)).keeping().overS())
        .isCloseTo(20_000, within(600.0));
    assertThat(Scene.plan(mission, tide(0.2), SEA.start(3000, 0, 20_000)).status())
        .isEqualTo(Status.ARRIVED);
  }

  @Test
  void followsAListOfGoals() {
    Hold hold = new Hold(new Goal(SEA.at(6000, 6000), 500), null);
    FlowField still = SEA.field(Scene.STILL);

    Plan plan = Scene.plan(SEA.to(6000, 0, 500, SPEED_MPS).thenHold(hold), still, SEA.start(0, 0));
    Orders orders = Orders.choose(plan, still, 7);

    assertThat(plan.eta().meanS()).isCloseTo(11_020 / SPEED_MPS, within(1500.0));
    Position last = orders.waypoints().get(orders.waypoints().size() - 1).position();
    assertThat(hold.station().contains(last)).isTrue();
  }
}
