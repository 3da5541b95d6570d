package dev.tideway.plan;

import static dev.tideway.plan.Scene.NO_LAND;
import static dev.tideway.plan.Scene.SEA;
import static dev.tideway.plan.Scene.STILL;
import static dev.tideway.plan.Scene.plan;
import static dev.tideway.plan.Scene.safeTripS;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.chart.Accuracy;
import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.chart.TestCharts;
import dev.tideway.flow.ChartedField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Terrain;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.OnboardPolicy;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.message.PolicyMessage;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Action;
import dev.tideway.model.Eta;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Routes;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.EnumSource;
import org.locationtech.jts.geom.Polygon;

/** Planning by a chart, on made-up shores. Lengths are metres from the scene's origin. */
class CoastTest {
  private static final Accuracy CHARTED = new Accuracy(40, 20);

  /** A basin of 3 km by 4 km, whose only mouth is 200 m wide and faces east. */
  private static final double[][] HARBOUR = {
    {-3300, -2300, -3000, 2300},
    {-3100, 2000, 300, 2300},
    {-3100, -2300, 300, -2000},
    {0, -2100, 300, 900},
    {0, 1100, 300, 2100}
  };

  private static Chart chart(Scene scene, double[]... land) {
    return TestCharts.islands(
        CHARTED,
        Arrays.stream(land)
            .map(r -> (Polygon) scene.rectangle(r[0], r[1], r[2], r[3]))
            .toArray(Polygon[]::new));
  }

  private static ChartedField on(Chart chart, FlowField forecast) {
    return ChartedField.of(forecast, chart, FlowQuery.SURFACE, Medium.WATER);
  }

  private static ChartedField calm(double[]... land) {
    return on(chart(SEA, land), SEA.field(STILL));
  }

  private static void assertOffLand(List<Waypoint> points, Chart chart) {
    Land land = chart.land(0);
    for (int k = 1; k < points.size(); k++) {
      assertThat(land.touches(points.get(k - 1).position(), points.get(k).position()))
          .as("leg %d", k)
          .isFalse();
    }
  }

  @ParameterizedTest
  @EnumSource(names = {"CORRIDOR", "TVMDP"})
  void aRockFarSmallerThanAnyCellIsPassed(SolverKind solver) {
    Chart chart = chart(SEA, new double[] {-10, -30, 10, 30});
    FlowField sea = on(chart, SEA.field(STILL));
    Plan plan =
        new Planner(SEA.to(20_000, 0, 300, 1).build(), PlannerSettings.DEFAULT.withSolver(solver))
            .plan(sea, SEA.start(-20_000, 0));

    assertThat(safeTripS(plan, sea)).isBetween(39_600.0, 42_500.0);
    assertOffLand(plan.route(), chart);
  }

  @Property(tries = 8, seed = "1")
  void theWayRoundAWallInAUniformCurrentTakesItsClosedFormTime(
      @ForAll @IntRange(min = 0, max = 359) int setDeg,
      @ForAll @IntRange(min = 0, max = 50) int percent) {
    Velocity flow = Velocity.onHeading(setDeg, percent / 100.0);
    FlowField sea =
        on(chart(SEA, new double[] {-20, -50_000, 20, 6000}), SEA.field((x, y, t) -> flow));
    double exactS = legS(10_000, 6000, flow) + legS(10_000, -6000, flow);

    double tripS = safeTripS(plan(SEA.to(10_000, 0, 50, 1), sea, SEA.start(-10_000, 0)), sea);

    assertThat(tripS / exactS).isBetween(0.995, 1.03);
  }

  /** The time in which a vehicle of 1 m/s makes good a leg: the root of |leg - flow t| = t. */
  private static double legS(double eastM, double northM, Velocity flow) {
    double along = eastM * flow.eastMps() + northM * flow.northMps();
    double spare = 1 - flow.speedMps() * flow.speedMps();
    return (Math.sqrt(along * along + spare * (eastM * eastM + northM * northM)) - along) / spare;
  }

