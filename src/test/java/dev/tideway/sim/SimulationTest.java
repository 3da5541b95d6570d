package dev.tideway.sim;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.Lockstep;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Hold;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Transect;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.sim.Habits.Obeys;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.Simulation.Launch;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SimulationTest {
  private static final Grid GRID = new Grid(-0.3, -0.3, 0.02, 0.02, 41, 31);
  private static final Instant T0 = Instant.parse("2024-06-01T00:00:00Z");
  private static final Waypoint START = new Waypoint(new Position(0, 0), T0);
  private static final double TRIP_M = 19_500;
  private static final Mission MISSION =
      Mission.to(new Goal(START.position().moved(20_000, 0), 500), Vehicle.withSpeed(0.5))
          .uncertainty(new Uncertainty(0.01, 0.02, 900, 0))
          .build();
  private static final Habits EVERY_TWO_HOURS = Habits.reporting(Report.FLOW, Duration.ofHours(2));
  private static final FlowField STILL = uniform(0, 0);

  private final List<Event> events = new ArrayList<>();

  private static FlowField uniform(double eastMps, double northMps) {
    return new AnalyticField(GRID.bounds(), 2000, (lat, lon, t) -> new Velocity(eastMps, northMps));
  }

  private static Delivery delivery(int hour, FlowField flow) {
    Instant time = T0.plus(Duration.ofHours(hour));
    List<Instant> times = List.of(time, time.plus(Duration.ofDays(4)));
    Forecast forecast = Forecast.sampled("run" + hour, Medium.WATER, GRID, times, flow);
    return new Delivery(time, () -> new Event.NewForecast("model", forecast));
  }

  private static Simulation of(Mission mission, FlowField truth, Habits habits, int vehicles) {
    List<Launch> launches = Launch.series(START, vehicles, Duration.ofHours(6), 1);
    return new Simulation(mission, truth, habits, launches, Duration.ofDays(2));
  }

  private Score run(Simulation simulation, boolean learning, Delivery... forecasts) {
    Lockstep fleet =
        new Lockstep(
            FleetSettings.DEFAULT.withPlanning(
                PlannerSettings.DEFAULT, Interpolation.LINEAR, learning));
    return simulation.run(
        event -> {
          events.add(event);
          return fleet.accept(event);
        },
        List.of(forecasts).iterator());
  }

  @Test
  void aPlannedVehicleCrabsAcrossAFlowThatSweepsAStraightOneDownstream() {
    FlowField across = uniform(0, 0.3);
    Simulation simulation = of(MISSION, across, EVERY_TWO_HOURS, 1);

    Score planned = run(simulation, true, delivery(0, across));

    assertThat(planned.travelS()).isCloseTo(TRIP_M / 0.4, withinPercentage(4));
    assertThat(simulation.straight().travelS()).isGreaterThan(1.15 * planned.travelS());
  }

  @Test
  void aGliderHoldsItsStationInATideBetterThanOneThatPointsAtIt() {
    FlowField tide =
        new AnalyticField(
            GRID.bounds(),
            2000,
            (lat, lon, t) ->
                new Velocity(1.1 * Math.sin(2 * Math.PI * (t - Times.seconds(T0)) / 44_712), 0));
    Hold hold = new Hold(new Goal(START.position(), 1000), T0.plus(Duration.ofHours(25)));
    Mission mission =
        MISSION.toBuilder()
            .goals(List.of())
            .thenHold(hold)
            .orders(new OrdersRequest("slocum", 7))
            .build();
    Habits dives = new Habits(Duration.ofHours(2), Habits.Obeys.WAYPOINTS, Report.FLOW, 0, 1);
    List<Instant> hours =
        IntStream.range(0, 40).mapToObj(h -> T0.plus(Duration.ofHours(h))).toList();
    Forecast forecast = Forecast.sampled("tide", Medium.WATER, GRID, hours, tide);
    Simulation simulation = of(mission, tide, dives, 1);

    Score planned =
        run(simulation, false, new Delivery(T0, () -> new Event.NewForecast("model", forecast)));

    assertThat(planned.trips().get(0).arrived()).isTrue();
    assertThat(planned.offsets().seconds()).isCloseTo(25 * 3600, withinPercentage(0.1));
    assertThat(planned.offsets().rmsM()).isLessThan(0.85 * simulation.straight().offsets().rmsM());
  }

  @Test
  void aSlocumSailsEveryLapOfALineAndNearerToItThanAPlainAutopilot() {
    FlowField across = uniform(0, 0.3);
    Transect line =
        new Transect(List.of(START.position(), START.position().moved(9000, 0)), 600, 3);
    Mission mission =
        MISSION.toBuilder().transect(line, 0).orders(new OrdersRequest("slocum", 7)).build();
    Habits dives = new Habits(Duration.ofHours(2), Habits.Obeys.WAYPOINTS, Report.FLOW, 0, 1);
    Simulation simulation = of(mission, across, dives, 1);

    Score planned = run(simulation, false, delivery(0, across));

    assertThat(planned.goalsMissed()).isZero();
    assertThat(planned.weightedS()).isLessThan(simulation.straight().weightedS());
    // On its first dive it has no current to allow for, and is set off the line.
    assertThat(planned.offsets().shareWithin()).isGreaterThan(0.75);
  }

  @Test
  void whatTheFirstVehicleMeasuresMendsTheSecondOnesVeryFirstEta() {
    Simulation simulation = of(MISSION, uniform(-0.15, 0), EVERY_TWO_HOURS, 2);

    List<Trip> trips = run(simulation, true, delivery(0, STILL)).trips();

    assertThat(trips.get(0).promises().get(0).eta().p50S())
        .isCloseTo(TRIP_M / 0.5, withinPercentage(3));
    assertThat(trips.get(1).promises().get(0).eta().p50S())
        .isCloseTo(TRIP_M / 0.35, withinPercentage(6));
  }

  @Test
  void withoutLearningOnlyANewForecastMendsTheEta() {
    FlowField truth = uniform(-0.15, 0);

    Trip trip =
        run(of(MISSION, truth, EVERY_TWO_HOURS, 1), false, delivery(0, STILL), delivery(5, truth))
            .trips()
            .get(0);

    assertThat(trip.promises().get(2).lateS(trip.elapsedS())).isGreaterThan(10_000);
    assertThat(trip.promises().get(3).lateS(trip.elapsedS())).isCloseTo(0, within(2000.0));
  }

  @Test
  void aGliderOnAPoorLinkHoldsItsHeadingAndTheSameSeedRepeats() {
    Habits habits = new Habits(Duration.ofMinutes(20), Obeys.HEADING, Report.MOTION, 0.4, 1);
    Simulation simulation = of(MISSION, STILL, habits, 1);

    Score score = run(simulation, true, delivery(0, STILL));

    assertThat(score.count(State.ARRIVED)).isEqualTo(1);
    assertThat(events.stream().filter(Event.NewFix.class::isInstance).count())
        .isBetween(12L, 28L); // of about 34
    assertThat(run(simulation, true, delivery(0, STILL))).isEqualTo(score);
  }

  @Test
  void goalsAreVisitedInTurnOnWaypointsAndFoulingIsFound() {
    Goal first = new Goal(START.position().moved(0, 8000), 500);
    Mission tour = MISSION.toBuilder().goals(List.of(first, MISSION.goal())).build();
    Habits habits = new Habits(Duration.ofHours(3), Obeys.WAYPOINTS, Report.BOTH, 0, 0.8);

    Trip trip = run(of(tour, STILL, habits, 1), true, delivery(0, STILL)).trips().get(0);

    assertThat(trip.arrived()).isTrue();
    assertThat(trip.distanceM()).isCloseTo(28_400, withinPercentage(6));
    assertThat(trip.estimatedSpeedMps()).isCloseTo(0.4, within(0.02));
  }

  @ParameterizedTest
  @ValueSource(strings = {"slocum", "seaglider"})
  void aGliderThatSurfacesOnlyOnItsTimerFinishesABox(String format) {
    Position home = START.position();
    List<Goal> box =
        Stream.of(home.moved(7000, 0), home.moved(7000, 7000), home.moved(0, 7000), home)
            .map(corner -> new Goal(corner, 600))
            .toList();
    Mission tour = MISSION.toBuilder().goals(box).orders(new OrdersRequest(format, 7)).build();
    Habits habits = new Habits(Duration.ofHours(2), Obeys.WAYPOINTS, Report.FLOW, 0, 1);
    FlowField set = uniform(0.1, 0.05);

    Trip trip = run(of(tour, set, habits, 1), false, delivery(0, set)).trips().get(0);

    assertThat(trip.arrived()).isTrue();
    assertThat(trip.goalsMissed()).isZero();
    assertThat(trip.distanceM()).isLessThan(1.4 * 28_000);
    assertThat(events)
        .filteredOn(Event.NewFix.class::isInstance)
        .allMatch(event -> ((Event.NewFix) event).fix().time().getEpochSecond() % 7200 == 0);
  }

  @Test
  void anIslandThatTheForecastLacksGroundsTheVehicleAndEndsItsMission() {
    FlowField truth =
        new AnalyticField(
            GRID.bounds(), 2000, (lat, lon, t) -> Velocity.ZERO, (lat, lon) -> lon > 0.03);

    Score score = run(of(MISSION, truth, EVERY_TWO_HOURS, 1), true, delivery(0, STILL));

    assertThat(score.count(State.AGROUND)).isEqualTo(1);
    assertThat(score.travelS()).isNaN();
    assertThat(events).endsWith(new Event.MissionCancelled("sim-1"));
  }

  @Test
  void aVehicleThatCannotArriveIsGivenUpAtTheLimit() {
    Simulation hurried =
        new Simulation(
            MISSION,
            STILL,
            EVERY_TWO_HOURS,
            List.of(new Launch("a", START, 1)),
            Duration.ofHours(3));

    Trip trip = run(hurried, true, delivery(0, STILL)).trips().get(0);

    assertThat(trip.end()).isEqualTo(State.UNDER_WAY);
    assertThat(trip.elapsedS()).isCloseTo(3 * 3600, within(0.01));
  }
}
