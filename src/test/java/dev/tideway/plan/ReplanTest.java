package dev.tideway.plan;

import static dev.tideway.plan.Scene.SEA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.bench.speed.ExhaustiveDp;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Scene.Flow;
import dev.tideway.plan.Scene.Land;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Routes;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CancellationException;
import java.util.concurrent.atomic.AtomicInteger;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.ShrinkingMode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The corridor solver through a stream of fixes and forecasts, and against a plain reference. */
class ReplanTest {
  private static final Mission MISSION = SEA.to(15_000, 0, 900, 0.5).build();
  private static final Waypoint START = SEA.start(-15_000, 0);
  private static final Flow EDDIES = Scene.eddies(new Random(1), 0.3);
  private static final FlowField FIELD = SEA.field(EDDIES);

  private final Planner planner = new Planner(MISSION, PlannerSettings.DEFAULT);

  private static Plan cold(FlowField field, Waypoint start) {
    return new Planner(MISSION, PlannerSettings.DEFAULT).plan(field, start);
  }

  private static Waypoint along(Plan plan, double share) {
    double timeS = Times.seconds(plan.start().time()) + Math.rint(share * plan.eta().meanS());
    return new Waypoint(Routes.positionAt(plan.route(), timeS), Times.instant(timeS));
  }

  private static FlowField changed(Flow change) {
    return SEA.field((x, y, t) -> EDDIES.at(x, y, t).plus(change.at(x, y, t)));
  }

  @Property(tries = 6, seed = "3", shrinking = ShrinkingMode.OFF, edgeCases = EdgeCasesMode.NONE)
  void fliesWithinOnePercentOfExhaustiveDynamicProgramming(@ForAll long seed) {
    Random random = new Random(seed);
    FlowField field = SEA.field(Scene.eddies(random, 0.4), Scene.islands(random));
    Plan plan = cold(field, START);
    double tripS = Scene.safeTripS(plan, field);
    Policy reference = ExhaustiveDp.solve(MISSION, field, START, tripS, 160);
    double referenceS =
        new Rollouts(new Problem(MISSION, field, START), reference, 3 * tripS)
            .fly()
            .eta()
            .orElseThrow()
            .meanS();
    assertThat(tripS).isBetween(0.9 * referenceS, 1.01 * referenceS);
  }

  /** Cold plans on different grids differ too, so the claim is about a distribution. */
  @Test
  void nearlyEveryWarmPlanFliesWithinOnePercentOfAColdOne() {
    List<Double> ratios = new ArrayList<>();
    for (int seed = 0; seed < 10; seed++) {
      compareAfterUpdates(new Random(seed), ratios);
    }

    assertThat(ratios.stream().mapToDouble(ratio -> ratio).average().orElseThrow())
        .isLessThan(1.002);
    assertThat(ratios).hasSize(50).filteredOn(ratio -> ratio > 1.01).hasSizeLessThanOrEqualTo(2);
  }

  /** Adds the ratio of the warm plan's time to the cold one's, after each of five updates. */
  private void compareAfterUpdates(Random random, List<Double> ratios) {
    Land land = Scene.islands(random);
    Flow lasting = Scene.eddies(random, 0.3);
    FlowField field = SEA.field(lasting, land);
    Planner streaming = new Planner(MISSION, PlannerSettings.DEFAULT);
    Plan plan = streaming.plan(field, START);
    for (int update = 0; update < 5; update++) {
      Waypoint fix = along(plan, 0.3 * random.nextDouble());
      double strayM = random.nextBoolean() ? 300 : 3000;
      Position strayed =
          fix.position().moved(strayM * random.nextGaussian(), strayM * random.nextGaussian());
      if (field.terrain(strayed.lat(), strayed.lon()) == Terrain.OPEN
          && !MISSION.goal().contains(strayed)) {
        fix = new Waypoint(strayed, fix.time());
      }
      if (random.nextBoolean()) {
        Flow change = Scene.eddies(random, random.nextBoolean() ? 0.01 : 0.15);
        double untilS = random.nextDouble(20_000, 120_000);
        field =
            SEA.field(
                (x, y, t) ->
                    t < untilS ? lasting.at(x, y, t).plus(change.at(x, y, t)) : lasting.at(x, y, t),
                land);
      }
      plan = streaming.plan(field, fix);
      Plan cold = cold(field, fix);
      assertThat(plan.status()).isEqualTo(Status.OK);
      ratios.add(plan.eta().meanS() / cold.eta().meanS());
      assertThat(plan.arrivalProbability()).isGreaterThan(cold.arrivalProbability() - 0.03);
    }
  }

