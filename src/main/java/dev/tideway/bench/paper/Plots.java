package dev.tideway.bench.paper;

import dev.tideway.format.plot.BarChart;
import dev.tideway.format.plot.LineChart;
import dev.tideway.format.plot.MapPlot;
import dev.tideway.geo.Position;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;

/** Comparisons as SVG files, after the paper's figures. */
public final class Plots {
  /** A mean over fewer arrivals than this says little, and is marked or left out. */
  private static final double MOST_ARRIVE = 0.95;

  private static final Set<String> LEVELS = Set.of("tvmdp", "mdp");

  private record Measure(
      String file, String title, String unit, int decimals, ToDoubleFunction<SolverResult> value) {
    boolean isOverArrivals() {
      return this.equals(PATH) || this.equals(TRAVEL);
    }
  }

  private static final Measure PATH =
      new Measure("path", "Path length", "km", 1, trial -> trial.pathM() / 1000);
  private static final Measure TRAVEL =
      new Measure("travel", "Travel time", "hours", 2, trial -> trial.travelS() / 3600);
  private static final Measure ARRIVALS =
      new Measure("arrivals", "Flights that arrive", "%", 1, trial -> 100 * trial.arrivals());
  private static final Measure COMPUTE =
      new Measure("compute", "Compute time", "ms", 0, trial -> 1000 * trial.computeS());

  private Plots() {}

  /** Writes a bar chart for each measure, and each scenario's routes and curves, into a folder. */
  public static void write(List<Comparison> comparisons, Path folder) throws IOException {
    for (Measure measure : List.of(PATH, TRAVEL, ARRIVALS, COMPUTE)) {
      bars(comparisons, measure).save(folder.resolve(measure.file() + ".svg"));
    }
    for (Comparison comparison : comparisons) {
      String name = comparison.scenario().name();
      routes(comparison).save(folder.resolve(name + "-routes.svg"));
      for (Measure measure : List.of(TRAVEL, COMPUTE)) {
        writeLayers(
            comparison, measure, folder.resolve(name + "-layers-" + measure.file() + ".svg"));
      }
    }
  }

  private static BarChart bars(List<Comparison> comparisons, Measure measure) {
    BarChart chart = new BarChart(measure.title(), measure.unit());
    for (Comparison comparison : comparisons) {
      for (SolverResult trial : comparison.trials()) {
        double value = measure.value().applyAsDouble(trial);
        String caption = Report.figure(value, measure.decimals());
        if (!isSound(measure, trial)) {
          caption += " (" + Report.figure(100 * trial.arrivals(), 0) + "% arrive)";
        }
        chart.bar(comparison.scenario().name(), trial.solver(), value, caption);
      }
    }
    return chart;
  }

  private static boolean isSound(Measure measure, SolverResult trial) {
    return !measure.isOverArrivals() || trial.arrivals() >= MOST_ARRIVE;
  }

  private static MapPlot routes(Comparison comparison) {
    Scenario scenario = comparison.scenario();
    Map<String, List<Position>> routes = new LinkedHashMap<>();
    comparison.trials().forEach(trial -> routes.put(trial.solver(), trial.route()));
    return MapPlot.of(scenario.flow(), scenario.start().time(), routes)
        .title(scenario.name() + ": expected routes over the flow at departure");
  }

  private static void writeLayers(Comparison comparison, Measure measure, Path file)
      throws IOException {
    Map<Double, Double> curve = new LinkedHashMap<>();
    comparison
        .byLayers()
        .forEach(
            (layers, trial) -> {
              if (isSound(measure, trial)) {
                curve.put(layers.doubleValue(), measure.value().applyAsDouble(trial));
              }
            });
    if (curve.isEmpty()) {
      return;
    }
    LineChart chart =
        new LineChart(
                comparison.scenario().name() + ": " + measure.title(),
                "time layers",
                measure.unit())
            .curve("dtmdp", curve);
    for (SolverResult trial : comparison.trials()) {
      if (LEVELS.contains(trial.solver()) && isSound(measure, trial)) {
        chart.level(trial.solver(), measure.value().applyAsDouble(trial));
      }
    }
    chart.save(file);
  }
}
