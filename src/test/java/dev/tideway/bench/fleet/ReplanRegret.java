package dev.tideway.bench.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.chart.Chart;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.ChartedForecasts;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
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

  private final SplittableRandom random = new SplittableRandom(Long.getLong("seed", 2027));
  private final Scenario scenario;
  private double worst;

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
    assertThat(worst).isLessThan(1.02);
  }

  private void measure(String change, AnalyticField.Formula formula) {
    ChartedForecasts older = charted(scenario.payload);
    ChartedForecasts newer = charted(scenario.forecastOf(formula));
    Regrets plain = new Regrets();
    Regrets hurried = new Regrets();
    int provisional = 0;
    for (int trip = 0; trip < TRIPS; trip++) {
      Mission mission = scenario.draw(random);
      Waypoint start = mission.start().orElseThrow();
      Planner planner = new Planner(mission, PlannerSettings.DEFAULT);
      planner.plan(older.field(mission, start.position()).orElseThrow(), start);
      FlowField flow = newer.field(mission, start.position()).orElseThrow();
      Plan cold = new Planner(mission, PlannerSettings.DEFAULT).plan(flow, start);
      List<Waypoint> route = cold.route();
      double failureS =
          cold.eta() == null
              ? 1
              : 3 * Duration.between(start.time(), route.get(route.size() - 1).time()).toSeconds();
      double coldS = costS(cold, flow, failureS);
      Planner quick = planner.copy();
      quick.hurry();
      Plan warm = quick.plan(flow, start);
      double ratio = costS(warm, flow, failureS) / coldS;
      hurried.add(ratio, warm, cold);
      if (quick.isProvisional()) {
        provisional++;
        warm = planner.plan(flow, start);
        ratio = costS(warm, flow, failureS) / coldS;
      }
      plain.add(ratio, warm, cold);
    }
    System.out.printf(
        "%s: %s%n  hurried, %d provisional: %s%n", change, plain, provisional, hurried);
    worst = Math.max(worst, Collections.max(plain.ratios));
  }

  private static ChartedForecasts charted(byte[] payload) {
    Forecast forecast = new ForecastReader().read(payload);
    return new ChartedForecasts(
        ForecastSet.empty(Interpolation.GP).with("model", forecast), Chart.builtIn());
  }

  private static final class Regrets {
    final List<Double> ratios = new ArrayList<>();
    private long warmBackups;
    private long coldBackups;

    void add(double ratio, Plan warm, Plan cold) {
      ratios.add(ratio);
      warmBackups += warm.effort().backups();
      coldBackups += cold.effort().backups();
    }

    @Override
    public String toString() {
      return "%.2f of the backups; mean %.4f, worst %.3f; over 1%% slower %d, over 2%% slower %d"
          .formatted(
              (double) warmBackups / coldBackups,
              ratios.stream().mapToDouble(ratio -> ratio).average().orElseThrow(),
              Collections.max(ratios),
              ratios.stream().filter(ratio -> ratio > 1.01).count(),
              ratios.stream().filter(ratio -> ratio > 1.02).count());
    }
  }

  private static double costS(Plan plan, FlowField flow, double failureS) {
    if (plan.policy() == null) {
      return failureS;
    }
    Problem problem = new Problem(plan.mission(), flow, plan.start());
    return new Rollouts(problem, plan.policy(), failureS).fly(FLIGHTS, true).costS(failureS);
  }
}