  @ParameterizedTest
  @CsvSource({"0, true", "0, false", "0.8, true", "0.8, false"})
  void aHarbourMouthOf200MetresAndACrossingOf500KilometresFitOnePolicy(
      double tideMps, boolean leaving) {
    Scene ocean = new Scene(SEA.origin(), 800_000, 8000);
    Chart chart = chart(ocean, HARBOUR);
    Scene.Flow tide = (x, y, t) -> new Velocity(0, x < 20_000 ? 0 : tideMps * Math.sin(t / 40_000));
    FlowField sea = on(chart, ocean.field(tide));
    Plan plan =
        leaving
            ? plan(ocean.to(500_000, 0, 2000, 1), sea, ocean.start(-1500, -1000))
            : plan(ocean.to(-1500, -1000, 100, 1), sea, ocean.start(500_000, 0));

    assertThat(safeTripS(plan, sea)).isCloseTo(501_000, withinPercentage(3));
    assertOffLand(plan.route(), chart);
    byte[] document = PolicyJson.write(PolicyMessage.of(null, 1, null, plan, sea));
    assertThat(document.length).isLessThan(150_000);
    Policy onboard = OnboardPolicy.decode(document).policy();
    assertThat(onboard.patches()).isNotEmpty();
    for (Waypoint point : plan.route()) {
      assertThat(onboard.actionAt(point.position(), point.time()))
          .isEqualTo(plan.policy().actionAt(point.position(), point.time()));
    }
  }

  @Test
  void aVehicleThatIgnoresPatchesHasAdviceEverywhereAndArrivesWhereThereIsRoom() {
    FlowField sea = calm(new double[] {-2000, -6000, 2000, 5000});
    Mission mission = SEA.to(15_000, 0, 300, 1).build();
    Waypoint start = SEA.start(-2150, 0);
    Policy policy = plan(mission.toBuilder(), sea, start).policy();

    assertThat(policy.patches()).isNotEmpty();
    assertThat(policy.base()).doesNotContain((byte) Policy.NO_ADVICE);
    Flights flights =
        new Rollouts(new Problem(mission, sea, start), policy.withPatches(List.of()), 100_000)
            .fly();
    assertThat(flights.arrivalProbability()).isEqualTo(1);
  }

  @Test
  void noCellInOpenWaterLeadsOverLand() {
    Chart chart = chart(SEA, HARBOUR);
    Land land = chart.land(0);
    Policy policy =
        plan(SEA.to(20_000, 0, 300, 1), on(chart, SEA.field(STILL)), SEA.start(-1500, -1000))
            .policy();
    Policy passingBy =
        plan(SEA.to(4000, 40_000, 300, 1), on(chart, SEA.field(STILL)), SEA.start(4000, -40_000))
            .policy();
    assertThat(passingBy.patches()).isEmpty();

    int checked = 0;
    for (Policy patch : Stream.concat(policy.patches().stream(), Stream.of(passingBy)).toList()) {
      Grid grid = patch.grid();
      for (int cell = 0; cell < grid.cells(); cell++) {
        Position centre = grid.centre(cell);
        Action action = patch.actionAt(centre, Scene.T0).orElse(null);
        if (action != null && !land.contains(centre)) {
          Velocity step =
              Velocity.onHeading(action.headingDeg(), action.speedMps() * grid.cellHeightM());
          assertThat(land.touches(centre, centre.moved(step.eastMps(), step.northMps()))).isFalse();
          checked++;
        }
      }
    }
    assertThat(checked).isGreaterThan(100);
  }

  @Test
  void ordersLeaveAHarbourByItsMouthAlsoWhenChosenFromThePolicyAlone() {
    Chart chart = chart(SEA, HARBOUR);
    FlowField sea = on(chart, SEA.field(STILL));
    Plan plan = plan(SEA.to(20_000, -9000, 50, 1), sea, SEA.start(-1500, -1000));
    FlowField standIn = PolicyMessage.of(null, 1, null, plan, sea).chart().field(plan.route());

    for (FlowField known : List.of(sea, standIn)) {
      Orders orders = Orders.choose(plan, known, 20);
      assertThat(orders.reachesGoal()).isTrue();
      assertOffLand(
          Stream.concat(Stream.of(orders.start()), orders.waypoints().stream()).toList(), chart);
    }
  }

