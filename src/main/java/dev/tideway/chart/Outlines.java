package dev.tideway.chart;

import dev.tideway.geo.GeoBox;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.operation.overlayng.RingClipper;

/** A chart's land within a box, for a map. Longitude is x, and runs on from the box's west. */
public final class Outlines {
  private final Envelope box;
  private final List<Coordinate[]> rings = new ArrayList<>();

  Outlines(GeoBox area, double toleranceM, Function<Tile, List<float[]>> ringsOf) {
    box = new Envelope(area.west(), area.east(), area.south(), area.north());
    RingClipper clipper = new RingClipper(box);
    for (int south = Tile.southOf(area.south()); south <= Tile.southOf(area.north()); south++) {
      int inlandFrom = (int) Math.floor(area.west());
      int west = inlandFrom;
      for (; west < area.east(); west++) {
        Tile tile = new Tile(south, west);
        List<float[]> tileRings = ringsOf.apply(tile);
        // A run of tiles that are all land becomes one rectangle.
        if (!TileArea.isAll(tileRings)) {
          addInland(clipper, south, inlandFrom, west);
          inlandFrom = west + 1;
          for (float[] ring : new RingSimplifier(tile, toleranceM).generalise(tileRings)) {
            add(clipper, ring, south, west);
          }
        }
      }
      addInland(clipper, south, inlandFrom, west);
    }
  }

  private void addInland(RingClipper clipper, int south, int west, int east) {
    if (west < east) {
      add(clipper, new float[] {0, 0, east - west, 0, east - west, 1, 0, 1, 0, 0}, south, west);
    }
  }

  private void add(RingClipper clipper, float[] ring, double south, double west) {
    Coordinate[] points = new Coordinate[ring.length / 2];
    for (int k = 0; k < points.length; k++) {
      points[k] = new Coordinate(west + ring[2 * k], south + ring[2 * k + 1]);
    }
    Coordinate[] inBox = clipper.clip(points);
    if (inBox.length > 2) {
      rings.add(inBox);
    }
  }

  /** To be filled as one shape by the even-odd rule. They are cut at every whole degree. */
  public List<Coordinate[]> rings() {
    return rings;
  }

  /** Whether an edge of a ring is shore, and not a cut along a whole degree or the box. */
  public boolean isShore(Coordinate from, Coordinate to) {
    return !isCut(from.x, to.x, box.getMinX(), box.getMaxX())
        && !isCut(from.y, to.y, box.getMinY(), box.getMaxY());
  }

  private static boolean isCut(double from, double to, double least, double most) {
    return from == to && (from == Math.rint(from) || from == least || from == most);
  }
}
