package dev.tideway.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Action;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Solution;
import dev.tideway.solver.Solver;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.Named;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;

/** A vehicle of 1 m/s goes 20 km east along the equator, unless a test says otherwise. */
class PaperSolversTest {
  private static final double KM = 1000 / Earth.METRES_PER_DEGREE;
  private static final GeoBox SEA = new GeoBox(-40 * KM, -40 * KM, 40 * KM, 60 * KM);
  private static final Waypoint START = new Waypoint(at(0, 0), Instant.EPOCH);
  private static final Mission EAST = missionTo(at(20, 0), 1000).build();
  private static final Resolution COARSE = new Resolution(1000, 12_000, 0, 16, 16);
  private static final FlowField CALM = steady(Velocity.ZERO);

  private static Position at(double eastKm, double northKm) {
    return new Position(northKm * KM, eastKm * KM);
  }

  private static Mission.Builder missionTo(Position goal, double radiusM) {
    return Mission.to(new Goal(goal, radiusM), Vehicle.withSpeed(1))
        .uncertainty(new Uncertainty(0.03, 0.04, 600, 0));
  }

  private static FlowField steady(Velocity flow) {
    return new AnalyticField(SEA, 1000, (lat, lon, timeS) -> flow);
  }

  private static FlowField calmWith(AnalyticField.Coast land) {
    return new AnalyticField(SEA, 500, (lat, lon, timeS) -> Velocity.ZERO, land);
  }

  private static FlowField tide(double speedMps) {
    return new AnalyticField(
        SEA, 1000, (lat, lon, timeS) -> Velocity.onHeading(360 * timeS / 30_000, speedMps));
  }

  private static Zone wall(Instant from, Instant to) {
    Envelope thin = new Envelope(10.2 * KM, 10.25 * KM, -5 * KM, 5 * KM);
    return new Zone(new GeometryFactory().toGeometry(thin), from, to);
  }

  private static double meanS(Solution solution) {
    assertThat(solution.flights().arrivalProbability()).isGreaterThan(0.97);
    return solution.flights().eta().orElseThrow().meanS();
  }

