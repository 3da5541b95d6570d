package dev.tideway.plan.outlook;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.Ensemble;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Eta;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Gain;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class OutlookTest {
  private static final double DAY_S = 86_400;
  private static final Position HOME = new Position(0, 0);
  private static final FlowField STILL = uniform(0, 0);
  private static final ForecastError NEXT_TO_NONE = new ForecastError(0.01, Map.of());

  private static FlowField uniform(double eastMps, double northMps) {
    return new AnalyticField(GeoBox.WORLD, 5000, (lat, lon, t) -> new Velocity(eastMps, northMps));
  }

  /** Five days of a flow, from the source "model". */
  private static FlowField forecast(Medium medium, AnalyticField.Formula formula) {
    Grid grid = new Grid(-1, -1, 0.25, 0.25, 9, 9);
    List<Instant> times =
        IntStream.rangeClosed(0, 120)
            .mapToObj(k -> Instant.EPOCH.plus(Duration.ofHours(k)))
            .toList();
    FlowField field = new AnalyticField(GeoBox.WORLD, 5000, formula);
    return ForecastSet.empty(Interpolation.LINEAR)
        .with("model", Forecast.sampled("a", medium, grid, times, field))
        .field(FlowQuery.SURFACE)
        .orElseThrow();
  }

  private static Mission.Builder eastward(double metres, double speedMps) {
    return Mission.to(new Goal(HOME.moved(metres, 0), metres / 50), Vehicle.withSpeed(speedMps))
        .uncertainty(new Uncertainty(0, 0, 900, 0))
        .forecastError(ForecastError.USUAL);
  }

  private static Plan plan(Mission.Builder mission, FlowField flow) {
    return new Planner(mission.build(), PlannerSettings.DEFAULT)
        .plan(flow, new Waypoint(HOME, Instant.EPOCH));
  }

  private static Eta eta(Mission.Builder mission, FlowField flow) {
    return requireNonNull(plan(mission, flow).eta());
  }

  private static double width(Eta eta) {
    return (eta.p90S() - eta.p10S()) / eta.p50S();
  }

  private static ErrorModel.Sigma sigma(FlowField flow, ForecastError asked, double timeS) {
    return ErrorModel.of(flow, asked, HOME).at(HOME, timeS, 0);
  }

  @Test
  void onAShortTripTheRangeIsThatOfOneSteadyError() {
    ErrorModel.Sigma sigma = sigma(STILL, ForecastError.USUAL, 0);
    double share = Math.hypot(sigma.slowMps(), sigma.fastMps()) / 2;

    Plan plan = plan(eastward(2000, 2), STILL);

    Eta eta = requireNonNull(plan.eta());
    assertThat(eta.p50S()).isCloseTo(1960 / 2.0, withinPercentage(1));
    assertThat(width(eta)).isCloseTo(2 * 1.28 * share, withinPercentage(20));
    assertThat(plan.arrivalProbability()).isBetween(0.99, 0.996);
  }

  @Test
  void theErrorChangesWhatIsPromisedAndNotTheRoute() {
    Plan wary = plan(eastward(50_000, 0.3), uniform(-0.2, 0));
    Plan trusting = plan(eastward(50_000, 0.3).forecastError(null), uniform(-0.2, 0));

    assertThat(wary.route()).isEqualTo(trusting.route());
    assertThat(trusting.gain()).isNull();
    assertThat(trusting.arrivalProbability()).isEqualTo(1);
    assertThat(wary.arrivalProbability()).isBetween(0.6, 0.98);
    assertThat(width(requireNonNull(wary.eta()))).isGreaterThan(0.5);
  }

  @Test
  void theGainInACrossCurrentIsThatOverAPursuitCurve() {
    double tripM = 10_000;
    Mission.Builder mission =
        eastward(tripM, 1).goals(List.of(new Goal(HOME.moved(tripM, 0), 100)));

    Gain gain = requireNonNull(plan(mission.forecastError(NEXT_TO_NONE), uniform(0, 0.5)).gain());

    assertThat(gain.savedS())
        .isCloseTo(tripM / 0.75 - tripM / Math.sqrt(0.75), withinPercentage(12));
    assertThat(gain.probability()).isBetween(0.95, 0.99);
  }

  @Test
  void aVehicleThatSteersByWaypointsIsPromisedLess() {
    Mission.Builder mission = eastward(30_000, 0.3);
    double byPolicyS = eta(mission, STILL).p50S();

    assertThat(eta(mission.orders(new OrdersRequest("slocum", 7)), STILL).p50S())
        .isBetween(1.01 * byPolicyS, 1.15 * byPolicyS);
  }

  @Test
  void anErrorThatDelaysOneLegHastensTheWayBack() {
    Goal out = new Goal(HOME.moved(1000, 0), 40);
    Goal onward = new Goal(HOME.moved(2000, 0), 40);
    Mission.Builder mission = eastward(1000, 2);

    assertThat(width(eta(mission.goals(List.of(out, new Goal(HOME, 40))), STILL)))
        .isLessThan(0.5 * width(eta(mission.goals(List.of(out, onward)), STILL)));
  }

  @Test
  void flightsDrawFromTheMembersOfAnEnsemble() {
    Grid grid = new Grid(-1, -1, 0.25, 0.25, 9, 9);
    List<Instant> times = List.of(Instant.EPOCH, Instant.EPOCH.plus(Duration.ofDays(2)));
    List<GriddedFlow> members =
        DoubleStream.of(0, 0, -0.5, 0.25)
            .mapToObj(mps -> Forecast.sampled("a", Medium.WATER, grid, times, uniform(mps, 0)))
            .map(member -> member.flows().get(0))
            .toList();
    GriddedFlow ensemble = Ensemble.of(members.get(0), members.subList(1, 4));
    FlowField flow =
        ForecastSet.empty(Interpolation.LINEAR)
            .with("model", new Forecast("a", List.of(ensemble), 0))
            .field(FlowQuery.SURFACE)
            .orElseThrow();

    Eta eta = eta(eastward(10_000, 1).forecastError(NEXT_TO_NONE), flow);

    assertThat(eta.p10S()).isCloseTo(9800 / 1.25, withinPercentage(2));
    assertThat(eta.p50S()).isCloseTo(9800, withinPercentage(2));
    assertThat(eta.p90S()).isCloseTo(9800 / 0.5, withinPercentage(2));
  }

  @Test
  void aTideHasLessErrorThanAnEddyAndLittleThatLasts() {
    FlowField eddy = forecast(Medium.WATER, (lat, lon, t) -> new Velocity(1, 0));
    FlowField tide =
        forecast(Medium.WATER, (lat, lon, t) -> Velocity.onHeading(360 * t / 44_714, 1));

    ErrorModel.Sigma ofEddy = sigma(eddy, ForecastError.USUAL, 0);
    ErrorModel.Sigma ofTide = sigma(tide, ForecastError.USUAL, 0);

    assertThat(ofEddy.slowMps()).isCloseTo(0.56, withinPercentage(2));
    assertThat(ofTide.fastMps()).isCloseTo(0.49, withinPercentage(5));
    assertThat(ofTide.slowMps()).isLessThan(0.06);
  }

  @Test
  void aWindsErrorGrowsWithLeadTimeAndFasterPastTheEnd() {
    FlowField wind = forecast(Medium.AIR, (lat, lon, t) -> new Velocity(10, 0));
    double[] slowMps =
        IntStream.of(0, 2, 4, 5, 6)
            .mapToDouble(days -> sigma(wind, ForecastError.USUAL, days * DAY_S).slowMps())
            .toArray();

    assertThat(slowMps[0]).isBetween(1.5, 2.0);
    assertThat(slowMps[1] * Math.sqrt(2) / 10).isBetween(0.4, 0.5);
    assertThat(slowMps[4] - slowMps[3]).isGreaterThan(2 * (slowMps[3] - slowMps[2]));
  }

  @Test
  void aStatedRatioCountsForItsOwnSourceOnly() {
    FlowField flow = forecast(Medium.WATER, (lat, lon, t) -> new Velocity(0.3, 0));
    double usualMps = sigma(flow, ForecastError.USUAL, 0).slowMps();

    assertThat(sigma(flow, new ForecastError(null, Map.of("model", 0.25)), 0).slowMps())
        .isCloseTo(usualMps / 3, withinPercentage(1));
    assertThat(sigma(flow, new ForecastError(null, Map.of("radar", 0.25)), 0).slowMps())
        .isEqualTo(usualMps);
  }

  @Test
  void theFlightsThatAreDrawnSpreadAsTheEtaDoes() {
    Plan plan = plan(eastward(20_000, 0.5), STILL);
    Eta eta = requireNonNull(plan.eta());

    double[] timesS =
        Planner.sampleFlights(plan, STILL, 500).stream()
            .mapToDouble(track -> track.get(track.size() - 1).time().getEpochSecond())
            .sorted()
            .toArray();

    assertThat(width(eta)).isGreaterThan(0.15);
    assertThat(timesS[timesS.length / 10]).isCloseTo(eta.p10S(), withinPercentage(2));
    assertThat(timesS[timesS.length * 9 / 10]).isCloseTo(eta.p90S(), withinPercentage(2));
  }
}
