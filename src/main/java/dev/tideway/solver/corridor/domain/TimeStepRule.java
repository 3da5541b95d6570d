package dev.tideway.solver.corridor.domain;

import dev.tideway.solver.FlowProbe;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.backup.TimeSteps;
import dev.tideway.solver.corridor.grid.Lattice;

/**
 * Ties a level's time step to its cell, so that neither the vehicle nor the flow goes far in one.
 */
public final class TimeStepRule {
  /** All but the strongest tenth of the flow carries a vehicle no further than this in a step. */
  private static final double MAX_DRIFT_CELLS = 2.5;

  private final FlowProbe probe;
  private final double startS;
  private final double horizonS;

  /** The cell that suits a step, over that step. */
  private final double paceMps;

  public TimeStepRule(Problem problem, Domain domain) {
    startS = problem.startS();
    horizonS = domain.horizonS();
    probe = new FlowProbe(problem, domain.likely(), horizonS);
    double speedMps = problem.mission().vehicle().topSpeedMps();
    paceMps = Math.max(speedMps / Lattice.MAX_MOVE_CELLS, probe.speedMps(0.9) / MAX_DRIFT_CELLS);
  }

  /**
   * The step that suits a cell: whole even seconds if it is long, so that layers have neat times.
   */
  public double stepS(double cellM) {
    double stepS = cellM / paceMps;
    return stepS > 40 ? 2 * Math.floor(stepS / 2) : Math.max(0.01, stepS);
  }

  /** The smallest cell for which the horizon takes no more than so many layers. */
  public double cellM(int layers) {
    return paceMps * horizonS / layers;
  }

  public TimeSteps clock(double stepS, int layers) {
    return new TimeSteps(startS, stepS, layers, probe.samplesIn(stepS));
  }
}
