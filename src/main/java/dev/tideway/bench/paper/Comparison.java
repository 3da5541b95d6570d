package dev.tideway.bench.paper;

import dev.tideway.plan.PlannerSettings;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.Solver;
import dev.tideway.solver.StraightSolver;
import dev.tideway.solver.corridor.CorridorSolver;
import dev.tideway.solver.paper.PaperSolvers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** All solvers in one scenario, and {@code dtmdp} again with several counts of layers. */
public final class Comparison {
  private final Scenario scenario;
  private final List<SolverResult> trials = new ArrayList<>();
  private final Map<Integer, SolverResult> byLayers = new LinkedHashMap<>();

  /** Runs it. Each solve is timed {@code repeats} times. */
  public Comparison(
      Scenario scenario, PlannerSettings settings, List<Integer> layerCounts, int repeats) {
    this.scenario = scenario;
    Resolution resolution = settings.resolution();
    Map<String, Supplier<Solver>> solvers = new LinkedHashMap<>();
    solvers.put("tvmdp", () -> PaperSolvers.tvmdp(resolution));
    solvers.put("mdp", () -> PaperSolvers.mdp(resolution));
    solvers.put("atmdp", () -> PaperSolvers.atmdp(resolution));
    solvers.put("dtmdp", () -> PaperSolvers.dtmdp(resolution));
    solvers.put("straight", StraightSolver::new);
    solvers.put("corridor", () -> new CorridorSolver(resolution, settings.threads()));
    // An untimed solve first warms the JVM and the forecast's caches.
    solvers.values().forEach(solver -> solver.get().solve(scenario.problem()));
    solvers.forEach(
        (name, solver) -> trials.add(SolverResult.run(name, solver, scenario, repeats)));
    for (int layers : layerCounts) {
      Resolution layered =
          new Resolution(
              resolution.cellM(),
              resolution.marginM(),
              resolution.horizonS(),
              resolution.headings(),
              layers);
      byLayers.put(
          layers, SolverResult.run("dtmdp", () -> PaperSolvers.dtmdp(layered), scenario, repeats));
    }
  }

  Scenario scenario() {
    return scenario;
  }

  List<SolverResult> trials() {
    return trials;
  }

  Map<Integer, SolverResult> byLayers() {
    return byLayers;
  }
}
