package dev.tideway.plan.orders;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Effort;
import dev.tideway.plan.Plan;
import dev.tideway.sim.AlteredField;
import dev.tideway.sim.Helm;
import dev.tideway.sim.SimulatedVehicle;
import dev.tideway.sim.SimulatedVehicle.State;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/** Clear legs are not enough: noisy vehicles that follow them must stay afloat too. */
class SeaRoomTest {
  private static final double DEGREES_PER_KM = 1 / 111.195;
  private static final int FLIGHTS = 100;
  private static final Mission MISSION =
      Mission.to(new Goal(place(12, 0), 300), Vehicle.withSpeed(0.5))
          .uncertainty(new Uncertainty(0.04, 0.06, 400, 0))
          .build();

  /** In kilometres. */
  private static final Envelope ISLAND = new Envelope(5, 7, -3, 1.5);

  private static final double[][] ROUND_THE_ISLAND = {{4.9, 1.6}, {7.1, 1.6}, {11.72, 0.09}};

  private static Position place(double eastKm, double northKm) {
    return new Position(northKm * DEGREES_PER_KM, eastKm * DEGREES_PER_KM);
  }

  private static FlowField sea(Envelope... land) {
    return new AnalyticField(
        new GeoBox(-0.2, -0.2, 0.2, 0.3),
        300,
        (lat, lon, timeS) -> Velocity.ZERO,
        (lat, lon) ->
            List.of(land).stream()
                .anyMatch(box -> box.contains(lon / DEGREES_PER_KM, lat / DEGREES_PER_KM)));
  }

  /** A plan with a route drawn by hand, so that these tests do not depend on a solver. */
  private static Plan through(Mission mission, double[]... pointsKm) {
    List<Waypoint> route = new ArrayList<>(List.of(new Waypoint(place(0, 0), Instant.EPOCH)));
    for (double[] point : pointsKm) {
      Waypoint last = route.get(route.size() - 1);
      Position next = place(point[0], point[1]);
      long legS = Math.round(last.position().distanceM(next) / 0.5);
      route.add(new Waypoint(next, last.time().plusSeconds(legS)));
    }
    return new Plan(
        mission, route.get(0), Status.OK, null, null, route, null, 1, null, false, Effort.NONE);
  }

  private static List<Orders> withAndWithoutTheForecast(Plan plan, FlowField sea, int waypoints) {
    FlowField chart = Chart.of(plan, sea).field(plan.route());
    return List.of(Orders.choose(plan, sea, waypoints), Orders.choose(plan, chart, waypoints));
  }

  private static long count(State end, Plan plan, FlowField sea, Orders orders) {
    List<Position> places = orders.waypoints().stream().map(Waypoint::position).toList();
    return LongStream.range(0, FLIGHTS)
        .filter(
            seed -> {
              SimulatedVehicle vehicle =
                  new SimulatedVehicle(plan.mission(), sea, plan.start(), seed);
              vehicle.sail(
                  Helm.through(places, orders.radiusM(), 0.5), Instant.ofEpochSecond(40_000));
              return vehicle.state() == end;
            })
        .count();
  }

  @Test
  void anIslandThatTheRouteShavesIsGivenABerth() {
    Plan plan = through(MISSION, ROUND_THE_ISLAND);

    for (Orders orders : withAndWithoutTheForecast(plan, sea(ISLAND), 7)) {
      assertThat(count(State.ARRIVED, plan, sea(ISLAND), orders)).isEqualTo(FLIGHTS);
      assertThat(orders.danger()).isNull();
    }
  }

  @Test
  void aShoreIsGivenMoreRoomWhenTheForecastIsInDoubt() {
    FlowField sea = sea(new Envelope(2, 6, 0.4, 20));
    FlowField setOnshore = AlteredField.biased(sea, new Velocity(0, 0.16));
    Plan trusting = through(MISSION, new double[] {11.7, 0});
    Plan wary =
        through(
            MISSION.toBuilder().forecastError(ForecastError.USUAL).build(), new double[] {11.7, 0});

    assertThat(count(State.AGROUND, trusting, setOnshore, Orders.choose(trusting, sea, 7)))
        .isGreaterThan(FLIGHTS / 4);
    assertThat(count(State.AGROUND, wary, setOnshore, Orders.choose(wary, sea, 7)))
        .isLessThan(FLIGHTS / 20);
    assertThat(Orders.choose(wary, sea(), 7))
        .as("in open water")
        .isEqualTo(Orders.choose(trusting, sea(), 7));
  }

  @Test
  void theChartOfAnInshoreRouteIsDrawnMoreClosely() {
    Plan plan = through(MISSION, ROUND_THE_ISLAND);
    Position offCape = place(6, 1.65);

    Chart inshore = Chart.of(plan, sea(ISLAND));

    assertThat(inshore.field(plan.route()).terrain(offCape.lat(), offCape.lon()))
        .isEqualTo(Terrain.OPEN);
    assertThat(inshore.soundings().grid().cells()).isLessThanOrEqualTo(40_000);
    assertThat(Chart.of(plan, sea()).soundings().grid().cellHeightM()).isCloseTo(150, within(0.1));
  }

  @Test
  void aZoneThatTheRouteShavesIsGivenABerth() {
    Envelope degrees =
        new Envelope(place(5, 0).lon(), place(7, 0).lon(), place(0, -3).lat(), place(0, 1.5).lat());
    Zone zone = new Zone(new GeometryFactory().toGeometry(degrees), null, null);
    Plan plan = through(MISSION.toBuilder().avoid(List.of(zone)).build(), ROUND_THE_ISLAND);

    Orders orders = Orders.choose(plan, sea(), 7);

    assertThat(count(State.ARRIVED, plan, sea(), orders)).isEqualTo(FLIGHTS);
    assertThat(orders.danger()).isNull();
  }

  @Test
  void aChannelTooNarrowForWaypointsIsNamedAsADanger() {
    FlowField sea = sea(new Envelope(5, 9, 0.15, 20), new Envelope(5, 9, -20, -0.15));
    Plan plan = through(MISSION, new double[] {11.7, 0});

    for (Orders orders : withAndWithoutTheForecast(plan, sea, 1)) {
      assertThat(count(State.AGROUND, plan, sea, orders)).isGreaterThan(FLIGHTS / 5);
      assertThat(orders.danger().position().distanceM(place(5, 0))).isLessThan(400);
      assertThat(orders.danger().time().getEpochSecond()).isBetween(9000L, 11_000L);
    }
  }

  @Test
  void ordersThatStopShortDoNotLeaveTheVehicleWaitingBesideLand() {
    FlowField sea = sea(ISLAND);
    Plan plan =
        through(MISSION, new double[] {4.97, 1.53}, new double[] {7.03, 1.53}, ROUND_THE_ISLAND[2]);

    Orders orders = Orders.choose(plan, sea, 1);

    assertThat(orders.reachesGoal()).isFalse();
    assertThat(orders.waypoints().get(0).position().distanceM(place(0, 0))).isGreaterThan(4000);
    assertThat(count(State.AGROUND, plan, sea, orders)).isZero();
  }
}
