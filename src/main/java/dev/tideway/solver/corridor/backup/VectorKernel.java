package dev.tideway.solver.corridor.backup;

import dev.tideway.solver.corridor.grid.Lattice;
import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * A vector of neighbouring nodes at a time. No load is a gather.
 *
 * <p>No vector is passed to a helper. The JIT compiler inlines one or not by the order in which it
 * happens to compile things, and where it does not, every vector is allocated.
 */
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
    if (count < WIDTH) {
      Arrays.fill(advection.to, first, first + count, LEFT_OVER);
    } else if (advectAlike(advection, first, offset, count)) {
      return;
    }
    for (int i = 0; i < count; i++) {
      if (advection.to[first + i] < 0) {
        advection.node(first + i, offset + i);
      }
    }
  }

  /**
   * Neighbours drift alike. Those that end within a cell of where the middle one of their vector
   * does find their four corners among three by three plain loads.
   *
   * @return whether that left no node over
   */
  private static boolean advectAlike(Advection advection, int first, int offset, int count) {
    float[] from = advection.from;
    float[] driftX = advection.drift.dx;
    float[] driftY = advection.drift.dy;
    float[] clearSquared = advection.clearSquared;
    boolean whole = true;
    for (int next = 0; next < count; next += WIDTH) {
      int node = first + Math.min(next, count - WIDTH);
      int at = offset + node - first;
      float middleDx = driftX[at + WIDTH / 2];
      float middleDy = driftY[at + WIDTH / 2];
      boolean staysOnLattice =
          middleDx * middleDx + middleDy * middleDy < clearSquared[node + WIDTH / 2];
      int column = staysOnLattice ? Lattice.nearest(middleDx) : 0;
      int row = staysOnLattice ? Lattice.nearest(middleDy) : 0;

      FloatVector dx = FloatVector.fromArray(LANES, driftX, at);
      FloatVector dy = FloatVector.fromArray(LANES, driftY, at);
      FloatVector eastOfCentre = dx.add(Lattice.BIAS).sub(Lattice.BIAS + column);
      FloatVector northOfCentre = dy.add(Lattice.BIAS).sub(Lattice.BIAS + row);
      VectorMask<Float> west = eastOfCentre.lt(0);
      VectorMask<Float> south = northOfCentre.lt(0);
      FloatVector eastShare = dx.sub(FloatVector.broadcast(LANES, column).blend(column - 1f, west));
      FloatVector northShare = dy.sub(FloatVector.broadcast(LANES, row).blend(row - 1f, south));

      int centre = node + row * advection.stride + column;
      int below = centre - advection.stride;
      int above = centre + advection.stride;
      FloatVector middle = FloatVector.fromArray(LANES, from, centre);
      FloatVector left = middle.blend(FloatVector.fromArray(LANES, from, centre - 1), west);
      FloatVector right = FloatVector.fromArray(LANES, from, centre + 1).blend(middle, west);
      FloatVector level = right.sub(left).mul(eastShare).add(left);
      middle = FloatVector.fromArray(LANES, from, below);
      left = middle.blend(FloatVector.fromArray(LANES, from, below - 1), west);
      right = FloatVector.fromArray(LANES, from, below + 1).blend(middle, west);
      FloatVector lower = level.blend(right.sub(left).mul(eastShare).add(left), south);
      middle = FloatVector.fromArray(LANES, from, above);
      left = middle.blend(FloatVector.fromArray(LANES, from, above - 1), west);
      right = FloatVector.fromArray(LANES, from, above + 1).blend(middle, west);
      FloatVector upper = right.sub(left).mul(eastShare).add(left).blend(level, south);
      FloatVector carried = upper.sub(lower).mul(northShare).add(lower);

      VectorMask<Float> done =
          dx.mul(dx)
              .add(dy.mul(dy))
              .lt(FloatVector.fromArray(LANES, clearSquared, node))
              .and(eastOfCentre.abs().lt(1))
              .and(northOfCentre.abs().lt(1));
      FloatVector.broadcast(LANES, LEFT_OVER).blend(carried, done).intoArray(advection.to, node);
      whole &= done.allTrue();
    }
    return whole;
  }
}
