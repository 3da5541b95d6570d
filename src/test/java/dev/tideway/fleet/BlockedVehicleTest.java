package dev.tideway.fleet;

import static dev.tideway.fleet.ScriptedVehicle.circle;
import static dev.tideway.fleet.ScriptedVehicle.ordered;
import static dev.tideway.fleet.Strait.at;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The orders of a vehicle whose start or goals are blocked. */
class BlockedVehicleTest {
  private static Position last(Orders orders) {
    return orders.waypoints().get(orders.waypoints().size() - 1).position();
  }

  @Test
  void insideAZoneItIsLedOutAndThenRoundItAlsoAfterARestart() {
    Zone zone = circle(at(1, 0), 3);
    ScriptedVehicle boat =
        new ScriptedVehicle(ordered("slocum", at(15, 0)).avoid(List.of(zone)).build());

    for (Guidance told : List.of(boat.fix(0, 0, 0), boat.restart())) {
      assertThat(told.status()).isEqualTo(Status.START_BLOCKED);
      assertThat(told.policySeq()).isPositive();
      assertThat(told.action().orElseThrow().headingDeg()).isCloseTo(270, within(12.0));
      List<Position> places = told.orders().waypoints().stream().map(Waypoint::position).toList();
      assertThat(places.get(0).distanceM(at(1, 0))).isGreaterThan(3000 + told.orders().radiusM());
      for (int k = 1; k < places.size(); k++) {
        assertThat(zone.touches(places.get(k - 1), places.get(k))).isFalse();
      }
      assertThat(last(told.orders()).distanceM(at(15, 0))).isLessThan(500);
    }
    assertThat(boat.fix(45, -2.6, 0).status()).isEqualTo(Status.OK);
  }

  @Test
  void inALandCellBesideWaterItIsAfloatAndFurtherInlandItIsNot() {
    ScriptedVehicle boat = new ScriptedVehicle(ordered("gpx", at(0, 10)).build());
    Guidance afloat = boat.fix(0, 0, Strait.SHORE_KM + 1);

    assertThat(afloat.status()).isEqualTo(Status.OK);
    assertThat(afloat.warnings()).contains(Warning.NO_FORECAST_HERE);
    assertThat(afloat.action().orElseThrow().headingDeg()).isCloseTo(180, within(12.0));
    assertThat(afloat.plan().eta().meanS()).isCloseTo(15_500, withinPercentage(4));
    assertThat(afloat.orders().reachesGoal()).isTrue();

    Guidance ashore = boat.fix(600, 0, Strait.SHORE_KM + 7);
    assertThat(ashore.status()).isEqualTo(Status.START_BLOCKED);
    assertThat(ashore.orders()).isNull();
  }

  @ParameterizedTest
  @CsvSource({"0, 30, on land", "90, 0, outside", "-15, 0, zone", "-15, -15, cannot reach"})
  void theLegsBeforeABlockedGoalAreSailedAndThenItWaits(double eastKm, double northKm, String why) {
    Zone ring =
        new Zone(
            circle(at(-15, -15), 5).area().difference(circle(at(-15, -15), 2).area()), null, null);
    ScriptedVehicle boat =
        new ScriptedVehicle(
            ordered("gpx", at(4, 0), at(8, 0), at(eastKm, northKm), at(9, 9))
                .avoid(List.of(circle(at(-15, 0), 2), ring))
                .build());

    Guidance first = boat.fix(0, 0, 0);
    assertThat(first.status()).isEqualTo(Status.OK);
    assertThat(first.warnings()).containsExactly(Warning.LATER_GOAL_BLOCKED);
    assertThat(first.reason()).contains("goal 3", why);
    assertThat(first.plan().eta().meanS()).isCloseTo(7500, withinPercentage(4));
    assertThat(last(first.orders())).isEqualTo(at(8, 0));
    assertThat(first.orders().reachesGoal()).isFalse();

    Guidance stopped = boat.fix(130, 8, 0);
    assertThat(stopped.status()).isNotIn(Status.OK, Status.ARRIVED);
    assertThat(stopped.orders().waypoints()).containsExactly(stopped.fix().waypoint());
  }
}