  @Test
  void theRouteKeepsSeaRoomForTheChartsError() {
    Chart chart =
        TestCharts.islands(
            new Accuracy(300, 100), (Polygon) SEA.rectangle(-1000, -9000, 1000, 2000));
    Plan plan = plan(SEA.to(8000, 0, 100, 1), on(chart, SEA.field(STILL)), SEA.start(-8000, 0));

    for (Waypoint point : plan.route()) {
      assertThat(chart.land(0).shoreDistanceM(point.position().lat(), point.position().lon(), 1000))
          .isGreaterThan(300);
    }
  }

  @Test
  void aStartAndAGoalOnTheQuayAreMovedToTheWater() {
    Chart chart = chart(SEA, HARBOUR);
    FlowField sea = on(chart, SEA.field(STILL));
    Planner planner = new Planner(SEA.to(275, -1000, 10, 1).build(), PlannerSettings.DEFAULT);
    Plan plan = planner.plan(sea, SEA.start(-3030, 0));

    safeTripS(plan, sea);
    assertOffLand(plan.route(), chart);
    assertThat(plan.caveats()).containsExactly(Caveat.MOVED_TO_WATER);
    assertThat(SEA.x(plan.start().position().lon())).isBetween(-3000.0, -2980.0);
    assertThat(SEA.x(plan.mission().goal().position().lon())).isBetween(300.0, 320.0);
    assertThat(
            plan.policy().actionAt(SEA.at(-3030, 0), Scene.T0).orElseThrow().velocity().eastMps())
        .isPositive();
    assertThat(planner.plan(sea, SEA.start(312, -1000, 9000)).status()).isEqualTo(Status.ARRIVED);
  }

  @Test
  void oneFurtherInlandIsRefusedAndTheNearestWaterNamed() {
    ChartedField sea = calm(new double[] {100, -900, 1900, 900});
    Waypoint ashore = SEA.start(400, 0);
    assertThat(sea.forTrip(List.of(ashore.position()))).isSameAs(sea);

    Plan from =
        new Planner(SEA.to(-9000, 0, 50, 1).build(), PlannerSettings.DEFAULT)
            .planFromFix(sea, ashore, () -> false);
    Plan to = plan(SEA.to(400, 0, 50, 1), sea, SEA.start(-9000, 0));

    assertThat(from.status()).isEqualTo(Status.START_BLOCKED);
    assertThat(to.status()).isEqualTo(Status.GOAL_BLOCKED);
    assertThat(List.of(from.reason(), to.reason()))
        .allMatch(
            reason -> reason.matches(".*the nearest water is 30\\d m away, at 2.0000, 20.0009"));
  }

  @Test
  void noWayLeadsIntoALakeOrOutOfItAndTheVehicleIsKeptOffTheShore() {
    double[][] walls = Arrays.copyOf(HARBOUR, 4);
    walls[3] = new double[] {0, -2100, 300, 2100};
    Chart chart = chart(SEA, walls);
    Plan plan = plan(SEA.to(-1500, 0, 100, 1), on(chart, SEA.field(STILL)), SEA.start(9000, 0));

    FlowField sea = on(chart, SEA.field(STILL));
    Planner planner = new Planner(SEA.to(40_000, 0, 100, 1).build(), PlannerSettings.DEFAULT);
    Plan out = planner.plan(sea, SEA.start(-50, 0));
    assertThat(planner.plan(sea, SEA.start(-300, 0, 600)).policy()).isSameAs(out.policy());

    assertThat(List.of(plan.status(), out.status())).containsOnly(Status.UNREACHABLE);
    assertOffLand(plan.route(), chart);
    assertThat(out.action().orElseThrow().velocity().eastMps())
        .as("away from the wall")
        .isNegative();
  }

  @Test
  void waterThatTheForecastCallsLandIsSailedWithAWarningButOnlyIfItSavesMuch() {
    Chart chart =
        chart(SEA, new double[] {-500, -500, 500, 500}, new double[] {-500, 600, 500, 700});
    Scene.Flow current = (x, y, t) -> new Velocity(0.3, 0);
    Mission.Builder mission = SEA.to(10_000, 0, 100, 1);

    Plan round =
        plan(
            mission,
            on(chart, SEA.field(current, (x, y) -> Math.abs(x) < 6000 && y > -9000 && y < 1000)),
            SEA.start(-10_000, 0));
    Plan through =
        plan(
            mission,
            on(chart, SEA.field(current, (x, y) -> Math.abs(x) < 2000)),
            SEA.start(-10_000, 0));

    assertThat(SEA.y(Routes.positionAt(round.route(), Times.seconds(Scene.T0) + 8000).lat()))
        .isGreaterThan(950);
    assertThat(through.status()).isEqualTo(Status.OK);
    assertThat(through.caveats()).containsExactly(Caveat.NO_FORECAST_HERE);
  }

