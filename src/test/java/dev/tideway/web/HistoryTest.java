package dev.tideway.web;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Waypoint;
import dev.tideway.web.state.FleetClock;
import dev.tideway.web.state.Histories;
import dev.tideway.web.state.VehicleView;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class HistoryTest {
  private static final Instant WALL = Instant.parse("2030-01-10T00:00:00Z");
  private static final Duration HOUR = Duration.ofHours(1);

  @Test
  void aLongTrackStaysBoundedAndKeepsItsEndsAndItsCorner() {
    VehicleView vehicle = VehicleView.unknown("g1");
    for (int k = 0; k <= 2000; k++) {
      Position place =
          new Position(Math.max(0, k - 700) / 1024.0, 179.5 + Math.min(k, 700) / 1024.0);
      vehicle = heard(vehicle, ServedFleet.START.plusSeconds(k), place, WALL);
    }

    assertThat(vehicle.track())
        .hasSize(Histories.MAX_TRACK_POINTS)
        .map(point -> Duration.between(ServedFleet.START, point.time()).toSeconds())
        .contains(0L, 700L, 2000L)
        .isSorted();
  }

  @Test
  void aFixThatWasDatedWronglyLeavesTheTrack() {
    Instant later = ServedFleet.START.plus(HOUR);
    VehicleView vehicle = VehicleView.unknown("g1");
    for (Instant time : List.of(ServedFleet.START, WALL, later)) {
      vehicle = heard(vehicle, time, new Position(0, 0), WALL);
    }

    assertThat(vehicle.track()).map(Waypoint::time).containsExactly(ServedFleet.START, later);
  }

  @Test
  void aLiveFleetAgesByTheWallClockEvenWhenAllItsFixesAreOld() {
    assertThat(clockOf(WALL.minus(Duration.ofDays(3)), ServedFleet.START)).isEqualTo(WALL);
  }

  @Test
  void aFleetInAnotherYearHasTheTimeOfItsNewestFix() {
    assertThat(clockOf(ServedFleet.START, ServedFleet.START.plus(HOUR)))
        .isEqualTo(ServedFleet.START.plus(HOUR));
    assertThat(FleetClock.now(List.of(VehicleView.unknown("g1")), WALL)).isEmpty();
  }

  @Test
  void thatTimeRunsOnBetweenFixes() {
    VehicleView vehicle =
        heard(VehicleView.unknown("g1"), ServedFleet.START, new Position(0, 0), WALL);

    assertThat(FleetClock.now(List.of(vehicle), WALL.plus(HOUR)))
        .contains(ServedFleet.START.plus(HOUR));
  }

  @Test
  void oneFixDatedYearsAheadAgesNobody() {
    Instant wrong = WALL.plus(Duration.ofDays(7000));

    assertThat(clockOf(WALL.minus(HOUR), wrong)).isEqualTo(WALL);
    assertThat(clockOf(ServedFleet.START, wrong)).isEqualTo(ServedFleet.START);
  }

  private static Instant clockOf(Instant... fixTimes) {
    List<VehicleView> fleet =
        Stream.of(fixTimes)
            .map(time -> heard(VehicleView.unknown("g"), time, new Position(0, 0), WALL))
            .toList();
    return FleetClock.now(fleet, WALL).orElseThrow();
  }

  private static VehicleView heard(VehicleView vehicle, Instant time, Position place, Instant at) {
    return vehicle.withGuidance(
        WaitingVehicles.waiting(vehicle.id(), new Fix(time, place), "idle"), at, 1);
  }
}
