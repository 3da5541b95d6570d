package dev.tideway.web.map;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Contours;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.web.http.ApiJson;
import java.util.Arrays;
import java.util.function.Predicate;
import org.locationtech.jts.geom.Coordinate;

/**
 * The outlines of a forecast's area, and of its land: where that binds the planner, and where the
 * chart overrules it. The steps of the mask are rounded off, but by no more than two points of the
 * lattice: zooming in shows the cells.
 */
public final class CoastOutlines {
  private static final int MAX_BLUR_POINTS = 7;

  /** Wide enough to turn a staircase into a line, and too narrow to lose an islet of one cell. */
  private static final double BLUR_CELLS = 1.2;

  /** What the forecast says of a point, and whether the chart decides there. */
  private enum Cover {
    OUTSIDE,
    LAND,
    /** Land to the forecast alone: where the chart has water, its flow is unknown. */
    UNFORECAST,
    FLOW,
    /** Water by the forecast's own coast, whatever the chart says. */
    OWN_WATER;

    boolean hasFlow() {
      return this == FLOW || this == OWN_WATER;
    }
  }

  private final MapLattice view;
  private final Cover[] covers;
  private final float blurPoints;
  private final int reach;

  private CoastOutlines(FlowField field, MapLattice view) {
    this.view = view;
    this.covers = new Cover[view.nx() * view.ny()];
    for (int j = 0; j < view.ny(); j++) {
      double lat = view.lat(j);
      for (int i = 0; i < view.nx(); i++) {
        covers[j * view.nx() + i] = cover(field, lat, view.lon(i));
      }
    }
    this.blurPoints =
        (float)
            Math.max(
                1, Math.min(MAX_BLUR_POINTS, BLUR_CELLS * Math.floor(finestCellPoints(field))));
    this.reach = (int) Math.ceil((blurPoints - 1) / 2);
  }

  private static Cover cover(FlowField field, double lat, double lon) {
    ChartedTerrain charted = field.terrainMap().charted();
    Terrain limits = charted == null ? field.terrain(lat, lon) : charted.limitsAt(lat, lon);
    if (limits != Terrain.OPEN) {
      return limits == Terrain.LAND ? Cover.LAND : Cover.OUTSIDE;
    }
    if (charted == null || !charted.chartBinds(lat, lon)) {
      return Cover.OWN_WATER;
    }
    return charted.isUnforecast(lat, lon) ? Cover.UNFORECAST : Cover.FLOW;
  }

  /** Rings to be filled by the even-odd rule. */
  public static ObjectNode json(FlowField field, MapLattice view) {
    CoastOutlines coast = new CoastOutlines(field, view);
    ObjectNode json = ApiJson.object();
    json.set("land", coast.rings(cover -> cover == Cover.LAND));
    json.set("covered", coast.rings(cover -> cover != Cover.OUTSIDE));
    json.set("unforecast", coast.rings(cover -> cover == Cover.UNFORECAST));
    json.set("ownWater", coast.rings(cover -> cover == Cover.OWN_WATER));
    return json;
  }

  private double finestCellPoints(FlowField field) {
    double finest = Double.POSITIVE_INFINITY;
    for (int k = 1; k < covers.length; k++) {
      if (covers[k].hasFlow() && !covers[k - 1].hasFlow()) {
        int row = k / view.nx();
        Position shore = new Position(view.lat(row), view.lon(k % view.nx()));
        double pointM = view.dLon() * Earth.metresPerLonDegree(shore.lat());
        finest = Math.min(finest, field.resolutionM(shore.lat(), shore.lon()) / pointM);
      }
    }
    return finest;
  }

  private ArrayNode rings(Predicate<Cover> inside) {
    if (Arrays.stream(covers).noneMatch(inside)) {
      return ApiJson.array();
    }
    // An empty border closes every ring.
    int border = reach + 1;
    int nx = view.nx() + 2 * border;
    float[] mask = new float[nx * (view.ny() + 2 * border)];
    for (int k = 0; k < covers.length; k++) {
      mask[(k / view.nx() + border) * nx + k % view.nx() + border] = inside.test(covers[k]) ? 1 : 0;
    }
    ArrayNode rings = ApiJson.array();
    for (Coordinate[] ring : Contours.of(blurred(blurred(mask, 1), nx), nx, 0.5)) {
      Coordinate[] shifted = new Coordinate[ring.length];
      for (int k = 0; k < ring.length; k++) {
        shifted[k] = new Coordinate(ring[k].x - border, ring[k].y - border);
      }
      rings.add(ApiJson.line(view.onEarth(shifted)));
    }
    return rings;
  }

  /** The mean of each point's neighbours along one axis, which lie {@code stride} apart. */
  private float[] blurred(float[] mask, int stride) {
    float[] means = new float[mask.length];
    for (int offset = -reach; offset <= reach; offset++) {
      float weight = Math.min(1, (blurPoints + 1) / 2 - Math.abs(offset)) / blurPoints;
      for (int k = reach * stride; k < mask.length - reach * stride; k++) {
        means[k] += weight * mask[k + offset * stride];
      }
    }
    return means;
  }
}
