package dev.tideway.solver.corridor.backup;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.CellBox;
import dev.tideway.solver.corridor.refine.GridLevels;
import java.time.Instant;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Param;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.Setup;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Nanoseconds a node for one layer of a typical corridor: the whole backup, and its kernel alone.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.NANOSECONDS)
@OperationsPerInvocation(BackupBenchmark.SIDE * BackupBenchmark.SIDE)
@Warmup(iterations = 3, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(value = 1, jvmArgsAppend = "--add-modules=jdk.incubator.vector")
public class BackupBenchmark {
  static final int SIDE = 40;

  @Param({"scalar", "vector"})
  public String form;

  private final CellBox box = new CellBox(30, 30, 30 + SIDE, 30 + SIDE);
  private final byte[] actions = new byte[box.cells()];
  private Band band;
  private BackupKernel kernel;
  private GridLevel level;
  private Drift drift;
  private Backup backup;
  private float[] toGo;

  @Setup
  public void draw() {
    Position goal = new Position(20.9, 0.9);
    GeoBox area = new GeoBox(20, 0, 21, 1);
    FlowField flow =
        new AnalyticField(
            area,
            4000,
            (lat, lon, t) -> new Velocity(0.3 * Math.sin(20 * lat), 0.3 * Math.cos(20 * lon)));
    Mission mission = Mission.to(new Goal(goal, 2500), Vehicle.withSpeed(0.3)).build();
    Problem problem =
        new Problem(mission, flow, new Waypoint(new Position(20.1, 0.1), Instant.EPOCH));
    level =
        new GridLevel(
            mission,
            GridLevels.geometry(problem, area, 1000),
            new TimeSteps(0, 5000, 100, 1),
            new ActionSet(mission, 0),
            1);
    drift = new Drift(level, level.lattice.size);
    drift.fill(flow, 0, level.reachedFrom(box));
    kernel = form.equals("vector") ? new VectorKernel() : new ScalarKernel();
    backup = new Backup(level, new KernelChoice(0, () -> kernel));
    band = new Band(level);
    toGo = new float[level.lattice.size];
    for (int node = 0; node < toGo.length; node++) {
      toGo[node] = (float) Math.min(level.failure, level.stillWater.costM(node) / 1500);
    }
  }

  @Benchmark
  public byte[] backup() {
    System.arraycopy(toGo, 0, backup.value, 0, toGo.length);
    backup.run(level.schedule.lasting, drift, box, actions, true);
    return actions;
  }

  @Benchmark
  public int[] kernel() {
    for (int j = box.y0(); j < box.y1(); ) {
      j = band.steer(toGo, box, j, kernel);
    }
    return band.gains;
  }
}
