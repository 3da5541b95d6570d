package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.corridor.grid.Lattice;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** A vector of neighbouring nodes at a time. No load is a gather. */
final class VectorKernel implements BackupKernel {
  private static final VectorSpecies<Float> LANES =
      FloatVector.SPECIES_PREFERRED.length() <= MAX_LANES
          ? FloatVector.SPECIES_PREFERRED
          : FloatVector.SPECIES_512;
  private static final int WIDTH = LANES.length();
  private static final VectorSpecies<Integer> BIDS = LANES.withLanes(int.class);

  /** No value is negative, so this marks a node that is left to the scalar path. */
  private static final float LEFT_OVER = -1;

  static boolean isWorthwhile() {
    return WIDTH >= 4;
  }

  /**
   * Written out with no helper. Where the JIT compiler inlines this into a large caller, it stops
   * inlining ordinary calls, and each vector that passed through one would be allocated.
   */
  @Override
  public void offer(MovePair pair, Band band) {
    float[] value = band.values;
    int[] gains = band.gains;
    int first = band.first;
    int count = band.count;
    int south = band.corner(pair);
    int north = south + band.stride;
    FloatVector surcharge = FloatVector.broadcast(LANES, pair.surcharge());
    FloatVector east1 = FloatVector.broadcast(LANES, pair.first().east());
    FloatVector north1 = FloatVector.broadcast(LANES, pair.first().north());
    FloatVector east2 = FloatVector.broadcast(LANES, pair.second().east());
    FloatVector north2 = FloatVector.broadcast(LANES, pair.second().north());
    IntVector tag1 = IntVector.broadcast(BIDS, PackedGain.IDLE - pair.first().move());
    IntVector tag2 = IntVector.broadcast(BIDS, PackedGain.IDLE - pair.second().move());
    IntVector gainBits = IntVector.broadcast(BIDS, PackedGain.GAIN_BITS);
    for (int i = 0; i < count; i += WIDTH) {
      FloatVector southWest = FloatVector.fromArray(LANES, value, south + i);
      FloatVector northWest = FloatVector.fromArray(LANES, value, north + i);
      FloatVector southRise = FloatVector.fromArray(LANES, value, south + i + 1).sub(southWest);
      FloatVector northRise = FloatVector.fromArray(LANES, value, north + i + 1).sub(northWest);
      FloatVector lower1 = southRise.mul(east1).add(southWest);
      FloatVector lower2 = southRise.mul(east2).add(southWest);
      FloatVector there1 = northRise.mul(east1).add(northWest).sub(lower1).mul(north1).add(lower1);
      FloatVector there2 = northRise.mul(east2).add(northWest).sub(lower2).mul(north2).add(lower2);
      // Values are rounded before they are compared, so a vehicle that waits ignores slighter
      // gains.
      FloatVector here = FloatVector.fromArray(LANES, value, first + i);
      FloatVector gain1 = here.sub(there1).sub(surcharge);
      FloatVector gain2 = here.sub(there2).sub(surcharge);
      IntVector.fromArray(BIDS, gains, i)
          .max(gain1.reinterpretAsInts().and(gainBits).or(tag1))
          .max(gain2.reinterpretAsInts().and(gainBits).or(tag2))
          .intoArray(gains, i);
    }
  }

  @Override
  public void advect(Advection advection, int first, int offset, int count) {
    int last = count - WIDTH;
    if (last < 0) {
      Arrays.fill(advection.to, first, first + count, LEFT_OVER);
    } else {
      for (int i = 0; i < last; i += WIDTH) {
        advectAlike(advection, first + i, offset + i);
      }
      advectAlike(advection, first + last, offset + last);
    }
    for (int i = 0; i < count; i++) {
      if (advection.to[first + i] < 0) {
        advection.node(first + i, offset + i);
      }
    }
  }

  /**
   * Neighbours drift alike. Those that end within a cell of where the middle one does find their
   * four corners among three by three plain loads.
   */
  private static void advectAlike(Advection advection, int node, int offset) {
    int middle = WIDTH / 2;
    float middleDx = advection.drift.dx[offset + middle];
    float middleDy = advection.drift.dy[offset + middle];
    boolean staysOnLattice =
        middleDx * middleDx + middleDy * middleDy < advection.clearSquared[node + middle];
    int column = staysOnLattice ? Lattice.nearest(middleDx) : 0;
    int row = staysOnLattice ? Lattice.nearest(middleDy) : 0;

    FloatVector dx = load(advection.drift.dx, offset);
    FloatVector dy = load(advection.drift.dy, offset);
    FloatVector eastOfCentre = dx.add(Lattice.BIAS).sub(Lattice.BIAS + column);
    FloatVector northOfCentre = dy.add(Lattice.BIAS).sub(Lattice.BIAS + row);
    VectorMask<Float> west = eastOfCentre.lt(0);
    VectorMask<Float> south = northOfCentre.lt(0);
    FloatVector eastShare = dx.sub(FloatVector.broadcast(LANES, column).blend(column - 1f, west));
    FloatVector northShare = dy.sub(FloatVector.broadcast(LANES, row).blend(row - 1f, south));

    int centre = node + row * advection.stride + column;
    FloatVector level = alongRow(advection.from, centre, west, eastShare);
    FloatVector lower =
        level.blend(alongRow(advection.from, centre - advection.stride, west, eastShare), south);
    FloatVector upper =
        alongRow(advection.from, centre + advection.stride, west, eastShare).blend(level, south);
    FloatVector carried = lerp(lower, upper, northShare);

    VectorMask<Float> done =
        dx.mul(dx)
            .add(dy.mul(dy))
            .lt(load(advection.clearSquared, node))
            .and(eastOfCentre.abs().lt(1))
            .and(northOfCentre.abs().lt(1));
    FloatVector.broadcast(LANES, LEFT_OVER).blend(carried, done).intoArray(advection.to, node);
  }

  private static FloatVector alongRow(
      float[] value, int centre, VectorMask<Float> west, FloatVector eastShare) {
    FloatVector middle = load(value, centre);
    FloatVector left = middle.blend(load(value, centre - 1), west);
    return lerp(left, load(value, centre + 1).blend(middle, west), eastShare);
  }

  private static FloatVector lerp(FloatVector from, FloatVector to, FloatVector share) {
    return to.sub(from).mul(share).add(from);
  }

  private static FloatVector load(float[] array, int from) {
    return FloatVector.fromArray(LANES, array, from);
  }
}
