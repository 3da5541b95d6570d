package dev.tideway.format.plot;

import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.chart.Outlines;
import dev.tideway.format.plot.Canvas.Pen;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.awt.geom.Path2D;
import org.locationtech.jts.geom.Coordinate;

/** A chart on a map: its land, its shore, and the shoals of a vehicle that needs some depth. */
final class ShoreLayer {
  private static final double TOLERANCE_POINTS = 0.4;

  private final Land aground;
  private final Path2D land = new Path2D.Double();
  private final Path2D shore = new Path2D.Double();
  private final Path2D shoals = new Path2D.Double();
  private final boolean showsShoals;

  ShoreLayer(Chart chart, double minWaterDepthM, MapFrame frame) {
    aground = chart.land(minWaterDepthM);
    GeoBox area = frame.area();
    double toleranceM =
        TOLERANCE_POINTS * area.heightDeg() * Earth.METRES_PER_DEGREE / frame.box().getHeight();
    trace(chart.outlines(area, toleranceM, 0), frame, land, shore);
    showsShoals = minWaterDepthM > 0 && chart.hasDepths();
    if (showsShoals) {
      trace(chart.outlines(area, toleranceM, minWaterDepthM), frame, shoals, new Path2D.Double());
    }
  }

  private static void trace(Outlines outlines, MapFrame frame, Path2D inside, Path2D edges) {
    for (Coordinate[] ring : outlines.rings()) {
      for (int k = 0; k < ring.length; k++) {
        double x = MapFrame.LEFT + frame.width(ring[k].x - frame.area().west());
        double y = frame.y(ring[k].y);
        extend(inside, x, y, k > 0);
        extend(edges, x, y, k > 0 && outlines.isShore(ring[k - 1], ring[k]));
      }
      inside.closePath();
    }
  }

  private static void extend(Path2D path, double x, double y, boolean joined) {
    if (joined) {
      path.lineTo(x, y);
    } else {
      path.moveTo(x, y);
    }
  }

  boolean covers(double lat, double lon) {
    return aground.contains(lat, lon);
  }

  boolean showsLand() {
    return land.getCurrentPoint() != null;
  }

  void explain(Legend legend) {
    if (showsLand()) {
      legend.add("land", new Pen(Palette.LAND, 10));
    }
    if (showsShoals) {
      legend.add("too shallow", new Pen(Palette.SHOAL, 10));
    }
  }

  void fill(Canvas canvas) {
    canvas.fill(shoals, Palette.SHOAL);
    canvas.fill(land, Palette.LAND);
  }

  /** Drawn last, it keeps an islet in sight that is smaller than a point, or under a wind. */
  void outline(Canvas canvas) {
    canvas.stroke(shore, new Pen(Palette.SHORE, 0.7));
  }
}
