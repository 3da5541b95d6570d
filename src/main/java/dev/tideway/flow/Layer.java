package dev.tideway.flow;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import java.util.Arrays;
import java.util.function.Supplier;

/** The field of one series at one depth. Alone it is the whole field; see {@link MergedField}. */
final class Layer implements FlowField {
  private final Series series;
  private final Mesh mesh;
  private final Steps steps;
  private final Coast coast;
  private final Supplier<Timeline> timeline;

  Layer(Series series, Steps steps, Supplier<Timeline> timeline, double minWaterDepthM) {
    this.series = series;
    this.mesh = series.mesh();
    this.steps = steps;
    this.timeline = timeline;
    this.coast = new Coast(series, steps, minWaterDepthM);
  }

  Series series() {
    return series;
  }

  @Override
  public LayerSlice at(double timeS) {
    return new LayerSlice(mesh, steps.tiling(), timeline.get(), timeS);
  }

  @Override
  public Terrain terrain(double lat, double lon) {
    long spot = mesh.locate(lat, lon);
    if (spot == Spot.NOWHERE) {
      return Terrain.OUTSIDE;
    }
    return isOpen(spot) ? Terrain.OPEN : Terrain.LAND;
  }

  /** On meridians and parallels, each column and each row is looked up once. */
  @Override
  public Terrain[] terrain(Grid grid) {
    if (!(mesh instanceof RectilinearMesh axes)) {
      return FlowField.super.terrain(grid);
    }
    int[] columns = new int[grid.nx()];
    Arrays.setAll(columns, i -> nearest(axes.column(grid.lon(i))));
    Terrain[] terrain = new Terrain[grid.cells()];
    int lastRow = Integer.MIN_VALUE;
    for (int j = 0, first = 0; j < grid.ny(); j++, first += grid.nx()) {
      int row = nearest(axes.row(grid.lat(j)));
      if (row == lastRow) {
        System.arraycopy(terrain, first - grid.nx(), terrain, first, grid.nx());
      } else {
        for (int i = 0; i < grid.nx(); i++) {
          terrain[first + i] = terrainOfNode(columns[i], row);
        }
      }
      lastRow = row;
    }
    return terrain;
  }

  private static int nearest(int fixed) {
    return fixed == Axis.OUTSIDE ? Axis.OUTSIDE : Spot.nearest(fixed);
  }

  private Terrain terrainOfNode(int i, int j) {
    if (i == Axis.OUTSIDE || j == Axis.OUTSIDE) {
      return Terrain.OUTSIDE;
    }
    return coast.isOpen(i, j) ? Terrain.OPEN : Terrain.LAND;
  }

  boolean isOpen(long spot) {
    return coast.isOpen(Spot.nearest(Spot.x(spot)), Spot.nearest(Spot.y(spot)));
  }

  /** Whether the nearest node has a value at the nearest step. */
  boolean hasValue(long spot, double timeS) {
    int i = Spot.nearest(Spot.x(spot));
    int j = Spot.nearest(Spot.y(spot));
    float[] frame = steps.asRead().get(steps.tiling().tile(i, j), series.nearestStep(timeS));
    return Tiling.hasValue(frame, Tiling.offset(i, j));
  }

  /** How much of the bilinear weight at a spot falls on open nodes. */
  float openShare(long spot) {
    int i = Spot.floor(Spot.x(spot));
    int j = Spot.floor(Spot.y(spot));
    float p = Spot.fraction(Spot.x(spot));
    float q = Spot.fraction(Spot.y(spot));
    float share = 0;
    for (int corner = 0; corner < 4; corner++) {
      float weight = (corner % 2 == 0 ? 1 - p : p) * (corner < 2 ? 1 - q : q);
      if (weight > 0 && coast.isOpen(i + corner % 2, j + corner / 2)) {
        share += weight;
      }
    }
    return share;
  }

  @Override
  public GeoBox bounds() {
    return mesh.bounds();
  }

  @Override
  public double startS(double lat, double lon) {
    return series.startS();
  }

  @Override
  public double endS(double lat, double lon) {
    return series.endS();
  }

  @Override
  public double resolutionM(double lat, double lon) {
    long spot = mesh.locate(lat, lon);
    double here =
        spot == Spot.NOWHERE
            ? Double.NaN
            : mesh.spacingM(Spot.floor(Spot.x(spot)), Spot.floor(Spot.y(spot)));
    return here > 0 ? here : mesh.spacingM();
  }

  @Override
  public double errorSigmaMps(double lat, double lon, double timeS) {
    long spot = timeS > series.endS() ? mesh.locate(lat, lon) : Spot.NOWHERE;
    if (spot == Spot.NOWHERE) {
      return 0;
    }
    return timeline
        .get()
        .errorSigmaMps(Spot.nearest(Spot.x(spot)), Spot.nearest(Spot.y(spot)), timeS);
  }

  @Override
  public double errorCorrelationS() {
    return timeline.get().errorCorrelationS();
  }
}
