package dev.tideway.format.plot;

import dev.tideway.format.plot.Canvas.Pen;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Zone;
import java.awt.Shape;
import java.util.List;
import org.locationtech.jts.awt.ShapeWriter;
import org.locationtech.jts.geom.Geometry;

/** No-go zones on a map. */
record ZoneLayer(List<Zone> zones) {
  private static final Pen ZONE = new Pen(Palette.ZONE, 1.6);
  private static final Pen TIMED_ZONE = new Pen(Palette.ZONE, 1.6, true);

  void explain(Legend legend) {
    if (zones.stream().anyMatch(zone -> !isTimed(zone))) {
      legend.add("zone", ZONE);
    }
    if (zones.stream().anyMatch(ZoneLayer::isTimed)) {
      legend.add("zone for a time", TIMED_ZONE);
    }
  }

  private static boolean isTimed(Zone zone) {
    return zone.from() != null || zone.to() != null;
  }

  void draw(Canvas canvas, MapFrame frame) {
    zones.forEach(zone -> drawZone(canvas, frame, zone));
  }

  /** A zone may be written a turn east or west of the map, or be cut in two at the date line. */
  private static void drawZone(Canvas canvas, MapFrame frame, Zone zone) {
    Geometry area = zone.area();
    double west = area.getEnvelopeInternal().getMinX();
    double nearest = frame.area().west() + Earth.wrapTurn(west - frame.area().west());
    for (double shift : new double[] {nearest - west - 360, nearest - west}) {
      double origin = frame.area().west() - shift;
      Shape outline =
          new ShapeWriter(
                  (from, to) ->
                      to.setLocation(MapFrame.LEFT + frame.width(from.x - origin), frame.y(from.y)))
              .toShape(area);
      if (outline.getBounds2D().intersects(frame.box())) {
        canvas.fill(outline, Palette.faded(Palette.ZONE, 0.25));
        canvas.stroke(outline, isTimed(zone) ? TIMED_ZONE : ZONE);
      }
    }
  }
}