  @Test
  void aFixInTheCorridorNeedsNoBackupAndNoNewPolicy() {
    Plan first = planner.plan(FIELD, START);
    Plan later = planner.plan(FIELD, along(first, 0.3));
    assertThat(first.effort().warm()).isFalse();
    assertThat(later.effort().warm()).isTrue();
    assertThat(later.effort().backups()).isZero();
    assertThat(later.policy()).isSameAs(first.policy());
    assertThat(later.eta().meanS()).isCloseTo(0.7 * first.eta().meanS(), withinPercentage(1));
  }

  @Test
  void aFixOutsideTheCorridorGrowsIt() {
    Plan first = planner.plan(FIELD, START);
    Waypoint onRoute = along(first, 0.3);
    Plan later =
        planner.plan(FIELD, new Waypoint(onRoute.position().moved(0, 7000), onRoute.time()));
    assertThat(later.effort().warm()).isTrue();
    assertThat(later.effort().backups()).isBetween(1L, first.effort().backups() / 2);
    assertThat(later.policy()).isNotSameAs(first.policy());
  }

  @Test
  void aForecastThatChangesNothingCostsNothing() {
    Plan first = planner.plan(FIELD, START);
    Plan again = planner.plan(SEA.field(EDDIES), START);
    assertThat(again.effort().backups()).isZero();
    assertThat(again.policy()).isSameAs(first.policy());
  }

  @Test
  void aChangeToTheFirstHoursSpoilsOnlyTheirLayers() {
    Plan first = planner.plan(FIELD, START);
    Plan early =
        planner.copy().plan(changed((x, y, t) -> new Velocity(0, t < 7200 ? 0.03 : 0)), START);
    Plan whole = planner.copy().plan(changed((x, y, t) -> new Velocity(0, 0.03)), START);
    assertThat(early.effort().warm()).isTrue();
    assertThat(whole.effort().warm()).isTrue();
    assertThat(early.effort().backups()).isBetween(1L, whole.effort().backups() / 2);
    assertThat(early.effort().backups()).isLessThan(first.effort().backups() / 3);
  }

  @Test
  void aChangeThatOneStartHadLeftBehindStillCountsForAnEarlierOne() {
    Plan first = planner.plan(FIELD, START);
    FlowField newer = changed((x, y, t) -> new Velocity(0, t < 12_000 ? 0.25 : 0));
    assertThat(planner.plan(newer, along(first, 0.4)).effort().backups()).isZero();
    assertThat(planner.plan(newer, START).eta().meanS())
        .isLessThan(1.005 * cold(newer, START).eta().meanS());
  }

  @Test
  void aSlightChangeIssuesNoPolicyButAGreatOneDoes() {
    Plan first = planner.plan(FIELD, START);
    assertThat(planner.plan(changed((x, y, t) -> new Velocity(0.005, 0)), START).policy())
        .isSameAs(first.policy());
    assertThat(planner.plan(changed((x, y, t) -> new Velocity(0, 0.2)), START).policy())
        .isNotSameAs(first.policy());
  }

