package dev.tideway.plan.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.sim.SimulatedVehicle;
import java.time.Instant;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class NavigatorTest {
  private static final Waypoint START = new Waypoint(new Position(0, 0), Instant.EPOCH);
  private static final Mission MISSION =
      Mission.to(new Goal(at(30_000, 0), 500), Vehicle.withSpeed(0.5))
          .uncertainty(new Uncertainty(0, 0, 900, 0))
          .build();
  private static final int DIVE_S = 6000;

  private SimulatedVehicle vehicle;
  private Navigator navigator;

  private static Position at(double eastM, double northM) {
    return START.position().moved(eastM, northM);
  }

  private void launch(OrdersRequest kind, double northMps, Position... waypoints) {
    FlowField flow =
        new AnalyticField(
            new GeoBox(-1, -1, 1, 1), 400, (lat, lon, t) -> new Velocity(0, northMps));
    vehicle = new SimulatedVehicle(MISSION, flow, START, 1);
    navigator = new Navigator(kind, 0.5, flow, START);
    navigator.follow(
        new Orders(
            START,
            Stream.of(waypoints).map(place -> new Waypoint(place, Instant.EPOCH)).toList(),
            100,
            true));
  }

  private Position dive() {
    vehicle.sailOnTimer(navigator::steer, vehicle.here().time().plusSeconds(DIVE_S));
    navigator.fix(vehicle.here());
    return vehicle.here().position();
  }

  @Test
  void aGliderIsSetAsideOnItsFirstDiveAndAllowsForThatOnItsSecond() {
    launch(new OrdersRequest("slocum", 7), 0.3, at(30_000, 0));

    Position first = dive();
    Position second = dive();

    assertThat(first.distanceM(at(3000, 1800))).isLessThan(2);
    assertThat(navigator.lastDiveCurrent().northMps()).isCloseTo(0.3, within(1e-3));
    assertThat(first.bearingDeg(second)).isCloseTo(first.bearingDeg(at(30_000, 0)), within(0.1));
  }

  @Test
  void aSlocumTurnsWhereItBelievesItselfToBe() {
    launch(new OrdersRequest("slocum", 7), 0.3, at(1600, 0), at(1500, -30_000));

    assertThat(dive().distanceM(at(1500, 1800 - 1500))).isLessThan(75);
  }

  @Test
  void aSeagliderKeepsItsHeadingPastATarget() {
    launch(new OrdersRequest("seaglider", 7), 0, at(1600, 0), at(1500, -30_000));

    assertThat(dive().distanceM(at(3000, 0))).isLessThan(2);
  }

  @Test
  void anAutopilotHoldsItsTrackAndGoesAllTheWayToAWaypoint() {
    launch(ExportFormat.MAVLINK.usualRequest(), 0.3, at(1600, 0), at(1600, -30_000));

    // 4,000 s at 0.4 m/s across the flow, and the rest at 0.2 m/s against it.
    assertThat(dive().distanceM(at(1600, -400))).isLessThan(50);
  }

  @Test
  void noGoalBringsAVehicleUpBeforeItsTimer() {
    launch(new OrdersRequest("csv", 7), 0, at(40_000, 0));

    vehicle.sailOnTimer(navigator::steer, Instant.ofEpochSecond(70_000));

    assertThat(vehicle.here().position().distanceM(at(35_000, 0))).isLessThan(2);
    assertThat(vehicle.arrival().elapsedS()).isCloseTo(59_000, within(5.0));
  }
}
