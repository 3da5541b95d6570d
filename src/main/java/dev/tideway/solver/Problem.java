package dev.tideway.solver;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Times;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.util.concurrent.CancellationException;
import java.util.function.BooleanSupplier;

/**
 * One leg to solve: from a start in open water to the mission's next goal.
 *
 * @param cancelled turns true once the answer is no longer wanted
 * @param hurried whether a {@linkplain Solver#isProvisional provisional} answer will do
 * @param driftM how far the vehicle may be set before it knows: a standard deviation
 */
public record Problem(
    Mission mission,
    FlowField flow,
    Waypoint start,
    BooleanSupplier cancelled,
    boolean hurried,
    double driftM) {
  @Internal
  public Problem {}

  public Problem(Mission mission, FlowField flow, Waypoint start, BooleanSupplier cancelled) {
    this(mission, flow, start, cancelled, false, 0);
  }

  public Problem(Mission mission, FlowField flow, Waypoint start) {
    this(mission, flow, start, () -> false);
  }

  @Internal
  @Override
  public boolean hurried() {
    return hurried;
  }

  @Internal
  @Override
  public double driftM() {
    return driftM;
  }

  /** A part of it, for the same vehicle in the same flow, to be solved without hurry. */
  @Internal
  public Problem part(Mission stage, Waypoint from) {
    return new Problem(stage, flow, from, cancelled, false, driftM);
  }

  /** Where this leg ends. */
  @Internal
  public Goal end() {
    return mission.objective().end();
  }

  /** Where the vehicle may be. */
  @Internal
  public TerrainMap terrain() {
    return flow.terrainMap();
  }

  /** The time of the start, in epoch seconds. */
  public double startS() {
    return Times.seconds(start.time());
  }

  /** Throws if the answer is no longer wanted. Solvers call it between sweeps. */
  public void checkCancelled() {
    if (cancelled.getAsBoolean()) {
      throw new CancellationException("the solve was superseded");
    }
  }
}