  @Test
  void aChangeThatLeavesTheWayWhereItWasCostsUnderHalfTheBackups() {
    Plan first = planner.plan(FIELD, START);
    FlowField newer = changed((x, y, t) -> new Velocity(0.03, 0.04));
    Plan later = planner.plan(newer, START);

    assertThat(later.effort().backups()).isBetween(1L, first.effort().backups() / 2);
    assertThat(later.eta().meanS()).isLessThan(1.003 * cold(newer, START).eta().meanS());
  }

  @Test
  void aSurveyThatWasKeptIsRedoneOnlyWhenAFixNeedsIt() {
    planner.plan(FIELD, START);
    Flow change = (x, y, t) -> new Velocity(0.03, 0.04);
    Plan retraced = planner.plan(changed(change), START);
    FlowField again = changed(change);
    assertThat(planner.plan(again, START).effort().backups()).isZero();

    Waypoint onRoute = along(retraced, 0.2);
    Waypoint strayed = new Waypoint(onRoute.position().moved(0, 7000), onRoute.time());
    Plan later = planner.plan(again, strayed);
    assertThat(later.effort().backups()).isGreaterThan(retraced.effort().backups());
    assertThat(later.eta().meanS()).isLessThan(1.003 * cold(again, strayed).eta().meanS());
  }

  @ParameterizedTest
  @CsvSource({
    "2000, 500, 0.2",
    "3000, 1000, 0.1",
    "4300, 1000, 0.35",
    "-5500, 1500, 0.35",
    "9000, 1500, 0.6",
    "12000, 1500, 3"
  })
  void aJetThatOpensBesideTheCorridorIsTaken(double awayM, double halfWidthM, double speedMps) {
    Plan direct = planner.plan(SEA.field((x, y, t) -> Velocity.ZERO), START);
    FlowField jet =
        SEA.field((x, y, t) -> new Velocity(Math.abs(y - awayM) < halfWidthM ? speedMps : 0, 0));
    double bestS = cold(jet, START).eta().meanS();

    assertThat(bestS).isLessThan(0.97 * direct.eta().meanS());
    assertThat(planner.plan(jet, START).eta().meanS()).isLessThan(1.01 * bestS);
  }

  @Test
  void aHurriedPlanInDoubtIsProvisionalAndTheNextIsAsGoodAsAColdOne() {
    planner.plan(FIELD, START);
    FlowField foul = changed((x, y, t) -> new Velocity(-0.08, 0));
    Plan cold = cold(foul, START);
    Planner hurried = planner.copy();
    hurried.hurry();

    Plan first = hurried.plan(foul, START);
    assertThat(hurried.isProvisional()).isTrue();
    assertThat(first.effort().backups()).isLessThan(cold.effort().backups() / 2);
    assertThat(first.eta().meanS()).isLessThan(1.02 * cold.eta().meanS());

    Planner later = hurried.copy();
    Plan second = later.plan(foul, START);
    assertThat(later.isProvisional()).isFalse();
    assertThat(second.effort().backups()).isEqualTo(cold.effort().backups());
    assertThat(second.eta().meanS()).isLessThan(1.003 * cold.eta().meanS());
  }

  @Test
  void aHurriedPlanThatRaisesNoDoubtIsTheUnhurriedOne() {
    planner.plan(FIELD, START);
    FlowField newer = changed((x, y, t) -> new Velocity(0.02, 0.02));
    Planner hurried = planner.copy();
    hurried.hurry();

    assertSamePlan(hurried.plan(newer, START), planner.plan(newer, START));
    assertThat(hurried.isProvisional()).isFalse();
  }

  @Test
  void aColdPlanForADoubtIssuesNoPolicyWhereTheOldOneDoesAsWell() {
    Plan first = planner.plan(SEA.field(Scene.STILL), START);
    Plan later = planner.plan(SEA.field((x, y, t) -> new Velocity(-0.06, 0)), START);

    assertThat(later.effort().warm()).isFalse();
    assertThat(later.policy()).isSameAs(first.policy());
  }

