package dev.tideway.solver.corridor.backup;

/** One node at a time. */
final class ScalarKernel implements BackupKernel {
  @Override
  public void offer(MovePair pair, Band band) {
    float[] value = band.values;
    int[] gains = band.gains;
    int south = band.corner(pair);

    float surcharge = pair.surcharge();
    float east1 = pair.first().east();
    float north1 = pair.first().north();
    float east2 = pair.second().east();
    float north2 = pair.second().north();
    int move1 = pair.first().move();
    int move2 = pair.second().move();
    for (int i = 0; i < band.count; i++) {
      float here = value[band.first + i];
      float there1 = MoveStencil.bilinear(value, south + i, band.stride, east1, north1);
      float there2 = MoveStencil.bilinear(value, south + i, band.stride, east2, north2);
      float gain1 = here - there1 - surcharge;
      float gain2 = here - there2 - surcharge;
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
