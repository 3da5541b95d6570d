package dev.tideway.bench.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * What a warm plan loses against a cold one, over the fleet benchmark's trips. Not one of the
 * suite: run it with {@code mvn -Dquick test -Dtest=ReplanRegret -Dforecast=FILE}.
 */
@EnabledIfSystemProperty(named = "forecast", matches = ".+")
class ReplanRegret {
  private static final int TRIPS = 300;
  private static final int FLIGHTS = 1000;

  private final SplittableRandom random = new SplittableRandom(2026);
  private final Scenario scenario;

  ReplanRegret() throws IOException {
    byte[] payload = Files.readAllBytes(Path.of(System.getProperty("forecast")));
    scenario = new Scenario(payload, new ForecastReader(), Interpolation.GP, 0.3, 85_000);
  }

  @Test
  void afterFourKindsOfChange() {
    measure("3 h sooner", (lat, lon, t) -> scenario.velocity(lat, lon, t + 3 * 3600));
    measure("24 h sooner", (lat, lon, t) -> scenario.velocity(lat, lon, t + 24 * 3600));
    measure("5 km further south", (lat, lon, t) -> scenario.velocity(lat + 0.045, lon, t));
    Velocity bias = new Velocity(0.03, 0);
    measure("0.03 m/s more east", (lat, lon, t) -> scenario.velocity(lat, lon, t).plus(bias));
  }

  private void measure(String change, AnalyticField.Formula formula) {
    Forecast update = new ForecastReader().read(scenario.forecastOf(formula));
    FlowField newer =
        ForecastSet.empty(Interpolation.GP)
            .with("new", update)
            .field(FlowQuery.SURFACE)
            .orElseThrow();
    double[] ratios = new double[TRIPS];
    long warmBackups = 0;
    long coldBackups = 0;
    for (int trip = 0; trip < TRIPS; trip++) {
      Mission mission = scenario.draw(random);
      Waypoint start = mission.start().orElseThrow();
      Planner planner = new Planner(mission, PlannerSettings.DEFAULT);
      planner.plan(scenario.flow, start);
      Plan warm = planner.plan(newer, start);
      Plan cold = new Planner(mission, PlannerSettings.DEFAULT).plan(newer, start);
      double failureS = cold.eta() == null ? 1 : 3 * cold.eta().meanS();
      ratios[trip] = costS(warm, newer, failureS) / costS(cold, newer, failureS);
      warmBackups += warm.effort().backups();
      coldBackups += cold.effort().backups();
    }
    Arrays.sort(ratios);
    System.out.printf(
        "%s: %.2f of the backups; mean %.4f, from %.3f to %.3f; over 1%% quicker %d, slower %d%n",
        change,
        (double) warmBackups / coldBackups,
        Arrays.stream(ratios).average().orElseThrow(),
        ratios[0],
        ratios[TRIPS - 1],
        Arrays.stream(ratios).filter(ratio -> ratio < 0.99).count(),
        Arrays.stream(ratios).filter(ratio -> ratio > 1.01).count());
    assertThat(ratios[TRIPS / 2]).isLessThan(1.01);
  }

  private static double costS(Plan plan, FlowField flow, double failureS) {
    if (plan.policy() == null) {
      return failureS;
    }
    Problem problem = new Problem(plan.mission(), flow, plan.start());
    return new Rollouts(problem, plan.policy(), failureS).fly(FLIGHTS, true).costS(failureS);
  }
}
