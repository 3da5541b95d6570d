package dev.tideway.solver.corridor.backup;

/** One node at a time. */
final class ScalarKernel implements BackupKernel {
  @Override
  public void offer(MovePair pair, Band band) {
    float[] value = band.values;
    int[] gains = band.gains;
    int south = band.corner(pair);
    int north = south + band.stride;
    float surcharge = pair.surcharge();
    float east1 = pair.first().east();
    float north1 = pair.first().north();
    float east2 = pair.second().east();
    float north2 = pair.second().north();
    int move1 = pair.first().move();
    int move2 = pair.second().move();
    for (int i = 0; i < band.count; i++) {
      float atCorner = value[band.first + i] - value[south + i] - surcharge;
      float eastward = value[south + i + 1] - value[south + i];
      float northward = value[north + i] - value[south + i];
      float twist = value[north + i + 1] - value[north + i] - eastward;
      float gain1 = atCorner - eastward * east1 - (twist * east1 + northward) * north1;
      float gain2 = atCorner - eastward * east2 - (twist * east2 + northward) * north2;
      gains[i] =
          Math.max(gains[i], Math.max(PackedGain.of(gain1, move1), PackedGain.of(gain2, move2)));
    }
  }

  @Override
  public void advect(Advection advection, int first, int offset, int count) {
    for (int i = 0; i < count; i++) {
      advection.node(first + i, offset + i);
    }
  }
}
