package dev.tideway.flow.frames;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.mesh.MeshAxis;
import dev.tideway.flow.mesh.MeshPoint;
import dev.tideway.flow.mesh.RectilinearMesh;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import java.util.Arrays;
import java.util.function.Supplier;

/** The field of one series at one depth. Alone it is the whole field; see {@link MergedField}. */
public final class SeriesField implements FlowField {
  private final Series series;
  private final Mesh mesh;
  private final StepFrames steps;
  private final OpenNodes coast;
  private final Supplier<Timeline> timeline;

  SeriesField(Series series, StepFrames steps, Supplier<Timeline> timeline, double minWaterDepthM) {
    this.series = series;
    this.mesh = series.mesh();
    this.steps = steps;
    this.timeline = timeline;
    this.coast = new OpenNodes(series, steps, minWaterDepthM);
  }

  public Series series() {
    return series;
  }

  @Override
  public SeriesSlice at(double timeS) {
    return new SeriesSlice(mesh, steps.tiling(), timeline.get(), timeS);
  }

  @Override
  public Terrain terrain(double lat, double lon) {
    long spot = mesh.locate(lat, lon);
    if (spot == MeshPoint.NOWHERE) {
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
    return fixed == MeshAxis.OUTSIDE ? MeshAxis.OUTSIDE : MeshPoint.nearest(fixed);
  }

  private Terrain terrainOfNode(int i, int j) {
    if (i == MeshAxis.OUTSIDE || j == MeshAxis.OUTSIDE) {
      return Terrain.OUTSIDE;
    }
    return coast.isOpen(i, j) ? Terrain.OPEN : Terrain.LAND;
  }

  public boolean isOpen(long spot) {
    return coast.isOpen(MeshPoint.nearest(MeshPoint.x(spot)), MeshPoint.nearest(MeshPoint.y(spot)));
  }

  /** Whether the nearest node has a value at the nearest step. */
  public boolean hasValue(long spot, double timeS) {
    int i = MeshPoint.nearest(MeshPoint.x(spot));
    int j = MeshPoint.nearest(MeshPoint.y(spot));
    float[] frame = steps.asRead().get(steps.tiling().tile(i, j), series.nearestStep(timeS));
    return Tiling.hasValue(frame, Tiling.offset(i, j));
  }

  /** How much of the bilinear weight at a spot falls on open nodes. */
  public float openShare(long spot) {
    int i = MeshPoint.floor(MeshPoint.x(spot));
    int j = MeshPoint.floor(MeshPoint.y(spot));
    float p = MeshPoint.fraction(MeshPoint.x(spot));
    float q = MeshPoint.fraction(MeshPoint.y(spot));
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
        spot == MeshPoint.NOWHERE
            ? Double.NaN
            : mesh.spacingM(MeshPoint.floor(MeshPoint.x(spot)), MeshPoint.floor(MeshPoint.y(spot)));
    return here > 0 ? here : mesh.spacingM();
  }

  @Override
  public double errorSigmaMps(double lat, double lon, double timeS) {
    long spot = timeS > series.endS() ? mesh.locate(lat, lon) : MeshPoint.NOWHERE;
    if (spot == MeshPoint.NOWHERE) {
      return 0;
    }
    return timeline
        .get()
        .errorSigmaMps(
            MeshPoint.nearest(MeshPoint.x(spot)), MeshPoint.nearest(MeshPoint.y(spot)), timeS);
  }

  @Override
  public double errorCorrelationS() {
    return timeline.get().errorCorrelationS();
  }
}