  @Test
  void aNarrowJetThatGrowsLittleByLittleIsTakenToo() {
    planner.plan(SEA.field(Scene.STILL), START);
    for (int k = 1; k <= 12; k++) {
      Velocity flow = new Velocity(0.015 * k, 0);
      FlowField jet = SEA.field((x, y, t) -> Math.abs(y - 3000) < 1000 ? flow : Velocity.ZERO);
      assertThat(planner.plan(jet, START).eta().meanS())
          .as("update %d", k)
          .isLessThan(1.02 * cold(jet, START).eta().meanS());
    }
  }

  @Test
  void manyChangesTooSmallToMatterAddUp() {
    planner.plan(FIELD, START);
    long backups = 0;
    for (int k = 1; k <= 5; k++) {
      Velocity bias = new Velocity(0, 0.001 * k);
      long done = planner.plan(changed((x, y, t) -> bias), START).effort().backups();
      assertThat(k > 1 || done == 0).isTrue();
      backups += done;
    }
    assertThat(backups).isPositive();
  }

  @Test
  void newLandOnTheRouteIsAvoided() {
    Position middle = along(planner.plan(FIELD, START), 0.5).position();
    FlowField shoaled =
        SEA.field(
            EDDIES, (x, y) -> Math.hypot(x - SEA.x(middle.lon()), y - SEA.y(middle.lat())) < 2500);
    Scene.safeTripS(planner.plan(shoaled, START), shoaled);
  }

  @Test
  void theAnswerDoesNotDependOnTheThreads() {
    Plan one = new Planner(MISSION, PlannerSettings.DEFAULT.withThreads(1)).plan(FIELD, START);
    Plan many = new Planner(MISSION, PlannerSettings.DEFAULT.withThreads(4)).plan(FIELD, START);
    assertSamePlan(many, one);
  }

  @Test
  void aCancelledSolveLeavesNoTrace() {
    planner.plan(FIELD, START);
    Planner undisturbed = planner.copy();
    FlowField newer = changed((x, y, t) -> new Velocity(0.1, 0.1));
    AtomicInteger asked = new AtomicInteger();
    assertThatThrownBy(
            () ->
                planner.plan(
                    changed((x, y, t) -> new Velocity(-0.1, 0)),
                    START,
                    () -> asked.incrementAndGet() > 30))
        .isInstanceOf(CancellationException.class);
    assertSamePlan(planner.plan(newer, START), undisturbed.plan(newer, START));
  }

  private static void assertSamePlan(Plan actual, Plan expected) {
    assertThat(actual.eta()).isEqualTo(expected.eta());
    assertThat(actual.route()).isEqualTo(expected.route());
    assertThat(actual.policy()).usingRecursiveComparison().isEqualTo(expected.policy());
  }

  @Test
  void followingAPlanGivesWhatReplanningInTheCorridorGives() {
    Plan first = planner.plan(FIELD, START);
    Waypoint fix = along(first, 0.4);
    assertThat(Planner.follow(first, FIELD, fix).orElseThrow().eta().meanS())
        .isCloseTo(planner.plan(FIELD, fix).eta().meanS(), withinPercentage(0.5));
    assertThat(Planner.follow(first, SEA.field((x, y, t) -> new Velocity(-2, 0)), fix)).isEmpty();
  }

  @Test
  void theResolutionCanBeOverridden() {
    Resolution asked = new Resolution(1000, 6000, 90_000, 12, 0);
    Policy policy =
        new Planner(MISSION, PlannerSettings.DEFAULT.withResolution(asked))
            .plan(FIELD, START)
            .policy();
    assertThat(policy.grid().cellHeightM()).isCloseTo(1000, withinPercentage(0.01));
    assertThat(policy.grid().ny()).isBetween(12, 18);
    assertThat(policy.actions()).hasSize(13);
  }
}
