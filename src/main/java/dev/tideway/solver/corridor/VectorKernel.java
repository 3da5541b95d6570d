package dev.tideway.solver.corridor;

import java.util.Arrays;
import jdk.incubator.vector.FloatVector;
import jdk.incubator.vector.IntVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/** A vector of neighbouring nodes at a time. No load is a gather. */
final class VectorKernel implements Kernel {
  private static final VectorSpecies<Float> LANES =
      FloatVector.SPECIES_PREFERRED.length() <= MAX_LANES
          ? FloatVector.SPECIES_PREFERRED
          : FloatVector.SPECIES_512;
  private static final VectorSpecies<Integer> BIDS = LANES.withLanes(int.class);

  /** No value is negative, so this marks a node that is left to the scalar path. */
  private static final float LEFT_OVER = -1;

  static boolean isWorthwhile() {
    return LANES.length() >= 4;
  }

  @Override
  public void steer(float[] value, int first, int count, int stride, Moves moves, int[] bids) {
    for (int i = 0; i < count; i += LANES.length()) {
      bid(value, first + i, stride, moves, bids, i);
    }
  }

  /** One flat loop: JDK 17 allocates a vector that is carried through nested ones. */
  private static void bid(float[] value, int node, int stride, Moves moves, int[] bids, int at) {
    FloatVector here = load(value, node);
    IntVector best = IntVector.broadcast(BIDS, Bid.IDLE);
    for (int move = 1; move < moves.count; move++) {
      int corner = node + moves.corner[move];
      FloatVector east = FloatVector.broadcast(LANES, moves.eastShare[move]);
      FloatVector south = lerp(load(value, corner), load(value, corner + 1), east);
      FloatVector north =
          lerp(load(value, corner + stride), load(value, corner + stride + 1), east);
      FloatVector there = north.sub(south).mul(moves.northShare[move]).add(south);
      FloatVector gain = here.sub(there).sub(moves.surcharge[move]);
      best = best.max(gain.reinterpretAsInts().and(Bid.GAIN_BITS).or(Bid.tag(move)));
    }
    best.intoArray(bids, at);
  }

  @Override
  public void carry(Carry carry, int first, int offset, int count) {
    int last = count - LANES.length();
    if (last < 0) {
      Arrays.fill(carry.to, first, first + count, LEFT_OVER);
    } else {
      for (int i = 0; i < last; i += LANES.length()) {
        carryAlike(carry, first + i, offset + i);
      }
      carryAlike(carry, first + last, offset + last);
    }
    for (int i = 0; i < count; i++) {
      if (carry.to[first + i] < 0) {
        carry.node(first + i, offset + i);
      }
    }
  }

  /**
   * Neighbours drift alike. Those that end within a cell of where the middle one does find their
   * four corners among three by three plain loads.
   */
  private static void carryAlike(Carry carry, int node, int offset) {
    int middle = LANES.length() / 2;
    float middleDx = carry.drift.dx[offset + middle];
    float middleDy = carry.drift.dy[offset + middle];
    boolean staysOnLattice =
        middleDx * middleDx + middleDy * middleDy < carry.clearSquared[node + middle];
    int column = staysOnLattice ? (int) (middleDx + (Carry.BIAS + 0.5f)) - Carry.BIAS : 0;
    int row = staysOnLattice ? (int) (middleDy + (Carry.BIAS + 0.5f)) - Carry.BIAS : 0;

    FloatVector dx = load(carry.drift.dx, offset);
    FloatVector dy = load(carry.drift.dy, offset);
    FloatVector eastOfCentre = dx.add(Carry.BIAS).sub(Carry.BIAS + column);
    FloatVector northOfCentre = dy.add(Carry.BIAS).sub(Carry.BIAS + row);
    VectorMask<Float> west = eastOfCentre.lt(0);
    VectorMask<Float> south = northOfCentre.lt(0);
    FloatVector eastShare = dx.sub(FloatVector.broadcast(LANES, column).blend(column - 1f, west));
    FloatVector northShare = dy.sub(FloatVector.broadcast(LANES, row).blend(row - 1f, south));

    int centre = node + row * carry.stride + column;
    FloatVector level = alongRow(carry.from, centre, west, eastShare);
    FloatVector lower =
        level.blend(alongRow(carry.from, centre - carry.stride, west, eastShare), south);
    FloatVector upper =
        alongRow(carry.from, centre + carry.stride, west, eastShare).blend(level, south);
    FloatVector carried = lerp(lower, upper, northShare);

    VectorMask<Float> done =
        dx.mul(dx)
            .add(dy.mul(dy))
            .lt(load(carry.clearSquared, node))
            .and(eastOfCentre.abs().lt(1))
            .and(northOfCentre.abs().lt(1));
    FloatVector.broadcast(LANES, LEFT_OVER).blend(carried, done).intoArray(carry.to, node);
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
