package dev.tideway.learn;

import dev.tideway.flow.Places;
import dev.tideway.learn.ErrorPosterior.Explained;
import java.util.List;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.jspecify.annotations.Nullable;

/**
 * One region's {@link ErrorPosterior}, drawn on a raster so that a planner can sample it in
 * nanoseconds. After the newest measurement, the mean is a sum of one picture for each {@link
 * RasterTerm}, times a factor that depends on time alone. So four pictures hold the whole future.
 */
final class CorrectionRaster {
  private static final double NODES_PER_LENGTH = 1.5;
  private static final int FLOATS_PER_NODE = 2 * RasterTerm.COUNT;

  /** The correction falls to nothing over this many lengths at the edge of its reach. */
  private static final double TAPER = 6;

  /** Vehicles' clocks differ, so the newest pictures also stand for this long before their time. */
  private static final double HOLD_S = 12 * 3600;

  private final RegionProjection frame;
  private final ErrorPosterior posterior;
  private final int halfColumns;
  private final int halfRows;
  private final int columns;
  private final int rows;
  private final float[] nodes;
  private final double correlationS;

  /** Filled in as routes ask. Threads may race here, but they write equal, immutable values. */
  private final @Nullable Explained[] explained;

  CorrectionRaster(ErrorPosterior posterior) {
    this.posterior = posterior;
    frame = posterior.frame();
    List<PooledMeasurement> pools = posterior.pools();
    halfColumns = (int) Math.ceil((frame.halfWidth() + RegionProjection.REACH) * NODES_PER_LENGTH);
    halfRows = (int) Math.ceil((frame.halfHeight() + RegionProjection.REACH) * NODES_PER_LENGTH);
    columns = 2 * halfColumns + 1;
    rows = 2 * halfRows + 1;
    nodes = new float[columns * rows * FLOATS_PER_NODE];
    explained = new Explained[columns * rows];
    double[] x = pools.stream().mapToDouble(pool -> frame.x(pool.place().lon())).toArray();
    double[] y = pools.stream().mapToDouble(pool -> frame.y(pool.place().lat())).toArray();
    RasterTerm[] terms = RasterTerm.values();
    for (int slot = 0; slot < terms.length; slot++) {
      draw(terms[slot], slot, x, y);
    }
    ErrorCovariance kernel = posterior.kernel();
    Explained known = posterior.explainedAt(x[x.length - 1], y[y.length - 1]);
    correlationS =
        kernel.correlationS(
            Math.max(0, kernel.biasVariance() - known.with(1, 0, 0, 0)) + kernel.unseenVariance(),
            Math.max(0, kernel.swingVariance() - known.with(0, 0, 0.5f, 0.5f)));
  }

  /** A correlation in space factors into its two axes, so a picture is one product of matrices. */
  private void draw(RasterTerm term, int slot, double[] x, double[] y) {
    if (posterior.kernel().variance(term) == 0) {
      return;
    }
    DMatrixRMaj eastward = profiles(term, x, halfColumns, frame.halfWidth());
    DMatrixRMaj northward = profiles(term, y, halfRows, frame.halfHeight());
    for (int axis = 0; axis < 2; axis++) {
      DMatrixRMaj weighted = northward.copy();
      CommonOps_DDRM.multRows(posterior.weights(term, axis), weighted);
      double[] picture = CommonOps_DDRM.multTransA(weighted, eastward, null).data;
      for (int node = 0; node < columns * rows; node++) {
        nodes[node * FLOATS_PER_NODE + 2 * slot + axis] = ErrorCovariance.notTiny(picture[node]);
      }
    }
  }

  private static DMatrixRMaj profiles(
      RasterTerm term, double[] centres, int half, double halfExtent) {
    DMatrixRMaj profiles = new DMatrixRMaj(centres.length, 2 * half + 1);
    for (int node = 0; node < profiles.numCols; node++) {
      double at = (node - half) / NODES_PER_LENGTH;
      double taper =
          Math.max(0, Math.min(1, (halfExtent + RegionProjection.REACH - Math.abs(at)) / TAPER));
      for (int k = 0; k < centres.length; k++) {
        double apart = at - centres[k];
        profiles.set(k, node, ErrorCovariance.notTiny(taper * term.inSpace(apart * apart)));
      }
    }
    return profiles;
  }

  /** The pools that it was fitted to. */
  List<PooledMeasurement> pools() {
    return posterior.pools();
  }

  RegionProjection frame() {
    return frame;
  }

  double correlationS() {
    return correlationS;
  }

  /** What each term's picture is scaled by at a time. */
  float[] factors(double timeS) {
    double afterS = timeS - frame.latestS();
    return posterior.kernel().factors(afterS, Math.max(0, Math.max(afterS, -afterS - HOLD_S)));
  }

  private double column(double lon) {
    return frame.x(lon) * NODES_PER_LENGTH + halfColumns;
  }

  private double row(double lat) {
    return frame.y(lat) * NODES_PER_LENGTH + halfRows;
  }

  /** Adds the mean at a place to {@code flow}. */
  void addTo(double lat, double lon, float[] factors, float[] flow) {
    double y = row(lat);
    if (!(y >= 0 && y < rows - 1)) {
      return;
    }
    double x = column(lon);
    if (x >= 0 && x < columns - 1) {
      int at = (((int) y) * columns + (int) x) * FLOATS_PER_NODE;
      float across = fraction(x);
      float up = fraction(y);
      for (int axis = 0; axis < 2; axis++) {
        float west = between(at + axis, up, factors);
        flow[axis] += west + across * (between(at + FLOATS_PER_NODE + axis, up, factors) - west);
      }
    }
  }