  @Test
  void flightsSpreadMoreInWaterWithNoForecast() {
    Chart chart = chart(SEA, new double[] {50_000, 50_000, 50_100, 50_100});
    Mission.Builder mission = SEA.to(5000, 0, 100, 0.2);
    Eta known = plan(mission, on(chart, SEA.field(STILL)), SEA.start(-5000, 0)).eta();
    Eta unknown =
        plan(mission, on(chart, SEA.field(STILL, (x, y) -> true)), SEA.start(-5000, 0)).eta();

    assertThat(unknown.p90S() - unknown.p10S()).isGreaterThan(1.8 * (known.p90S() - known.p10S()));
  }

  @Test
  void landDoesNotBindInTheAir() {
    FlowField wind = SEA.field(STILL);
    assertThat(
            ChartedField.of(wind, chart(SEA, HARBOUR), FlowQuery.SURFACE, Medium.AIR)
                .forTrip(List.of(SEA.at(0, 0))))
        .isSameAs(wind);
  }

  @Test
  void aFinerForecastsCoastDecides() {
    Scene fine = new Scene(SEA.origin(), 3000, 10);
    FlowField sea =
        on(
            chart(fine, new double[] {-100, -5000, 100, 5000}),
            fine.field(STILL, (x, y) -> Math.hypot(x - 600, y) < 150));
    Plan plan = plan(fine.to(1000, 0, 20, 1), sea, fine.start(-1000, 0));

    assertThat(sea.terrain(fine.at(600, 0).lat(), fine.at(600, 0).lon())).isEqualTo(Terrain.LAND);
    assertThat(safeTripS(plan, sea)).isBetween(2000.0, 2200.0);
    assertThat(plan.caveats()).isEmpty();
  }

  @Test
  void whereADepthIsNeededAndTheChartHasNoneTheForecastsLandStays() {
    FlowField forecast = SEA.field(STILL, (x, y) -> Math.abs(x) < 2000 && y < 5000);
    FlowField sea =
        ChartedField.of(
            forecast,
            chart(SEA, new double[] {-9700, -300, -9300, 300}),
            new FlowQuery(null, 0, false, 20),
            Medium.WATER);
    Plan plan = plan(SEA.to(10_000, 0, 100, 1), sea, SEA.start(-10_000, 0));

    assertThat(safeTripS(plan, sea)).isBetween(22_700.0, 24_500.0);
    assertThat(plan.caveats()).isEmpty();
  }

  @Test
  void aForecastOfWaterFarInlandIsPlannedAsWithNoChartAndAWarning() {
    FlowField reservoir = SEA.field((x, y, t) -> new Velocity(0.1, 0.2), NO_LAND);
    Waypoint start = SEA.start(-9000, 0);
    Mission.Builder mission = SEA.to(9000, 0, 100, 1);
    FlowField sea =
        on(chart(SEA, new double[] {-90_000, -90_000, 90_000, 90_000}), reservoir)
            .forTrip(List.of(start.position(), SEA.at(9000, 0)));

    Plan plan = plan(mission, sea, start);

    assertThat(plan.route()).isEqualTo(plan(mission, reservoir, start).route());
    assertThat(plan.caveats()).containsExactly(Caveat.CHART_IGNORED);
  }

  @Test
  void aFixOnTheRouteKeepsThePolicyAndANewCurrentDoesNot() {
    Chart chart = chart(SEA, HARBOUR);
    FlowField sea = on(chart, SEA.field(STILL));
    Planner planner = new Planner(SEA.to(-1500, -1000, 100, 1).build(), PlannerSettings.DEFAULT);
    Plan first = planner.plan(sea, SEA.start(20_000, 0));
    Waypoint later =
        new Waypoint(
            Routes.positionAt(first.route(), Times.seconds(Scene.T0) + 5000),
            Scene.T0.plusSeconds(5300));

    Plan warm = planner.plan(sea, later);
    FlowField newer = on(chart, SEA.field((x, y, t) -> new Velocity(0, x > 1000 ? 0.5 : 0)));
    Plan changed = planner.plan(newer, later);

    assertThat(warm.policy()).isSameAs(first.policy());
    assertThat(warm.effort().backups()).isZero();
    assertThat(changed.policy()).isNotSameAs(first.policy());
    safeTripS(changed, newer);
  }