  static Stream<Named<Function<Resolution, Solver>>> solvers() {
    return Stream.of(
        Named.of("tvmdp", PaperSolvers::tvmdp),
        Named.of("dtmdp", PaperSolvers::dtmdp),
        Named.of("atmdp", PaperSolvers::atmdp),
        Named.of("mdp", PaperSolvers::mdp));
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aCrossCurrentTakesTheTimeOfTheClosedForm(Function<Resolution, Solver> solver) {
    Solution solution =
        solver.apply(COARSE).solve(new Problem(EAST, steady(new Velocity(0, 0.6)), START));

    // The reachable circle, centred on the drift, touches the goal's: 0.64 t² + 2 t = 399 (km).
    double bestS = 1000 * (Math.sqrt(1 + 0.64 * 399) - 1) / 0.64;
    assertThat(meanS(solution)).isBetween(bestS, 1.05 * bestS);
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void anIslandIsRoundedAndEveryCellHasAdvice(Function<Resolution, Solver> solver) {
    FlowField flow = calmWith((lat, lon) -> Math.hypot(lat, lon - 10 * KM) < 4 * KM);

    Solution solution = solver.apply(COARSE).solve(new Problem(EAST, flow, START));

    assertThat(meanS(solution)).isBetween(20_500.0, 24_000.0);
    assertThat(solution.policy().base()).doesNotContain((byte) Policy.NO_ADVICE);
  }

  @ParameterizedTest
  @MethodSource("solvers")
  void aWarmSolveFliesLikeAColdOne(Function<Resolution, Solver> solver) {
    Solver warm = solver.apply(COARSE);
    Solution first = warm.solve(new Problem(EAST, tide(0.4), START));
    Problem later =
        new Problem(EAST, tide(0.5), new Waypoint(at(3, 2), Instant.ofEpochSecond(3000)));

    Solution second = warm.solve(later);

    assertThat(first.warm()).isFalse();
    assertThat(second.warm()).isTrue();
    double coldS = meanS(solver.apply(COARSE).solve(later));
    // The earlier policy is kept if it happens to fly better.
    double leastS = second.policy().equals(first.policy()) ? 0 : 0.99 * coldS;
    assertThat(meanS(second)).isBetween(leastS, 1.01 * coldS);
  }

  @Test
  void theSameProblemAgainTakesFewerBackupsAndKeepsThePolicy() {
    Solver solver = PaperSolvers.tvmdp(COARSE);
    Problem problem = new Problem(EAST, tide(0.4), START);

    Solution cold = solver.solve(problem);
    Solution warm = solver.copy().solve(problem);

    assertThat(warm.policy()).isSameAs(cold.policy());
    assertThat(warm.backups()).isLessThan(cold.backups());
  }

  @Test
  void knowingTheTideBeatsTheFlowAtDeparture() {
    Problem problem = new Problem(EAST, tide(0.7), START);

    Solution varying = PaperSolvers.tvmdp(COARSE).solve(problem);
    Solution still = PaperSolvers.mdp(COARSE).solve(problem);

    assertThat(varying.policy().layers()).isEmpty();
    assertThat(meanS(varying)).isLessThan(0.95 * still.flights().costS(100_000));
  }

  @Test
  void theRoundThatIsKeptFliesNoWorseThanEitherFirstOneWhereTheFlowOutrunsTheVehicle() {
    Problem problem = new Problem(EAST, tide(1.3), START);

    Solution alternated = PaperSolvers.tvmdp(COARSE).solve(problem);
    double fromEarliestS = PaperSolvers.atmdp(COARSE).solve(problem).flights().costS(200_000);
    double fromZeroS = PaperSolvers.mdp(COARSE).solve(problem).flights().costS(200_000);

    assertThat(alternated.rounds()).isBetween(2, 18);
    assertThat(alternated.flights().costS(200_000))
        .isLessThan(1.02 * Math.min(fromEarliestS, fromZeroS));
  }

  @Test
  void aTidalGateOfTwiceTheVehiclesSpeedIsPassed() {
    // A strait 4 km long, in full ebb when a vehicle that hurries gets there.
    FlowField gate =
        new AnalyticField(
            SEA,
            500,
            (lat, lon, timeS) -> {
              double strength = 2 * Math.exp(-Math.pow((lon / KM - 10) / 2, 2));
              return new Velocity(-strength * Math.sin(2 * Math.PI * timeS / 36_000), 0);
            },
            (lat, lon) -> Math.abs(lon / KM - 10) < 2 && Math.abs(lat / KM) > 3);

    Solution solution = PaperSolvers.tvmdp(COARSE).solve(new Problem(EAST, gate, START));

    // The ebb drops below the vehicle's speed at 15,000 s, with about 9 km to go.
    assertThat(meanS(solution)).isBetween(21_000.0, 30_000.0);
  }

  @Test
  void aZoneThinnerThanACellIsAvoidedOnlyWhileItIsClosed() {
    Function<Zone, Double> timeS =
        zone ->
            meanS(
                PaperSolvers.tvmdp(COARSE)
                    .solve(
                        new Problem(EAST.toBuilder().avoid(List.of(zone)).build(), CALM, START)));

    assertThat(timeS.apply(wall(Instant.EPOCH, Instant.ofEpochSecond(90_000))))
        .isBetween(21_000.0, 25_000.0);
    assertThat(timeS.apply(wall(Instant.EPOCH, Instant.ofEpochSecond(2000)))).isLessThan(19_600);
  }

  @Test
  void aClearanceKeepsTheRouteOffTheCoast() {
    FlowField flow = calmWith((lat, lon) -> Math.hypot(lat, lon - 10 * KM) < 2 * KM);
    Problem problem = new Problem(EAST.toBuilder().clearanceM(3000).build(), flow, START);

    Policy policy = PaperSolvers.tvmdp(COARSE).solve(problem).policy();

    assertThat(new Rollouts(problem, policy, 60_000).tracks(5).stream().flatMap(List::stream))
        .allMatch(point -> point.position().distanceM(at(10, 0)) > 5000);
  }

  @Test
  void theGridWidensToFindTheWayRoundAPeninsula() {
    FlowField flow = calmWith((lat, lon) -> Math.abs(lon - 5 * KM) < KM && lat < 12 * KM);
    Problem problem = new Problem(missionTo(at(10, 0), 1000).build(), flow, START);

    Solution solution = PaperSolvers.tvmdp(new Resolution(1000, 0, 0, 0, 0)).solve(problem);

    assertThat(meanS(solution)).isBetween(26_000.0, 33_000.0);
  }

  @Test
  void aVehicleThatCannotArriveStaysAfloat() {
    FlowField onshore =
        new AnalyticField(
            SEA,
            500,
            (lat, lon, timeS) -> new Velocity(0.5, 0),
            (lat, lon) -> Math.abs(lon - 8 * KM) < KM);
    Problem problem = new Problem(EAST, onshore, START);

    Solution solution = PaperSolvers.tvmdp(COARSE).solve(problem);

    assertThat(solution.flights().arrivalProbability()).isZero();
    assertThat(new Rollouts(problem, solution.policy(), 100_000).tracks(10))
        .allMatch(track -> track.get(track.size() - 1).time().getEpochSecond() >= 100_000);
  }

  @Test
  void aGoalSmallerThanACellIsHitAcrossTheDateLineAtEightyNorth() {
    Position start = new Position(80, 179.5);
    FlowField flow =
        new AnalyticField(
            new GeoBox(79, 175, 81, 185), 1000, (lat, lon, timeS) -> new Velocity(0, 0.3));
    Mission mission = missionTo(start.moved(20_000, 0), 100).build();

    Solution solution =
        PaperSolvers.atmdp(new Resolution(0, 0, 0, 16, 0))
            .solve(new Problem(mission, flow, new Waypoint(start, Instant.EPOCH)));

    assertThat(meanS(solution)).isCloseTo(20_000 / Math.sqrt(1 - 0.09), withinPercentage(4));
  }

  @Test
  void dearEnergyPicksTheSlowGear() {
    Vehicle geared = new Vehicle(List.of(new Vehicle.Gear(0.5, 1), new Vehicle.Gear(1, 8)), 0);
    Mission frugal = EAST.toBuilder().vehicle(geared).secondsPerJoule(1).build();

    Policy policy = PaperSolvers.tvmdp(COARSE).solve(new Problem(frugal, CALM, START)).policy();

    assertThat(policy.actionAt(START.position(), START.time())).contains(new Action(90, 0.5));
  }

  @Test
  void aCancelledSolveLeavesTheSolverAsItWas() {
    Solver solver = PaperSolvers.tvmdp(COARSE);
    AtomicInteger asked = new AtomicInteger();

    assertThatThrownBy(
            () -> solver.solve(new Problem(EAST, CALM, START, () -> asked.incrementAndGet() > 3)))
        .isInstanceOf(CancellationException.class);

    assertThat(solver.retainedBytes()).isZero();
    assertThat(solver.solve(new Problem(EAST, CALM, START)).warm()).isFalse();
  }

  @Test
  void theResolutionIsObeyedUpToALimit() {
    Problem problem = new Problem(EAST, CALM, START);

    Policy policy =
        PaperSolvers.dtmdp(new Resolution(2000, 6000, 8000, 12, 4)).solve(problem).policy();

    assertThat(policy.grid().cellHeightM()).isCloseTo(2000, withinPercentage(1));
    assertThat(policy.grid().ny()).isEqualTo(6);
    assertThat(policy.actions()).hasSize(13);
    assertThat(policy.layers().stream().map(layer -> layer.to().getEpochSecond()))
        .containsExactly(2000L, 4000L, 6000L);
    assertThat(Discretisation.grids(problem, new Resolution(1, 0, 0, 0, 0), 9, 1))
        .allMatch(grid -> grid.cells() < 112_000);
  }
}
