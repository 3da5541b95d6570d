package dev.tideway.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.sim.SimulatedVehicle.State;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

class SimulatedVehicleTest {
  private static final GeoBox BOX = new GeoBox(-1, -1, 1, 1);
  private static final Position HOME = new Position(0, 0);
  private static final Waypoint START = new Waypoint(HOME, Instant.EPOCH);
  private static final Instant LATE = Instant.ofEpochSecond(1_000_000);
  private static final FlowField EASTWARD =
      new AnalyticField(BOX, 1000, (lat, lon, timeS) -> new Velocity(0.2, 0));
  private static final Mission EXACT =
      Mission.to(new Goal(HOME.moved(10_000, 0), 200), Vehicle.withSpeed(0.5))
          .uncertainty(new Uncertainty(0, 0, 600, 0))
          .build();
  private static final Mission NOISY =
      EXACT.toBuilder().uncertainty(new Uncertainty(0.03, 0.04, 600, 0)).build();

  @Test
  void itArrivesWhenSpeedPlusFlowSay() {
    SimulatedVehicle vehicle = new SimulatedVehicle(EXACT, EASTWARD, START, 1);

    vehicle.sail(Helm.straight(EXACT), LATE);

    assertThat(vehicle.state()).isEqualTo(State.ARRIVED);
    assertThat(vehicle.elapsedS()).isCloseTo(9800 / 0.7, within(2.0));
    assertThat(vehicle.distanceM()).isCloseTo(9800, within(2.0));
  }

  @Test
  void aDrifterClosesTheCircleOfARotatingFlow() {
    FlowField rotating =
        new AnalyticField(
            BOX, 1000, (lat, lon, timeS) -> Velocity.onHeading(timeS * 360 / 43_200, 0.4));
    SimulatedVehicle vehicle = new SimulatedVehicle(EXACT, rotating, START, 1);

    vehicle.sail(Helm.holding(Action.IDLE), Instant.ofEpochSecond(43_200));

    assertThat(vehicle.here().position().distanceM(HOME)).isLessThan(1);
  }

  @Test
  void itsSpreadIsThatOfErrorsDrawnAnewEachCorrelationTime() {
    double squares = 0;
    for (int seed = 0; seed < 1000; seed++) {
      SimulatedVehicle vehicle = new SimulatedVehicle(NOISY, EASTWARD, START, seed);
      vehicle.sail(Helm.holding(Action.IDLE), Instant.ofEpochSecond(9 * 600));
      squares += Math.pow(vehicle.here().position().lat() * Earth.METRES_PER_DEGREE, 2);
    }

    assertThat(Math.sqrt(squares / 1000)).isCloseTo(0.05 * 600 * 3, withinPercentage(7));
  }

  @Test
  void itsLuckDoesNotDependOnWhenItReports() {
    SimulatedVehicle once = new SimulatedVehicle(NOISY, EASTWARD, START, 7);
    SimulatedVehicle often = new SimulatedVehicle(NOISY, EASTWARD, START, 7);
    Helm north = Helm.holding(new Action(0, 0.5));

    once.sail(north, Instant.ofEpochSecond(7700));
    for (int k = 1; k <= 100; k++) {
      often.sail(north, Instant.ofEpochSecond(77L * k));
    }

    assertThat(often.here().position().distanceM(once.here().position())).isLessThan(0.01);
  }

  @Test
  void thinLandAndTheEdgeEndAFlight() {
    FlowField barred =
        new AnalyticField(
            BOX, 100, (lat, lon, timeS) -> Velocity.ZERO, (lat, lon) -> lon > 0.01 && lon < 0.011);
    SimulatedVehicle east = new SimulatedVehicle(EXACT, barred, START, 1);
    SimulatedVehicle north = new SimulatedVehicle(EXACT, EASTWARD, START, 1);

    east.sail(Helm.straight(EXACT), LATE);
    north.sail(Helm.holding(new Action(0, 0.5)), LATE);

    assertThat(east.state()).isEqualTo(State.AGROUND);
    assertThat(north.state()).isEqualTo(State.OUTSIDE);
  }

  @Test
  void aZoneThinnerThanAStepEndsAFlightWhileItIsClosed() {
    Geometry cable = new GeometryFactory().toGeometry(new Envelope(0.01, 0.01001, -1, 1));
    Mission closed = EXACT.toBuilder().avoid(List.of(new Zone(cable, null, null))).build();
    Mission opened =
        EXACT.toBuilder()
            .avoid(List.of(new Zone(cable, null, Instant.ofEpochSecond(1000))))
            .build();
    SimulatedVehicle early = new SimulatedVehicle(closed, EASTWARD, START, 1);
    SimulatedVehicle late = new SimulatedVehicle(opened, EASTWARD, START, 1);

    early.sail(Helm.straight(EXACT), LATE);
    late.sail(Helm.straight(EXACT), LATE);

    assertThat(early.state()).isEqualTo(State.IN_ZONE);
    assertThat(early.distanceM()).isBetween(1112.0, 1112.0 + 130);
    assertThat(late.state()).isEqualTo(State.ARRIVED);
  }

  @Test
  void aFouledGliderTakesItsSlownessForFlowUnlessItHasAMeter() {
    SimulatedVehicle vehicle = new SimulatedVehicle(EXACT, EASTWARD, START, 1, 0.8);
    Helm north = Helm.holding(new Action(0, 0.5));

    vehicle.sail(north, Instant.ofEpochSecond(3600));
    Fix reckoned = vehicle.fix(Report.FLOW);
    vehicle.sail(north, Instant.ofEpochSecond(7200));
    Fix metered = vehicle.fix(Report.BOTH);

    assertThat(reckoned.flow().minus(new Velocity(0.2, -0.1)).speedMps()).isLessThan(1e-6);
    assertThat(metered.flow().minus(new Velocity(0.2, 0)).speedMps()).isLessThan(1e-6);
    assertThat(metered.motion().speedMps()).isCloseTo(0.5, within(1e-9));
  }

  @Test
  void waypointsAreTakenInOrder() {
    FlowField still = new AnalyticField(BOX, 1000, (lat, lon, timeS) -> Velocity.ZERO);
    SimulatedVehicle vehicle = new SimulatedVehicle(EXACT, still, START, 1);
    List<Position> dogleg = List.of(HOME.moved(5000, 5000), EXACT.goal().position());

    vehicle.sail(Helm.through(dogleg, 50, 0.5), LATE);

    assertThat(vehicle.state()).isEqualTo(State.ARRIVED);
    assertThat(vehicle.distanceM()).isCloseTo(2 * Math.hypot(5000, 5000) - 200, within(100.0));
  }
}
