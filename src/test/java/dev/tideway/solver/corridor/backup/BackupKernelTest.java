package dev.tideway.solver.corridor.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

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
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.refine.GridLevels;
import java.time.Instant;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class BackupKernelTest {
  private static final Position GOAL = new Position(60, 5);
  private static final GeoBox AREA = GeoBox.spanning(GOAL, GOAL).widened(30_000);
  private static final Lattice LATTICE = Lattice.over(AREA, 1000, GOAL);
  private static final Mission MISSION =
      Mission.to(new Goal(GOAL, 100), Vehicle.withSpeed(1)).build();

  private static GridLevel level(int headings, double stepS) {
    FlowField still = new AnalyticField(AREA, 2000, (lat, lon, t) -> Velocity.ZERO);
    Problem problem =
        new Problem(MISSION, still, new Waypoint(new Position(59.9, 4.9), Instant.EPOCH));
    return new GridLevel(
        MISSION,
        GridLevels.geometry(problem, AREA, 1000),
        new TimeSteps(0, stepS, 100, 1),
        new ActionSet(MISSION, headings),
        1);
  }

  private static float[] values(long seed, int size) {
    Random random = new Random(seed);
    float[] value = new float[size];
    for (int node = 0; node < value.length; node++) {
      // Whole numbers make ties, which both kernels must break in the same way.
      value[node] = seed % 2 == 0 ? random.nextInt(2) : 100 * random.nextFloat();
    }
    return value;
  }

  @Property(tries = 40, seed = "1")
  void bothKernelsSteerByTheLeastOutcomeAndAgreeToTheBit(
      @ForAll long seed,
      @ForAll boolean lastRows,
      @ForAll @IntRange(min = 1, max = 60) int width,
      @ForAll @IntRange(min = 300, max = 1500) int stepS,
      @ForAll @IntRange(min = 4, max = 254) int headings) {
    float[] value = values(seed, LATTICE.size);
    GridLevel level = level(headings, stepS);
    int row = lastRows ? LATTICE.grid.ny() - 3 : 0;
    CellBox box = new CellBox(LATTICE.grid.nx() - width, row, LATTICE.grid.nx(), row + 3);
    MoveStencil moves = level.movesOfRow[row];

    Band scalar = new Band(level);
    Band vector = new Band(level);
    int end = scalar.steer(value, box, row, new ScalarKernel());
    vector.steer(value, box, row, new VectorKernel());

    assertThat(Arrays.copyOf(vector.gains, vector.count))
        .isEqualTo(Arrays.copyOf(scalar.gains, scalar.count));
    for (int j = row; j < end; j++) {
      for (int i = 0; i < width; i++) {
        int node = LATTICE.node(box.x0() + i, j);
        int gain = scalar.gains[(j - row) * scalar.stride + i];
        double least =
            IntStream.range(0, moves.count)
                .mapToDouble(move -> moves.outcome(move, value, node, LATTICE.stride))
                .min()
                .orElseThrow();
        double chosen = moves.outcome(PackedGain.move(gain), value, node, LATTICE.stride);
        double claimed = value[node] + moves.idleCost - PackedGain.gain(gain);
        assertThat(chosen).isCloseTo(least, within(0.004));
        assertThat(claimed).isCloseTo(least, within(0.004));
      }
    }
  }

  @Test
  void idlingWinsATie() {
    Band band = new Band(level(0, 1500));
    band.steer(new float[LATTICE.size], new CellBox(5, 5, 6, 6), 5, KernelChoice.fastest());
    assertThat(PackedGain.move(band.gains[0])).isZero();
  }

  @Property(tries = 30, seed = "2")
  void bothKernelsCarryAlikeInAnyFlowAndAmongIslands(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 60) int width,
      @ForAll @IntRange(min = 0, max = 8) int strongestMps) {
    Random random = new Random(seed);
    double waves = random.nextDouble(1, 100);
    FlowField flow =
        new AnalyticField(
            AREA,
            2000,
            (lat, lon, t) ->
                new Velocity(
                    strongestMps * Math.sin(waves * (lat + lon)),
                    strongestMps * Math.cos(waves * lon)),
            (lat, lon) -> Math.sin(31 * lat) * Math.sin(17 * lon) > 0.9);
    Problem problem =
        new Problem(MISSION, flow, new Waypoint(new Position(59.9, 4.9), Instant.EPOCH));
    GridLevel level =
        new GridLevel(
            MISSION,
            GridLevels.geometry(problem, AREA, 1000),
            new TimeSteps(0, 1500, 100, 1),
            new ActionSet(MISSION, 0),
            1);
    int west = random.nextBoolean() ? 0 : level.lattice.grid.nx() - width;
    Drift drift = new Drift(level, level.lattice.size);
    drift.fill(flow, 0, new CellBox(west, 0, west + width, level.lattice.grid.ny()));
    float[] value = values(seed, level.lattice.size);

    Advection scalar = new Advection(level, value);
    Advection vector = new Advection(level, value);
    scalar.run(level.schedule.lasting, drift, new ScalarKernel());
    vector.run(level.schedule.lasting, drift, new VectorKernel());

    assertThat(vector.to).isEqualTo(scalar.to);
  }
}