  @Test
  void aZoneThatClosesTheHarbourMouthForAWhileIsWaitedFor() {
    FlowField sea = calm(HARBOUR);
    Zone exercise =
        new Zone(
            SEA.rectangle(400, -1000, 1500, 2500).union(SEA.rectangle(100, 800, 500, 1200)),
            null,
            Scene.T0.plusSeconds(20_000));
    Plan plan = plan(SEA.to(-1500, 0, 100, 1).avoid(List.of(exercise)), sea, SEA.start(6000, 0));

    assertThat(safeTripS(plan, sea)).isBetween(20_000.0, 26_000.0);
  }

  @Test
  void aVehicleInsideAZoneIsLedOutOfItAndThenByThePatches() {
    Chart chart = chart(SEA, HARBOUR);
    FlowField sea = on(chart, SEA.field(STILL));
    Zone zone = new Zone(SEA.rectangle(-1000, -1500, -100, -500), null, null);
    Plan plan = plan(SEA.to(9000, 0, 100, 1).avoid(List.of(zone)), sea, SEA.start(-900, -1000));

    assertThat(plan.status()).isEqualTo(Status.START_BLOCKED);
    assertThat(plan.action().orElseThrow().velocity().eastMps()).isLessThan(-0.9);
    assertThat(plan.policy().patches()).hasSizeGreaterThan(1);
    assertOffLand(plan.route(), chart);
  }

  /**
   * A flat lies across a channel. It is dry up to hour 5, wet from hour 6 to 14, and then dry
   * again.
   */
  private static FlowField channelWithFlat() {
    List<Double> lons =
        IntStream.rangeClosed(-12, 12).mapToObj(i -> SEA.at(500 * i, 0).lon()).toList();
    List<Double> lats =
        IntStream.rangeClosed(-6, 6).mapToObj(j -> SEA.at(0, 500 * j).lat()).toList();
    List<Long> times =
        IntStream.range(0, 24).mapToObj(h -> Scene.T0.getEpochSecond() + 3600L * h).toList();
    List<List<List<String>>> flow =
        IntStream.range(0, 24)
            .mapToObj(
                h ->
                    Collections.nCopies(
                        lats.size(),
                        IntStream.rangeClosed(-12, 12)
                            .mapToObj(i -> Math.abs(i) <= 1 && (h < 6 || h > 14) ? "null" : "0")
                            .toList()))
            .toList();
    String json =
        "{\"lons\": %s, \"lats\": %s, \"times\": %s, \"eastMps\": %s, \"northMps\": %s}"
            .formatted(lons, lats, times, flow, flow);
    FlowField forecast =
        ForecastSet.empty(Interpolation.LINEAR)
            .with("test", new ForecastReader().read(json.getBytes(StandardCharsets.UTF_8)))
            .field(FlowQuery.SURFACE)
            .orElseThrow();
    return on(
        chart(
            SEA, new double[] {-9000, 1000, 9000, 9000}, new double[] {-9000, -9000, 9000, -1000}),
        forecast);
  }

  @Test
  void aFlatIsCrossedWhileItIsWetAndWaitedForWhileItIsDry() {
    FlowField sea = channelWithFlat();
    Mission.Builder mission = SEA.to(4000, 0, 100, 1);

    assertThat(safeTripS(plan(mission, sea, SEA.start(-4000, 0, 7 * 3600)), sea))
        .isCloseTo(7900, withinPercentage(2));
    // It may enter half an hour after the flat is wet, 4,650 m short of the goal's circle.
    assertThat(safeTripS(plan(mission, sea, SEA.start(-4000, 0)), sea))
        .isBetween(6.5 * 3600 + 4650, 7.2 * 3600 + 4650);
    assertThat(plan(mission, sea, SEA.start(0, 0)).reason()).contains("flat that is dry");
    assertThat(plan(mission, sea, SEA.start(-4000, 0, 13 * 3600)).status())
        .isEqualTo(Status.UNREACHABLE);
  }
}
