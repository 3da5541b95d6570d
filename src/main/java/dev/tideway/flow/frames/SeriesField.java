package dev.tideway.flow.frames;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Provenance;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.mesh.MeshAxis;
import dev.tideway.flow.mesh.MeshPoint;
import dev.tideway.flow.mesh.RectilinearMesh;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;

/** The field of one series at one depth. Alone it is the whole field; see {@code MergedField}. */
public final class SeriesField implements FlowField {
  private final Series series;
  private final Mesh mesh;
  private final StepFrames steps;
  private final OpenNodes coast;
  private final Supplier<Timeline> timeline;
  private final Supplier<List<FlowField>> departures;

  SeriesField(
      Series series,
      StepFrames steps,
      Supplier<Timeline> timeline,
      double minWaterDepthM,
      Supplier<List<FlowField>> departures) {
    this.departures = departures;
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
    return mesh instanceof TriangleMesh
        ? new TriangleSlice(mesh, steps.tiling(), timeline.get(), timeS)
        : new GridSlice(mesh, steps.tiling(), timeline.get(), timeS);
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
    long node = mesh.nearestNode(spot);
    return node != MeshPoint.NOWHERE && coast.isOpen(MeshPoint.column(node), MeshPoint.row(node));
  }

  @Override
  public boolean dries(double lat, double lon) {
    long node = nodeAt(lat, lon);
    return node != MeshPoint.NOWHERE && coast.dries(MeshPoint.column(node), MeshPoint.row(node));
  }

  /** What dries is wet only between two steps at which it is: nothing is known of other times. */
  @Override
  public boolean isWet(double lat, double lon, double timeS) {
    long node = nodeAt(lat, lon);
    if (node == MeshPoint.NOWHERE || !coast.dries(MeshPoint.column(node), MeshPoint.row(node))) {
      return node != MeshPoint.NOWHERE && coast.isOpen(MeshPoint.column(node), MeshPoint.row(node));
    }
    int before = Timeline.floor(series.timesS(), timeS);
    return series.overlapsInTime(timeS, timeS)
        && hasValueAtStep(node, before)
        && (series.timeS(before) == timeS || hasValueAtStep(node, before + 1));
  }

  private long nodeAt(double lat, double lon) {
    long spot = mesh.locate(lat, lon);
    return spot == MeshPoint.NOWHERE ? spot : mesh.nearestNode(spot);
  }

  /** Whether the nearest node has a value at the nearest step. */
  public boolean hasValue(long spot, double timeS) {
    long node = mesh.nearestNode(spot);
    return node != MeshPoint.NOWHERE && hasValueAtStep(node, series.nearestStep(timeS));
  }

  private boolean hasValueAtStep(long node, int step) {
    int i = MeshPoint.column(node);
    int j = MeshPoint.row(node);
    return Tiling.hasValue(
        steps.asRead().get(steps.tiling().tile(i, j), step), Tiling.offset(i, j));
  }

  /** How much of the interpolation's weight at a spot falls on open nodes. */
  public float openShare(long spot) {
    float share = 0;
    for (int corner = 0; corner < mesh.corners(spot); corner++) {
      float weight = mesh.weight(spot, corner);
      long node = mesh.corner(spot, corner);
      if (weight > 0 && coast.isOpen(MeshPoint.column(node), MeshPoint.row(node))) {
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
    double here = spot == MeshPoint.NOWHERE ? Double.NaN : mesh.spacingM(spot);
    return here > 0 ? here : mesh.spacingM();
  }

  @Override
  public double errorSigmaMps(double lat, double lon, double timeS) {
    long node = timeS > series.endS() ? nodeAt(lat, lon) : MeshPoint.NOWHERE;
    return node == MeshPoint.NOWHERE
        ? 0
        : timeline.get().errorSigmaMps(MeshPoint.column(node), MeshPoint.row(node), timeS);
  }

  @Override
  public double errorCorrelationS() {
    return timeline.get().errorCorrelationS();
  }

  @Override
  public Provenance provenance(double lat, double lon) {
    return series.provenance(departures.get());
  }
}