  /** The same for places that mostly share a cell, whose corners are then summed only once. */
  void addToEach(Places places, int count, float[] factors) {
    float[] corners = new float[8];
    int held = -1;
    for (int k = 0; k < count; k++) {
      double y = row(places.lat[k]);
      double x = column(places.lon[k]);
      if (!(y >= 0 && y < rows - 1 && x >= 0 && x < columns - 1)) {
        continue;
      }
      int cell = ((int) y) * columns + (int) x;
      if (cell != held) {
        held = cell;
        for (int corner = 0; corner < 4; corner++) {
          int at = (cell + corner % 2 * columns + corner / 2) * FLOATS_PER_NODE;
          corners[corner] = sum(at, factors);
          corners[4 + corner] = sum(at + 1, factors);
        }
      }
      places.east[k] += among(corners, 0, fraction(x), fraction(y));
      places.north[k] += among(corners, 4, fraction(x), fraction(y));
    }
  }

  /** Bilinear among four corners: south-west, north-west, south-east and north-east. */
  private static float among(float[] corners, int first, float across, float up) {
    float west = corners[first] + up * (corners[first + 1] - corners[first]);
    float east = corners[first + 2] + up * (corners[first + 3] - corners[first + 2]);
    return west + across * (east - west);
  }

  /** The arguments of {@link dev.tideway.flow.FlowSlice#sampleRow}. */
  @SuppressWarnings("ArrayRecordComponent") // They are written to, and never compared.
  record Row(
      double lat, double lon0, double dLon, int count, float[] east, float[] north, int offset) {}

  /** The same along a parallel, where it is one straight ramp from each node to the next. */
  void addToRow(Row row, float[] factors) {
    double y = row(row.lat());
    if (!(y >= 0 && y < rows - 1)) {
      return;
    }
    double nodesPerDegree = frame.lengthsPerLonDegree() * NODES_PER_LENGTH;
    double stride = row.dLon() * nodesPerDegree;
    double wrapX = halfColumns + 180 * nodesPerDegree;
    int k = 0;
    while (k < row.count()) {
      double x = column(row.lon0() + k * row.dLon());
      boolean inside = x >= 0 && x < columns - 1;
      // Up to the raster's next edge, or to the meridian on which longitudes wrap.
      double untilX = x < 0 ? 0 : inside ? Math.min(columns - 1, wrapX) : wrapX;
      int run = (int) Math.max(1, Math.min(row.count() - k, Math.ceil((untilX - x) / stride)));
      if (inside) {
        addRamps(row, row.offset() + k, run, x, y, stride, factors);
      }
      k += run;
    }
  }

  private void addRamps(
      Row row, int from, int count, double firstX, double y, double stride, float[] factors) {
    float[] east = row.east();
    float[] north = row.north();
    float up = fraction(y);
    float step = (float) stride;
    double samplesPerNode = 1 / stride;
    int reached = -1;
    float reachedEast = 0;
    float reachedNorth = 0;
    for (int k = 0; k < count; ) {
      double x = firstX + k * stride;
      int i = Math.min((int) x, columns - 2);
      int at = (((int) y) * columns + i) * FLOATS_PER_NODE;
      float westEast = i == reached ? reachedEast : between(at, up, factors);
      float westNorth = i == reached ? reachedNorth : between(at + 1, up, factors);
      reached = i + 1;
      reachedEast = between(at + FLOATS_PER_NODE, up, factors);
      reachedNorth = between(at + FLOATS_PER_NODE + 1, up, factors);
      float riseEast = reachedEast - westEast;
      float riseNorth = reachedNorth - westNorth;
      float across = (float) (x - i);
      int last = (int) Math.min(count - 1, (reached - firstX) * samplesPerNode);
      do {
        east[from + k] += westEast + across * riseEast;
        north[from + k] += westNorth + across * riseNorth;
        across += step;
      } while (++k <= last);
    }
  }

  private static float fraction(double place) {
    return (float) (place - (int) place);
  }

  /** One component of the mean, between a node and the one north of it. */
  private float between(int at, float up, float[] factors) {
    float south = sum(at, factors);
    return south + up * (sum(at + columns * FLOATS_PER_NODE, factors) - south);
  }

  private float sum(int at, float[] factors) {
    return (factors[0] * nodes[at] + factors[1] * nodes[at + 2])
        + (factors[2] * nodes[at + 4] + factors[3] * nodes[at + 6]);
  }

  /** The variance of each component of the error that remains after the correction. */
  double variance(double lat, double lon, double timeS) {
    double prior = posterior.kernel().variance() + posterior.kernel().unseenVariance();
    return Math.max(0, prior - explained(lat, lon, factors(Math.max(timeS, frame.latestS()))));
  }

  /** The share of the bias's and the local term's variance that remains. */
  double slowShareLeft(double lat, double lon, double timeS) {
    float[] factors = factors(Math.max(timeS, frame.latestS()));
    double prior = posterior.kernel().biasVariance() + posterior.kernel().localVariance();
    return Math.max(0, 1 - explained(lat, lon, factors[0], factors[1], 0, 0) / prior);
  }

  private double explained(double lat, double lon, float... factors) {
    long i = Math.round(column(lon));
    long j = Math.round(row(lat));
    if (i < 0 || i >= columns || j < 0 || j >= rows) {
      return 0;
    }
    int node = (int) (j * columns + i);
    Explained known = explained[node];
    if (known == null) {
      known =
          posterior.explainedAt(
              (i - halfColumns) / NODES_PER_LENGTH, (j - halfRows) / NODES_PER_LENGTH);
      explained[node] = known;
    }
    return known.with(factors);
  }
}
