package dev.tideway.format.plot;

import dev.tideway.format.plot.Canvas.Pen;
import dev.tideway.geo.Position;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.reach.PowerlessDrift;
import dev.tideway.plan.reach.Reachable;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Path2D;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Geometry;

/** Where a vehicle can be, and where it would drift, over a map. */
record ReachLayer(Reachable reachable, PowerlessDrift drift) {
  private static final Pen LIKELY = new Pen(Palette.ROUTE, 1.6, true);
  private static final Pen SURELY = new Pen(Palette.ROUTE, 2.2);
  private static final Pen DRIFT = new Pen(Palette.INK, 1.8);
  private static final Pen DRIFT_END = new Pen(Palette.INK, 1.2, true);

  /** The places that a map should show. */
  List<Position> extent() {
    return Stream.of(places(reachable.likely()), places(drift.surely()), track())
        .flatMap(List::stream)
        .toList();
  }

  private static List<Position> places(Geometry shape) {
    return Stream.of(shape.getCoordinates()).map(at -> new Position(at.y, at.x)).toList();
  }

  private List<Position> track() {
    return drift.track().stream().map(Waypoint::position).toList();
  }

  void explain(Legend legend) {
    legend.add("reach, 90%", SURELY);
    legend.add("reach, 50%", LIKELY);
    legend.add("drift", DRIFT);
    legend.add("its end, 50% and 90%", DRIFT_END);
  }

  void draw(Canvas canvas, MapFrame frame) {
    drawArea(canvas, frame, reachable.likely(), LIKELY);
    drawArea(canvas, frame, reachable.surely(), SURELY);
    drawArea(canvas, frame, drift.surely(), DRIFT_END);
    drawArea(canvas, frame, drift.likely(), DRIFT_END);
    canvas.stroke(frame.line(track()), DRIFT);
    Position start = reachable.start().position();
    canvas.fill(
        new Ellipse2D.Double(frame.x(start.lon()) - 5, frame.y(start.lat()) - 5, 10, 10),
        Palette.INK);
  }

  private static void drawArea(Canvas canvas, MapFrame frame, Geometry area, Pen pen) {
    Path2D outline = new Path2D.Double();
    Geometry rings = area.getBoundary();
    for (int k = 0; k < rings.getNumGeometries(); k++) {
      outline.append(frame.line(places(rings.getGeometryN(k))), false);
    }
    canvas.fill(outline, Palette.faded(pen.colour(), 0.13));
    canvas.stroke(outline, pen);
  }
}
