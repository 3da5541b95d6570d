package dev.tideway.solver.corridor.backup;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Grid;
import dev.tideway.solver.corridor.grid.CellBox;

/**
 * How far the flow carries each node of a box in one step, in cells. A buffer, filled many times.
 */
final class Drift {
  /** The flow is sampled on rows at most this share of a forecast's cell apart, or on all. */
  private static final double FORECAST_CELLS_APART = 0.6;

  /** Nor further apart than a step goes, in case a finer forecast covers part of the box. */
  private static final int MAX_ROWS_APART = 3;

  final float[] dx;
  final float[] dy;
  CellBox box = CellBox.EMPTY;

  private final GridLevel level;
  private final float[] east;
  private final float[] north;
  private int rowsApart = 1;

  Drift(GridLevel level, int cells) {
    this.level = level;
    dx = new float[cells];
    dy = new float[cells];
    east = new float[level.lattice.grid.nx()];
    north = new float[level.lattice.grid.nx()];
  }

  void fill(FlowField flow, int layer, CellBox box) {
    this.box = box;
    if (box.isEmpty()) {
      return;
    }
    Grid grid = level.lattice.grid;
    double forecastCellM =
        flow.resolutionM(
            grid.lat(0.5 * (box.y0() + box.y1())), grid.lon(0.5 * (box.x0() + box.x1())));
    double rows = FORECAST_CELLS_APART * forecastCellM / grid.cellHeightM();
    rowsApart = (int) Math.max(1, Math.min(MAX_ROWS_APART, rows));
    for (int sample = 0; sample < level.clock.flowSamples(); sample++) {
      FlowSlice slice = flow.at(level.clock.sampleS(layer, sample));
      for (int j = box.y0(); j < box.y1(); j = sampledAfter(j)) {
        sampleRow(slice, j, sample == 0 ? 0 : 1);
      }
    }
    for (int j = box.y0(); j < box.y1(); j = sampledAfter(j)) {
      interpolate(j, sampledAfter(j));
    }
  }

  /** The first and the last row are always sampled. */
  private int sampledAfter(int j) {
    return Math.max(j + 1, Math.min(j + rowsApart, box.y1() - 1));
  }

  private void sampleRow(FlowSlice slice, int j, float kept) {
    Grid grid = level.lattice.grid;
    int width = box.width();
    slice.sampleRow(grid.lat(j), grid.lon(box.x0()), grid.dLon(), width, east, north, 0);
    double shareS = level.clock.stepS() / level.clock.flowSamples();
    float columnsPerMps = (float) (shareS / level.lattice.widthM(j));
    float rowsPerMps = (float) (shareS / grid.cellHeightM());
    int row = box.offset(box.x0(), j);
    for (int i = 0; i < width; i++) {
      dx[row + i] = kept * dx[row + i] + east[i] * columnsPerMps;
      dy[row + i] = kept * dy[row + i] + north[i] * rowsPerMps;
    }
  }

  /** Fills the rows between two sampled ones. */
  private void interpolate(int south, int north) {
    int below = box.offset(box.x0(), south);
    int above = box.offset(box.x0(), north);
    int width = box.width();
    for (int j = south + 1; j < north; j++) {
      float share = (float) (j - south) / (north - south);
      int row = box.offset(box.x0(), j);
      for (int i = 0; i < width; i++) {
        dx[row + i] = dx[below + i] + share * (dx[above + i] - dx[below + i]);
        dy[row + i] = dy[below + i] + share * (dy[above + i] - dy[below + i]);
      }
    }
  }

  /** The nodes whose values are read where the drift ends. */
  CellBox reach() {
    // The bits of floats without their signs are ordered as the floats are, and compare faster.
    int columns = 0;
    int rows = 0;
    for (int j = box.y0(); j < box.y1(); j = sampledAfter(j)) {
      int row = box.offset(box.x0(), j);
      for (int k = row; k < row + box.width(); k++) {
        columns = Math.max(columns, Float.floatToRawIntBits(dx[k]) & Integer.MAX_VALUE);
        rows = Math.max(rows, Float.floatToRawIntBits(dy[k]) & Integer.MAX_VALUE);
      }
    }
    return box.widened(cellsPast(columns), cellsPast(rows)).clippedTo(level.lattice.all);
  }

  private int cellsPast(int bits) {
    return 1 + (int) Math.min(level.lattice.size, Float.intBitsToFloat(bits));
  }
}
