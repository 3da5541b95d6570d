package dev.tideway.format.plot;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Terrain;
import dev.tideway.format.plot.Canvas.Anchor;
import dev.tideway.format.plot.Canvas.Pen;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.util.Arrays;

/** A flow at one instant under a map: land, speed as colour, direction as arrows, and the scale. */
final class FlowLayer {
  private static final int ARROW_SPACING = 26;
  private static final int SHADES = 48;

  /** The scale ends above this share of the speeds, so that one jet does not wash out the rest. */
  private static final double SCALE_QUANTILE = 0.995;

  private static final float LAND = -1;
  private static final float OUTSIDE = -2;

  /** Water by the chart, and land to the forecast. */
  private static final float UNFORECAST = -3;

  private final MapFrame frame;
  private final FlowSlice slice;
  private final int width;
  private final int height;

  /** The speed at each point of the page, row by row from the top, or why there is none. */
  private final float[] speeds;

  private final Axis scale;
  private final boolean exceedsScale;
  private final float[] flow = new float[2];

  FlowLayer(FlowField field, double timeS, MapFrame frame) {
    this.frame = frame;
    slice = field.at(timeS);
    width = (int) frame.box().getWidth();
    height = (int) frame.box().getHeight();
    ChartedTerrain charted = field.terrainMap().charted();
    speeds = new float[width * height];
    for (int k = 0; k < speeds.length; k++) {
      int row = k / width;
      double lat = frame.lat(MapFrame.TOP + row + 0.5);
      double lon = frame.lon(MapFrame.LEFT + k % width + 0.5);
      Terrain terrain = field.terrain(lat, lon);
      if (terrain == Terrain.OPEN && charted != null && charted.isUnforecast(lat, lon)) {
        speeds[k] = UNFORECAST;
      } else if (terrain == Terrain.OPEN) {
        slice.sample(lat, lon, flow);
        speeds[k] = (float) Math.sqrt(flow[0] * flow[0] + flow[1] * flow[1]);
      } else {
        speeds[k] = terrain == Terrain.LAND ? LAND : OUTSIDE;
      }
    }
    float[] sorted = speeds.clone();
    Arrays.sort(sorted);
    int wet = sorted.length - count(LAND) - count(OUTSIDE) - count(UNFORECAST);
    double top = sorted[sorted.length - 1 - (int) ((1 - SCALE_QUANTILE) * wet)];
    scale = Axis.around(0, Math.max(top, 0.01));
    exceedsScale = sorted[sorted.length - 1] > scale.high() * 1.001;
  }

  private int count(float mark) {
    int count = 0;
    for (float speed : speeds) {
      count += speed == mark ? 1 : 0;
    }
    return count;
  }

  void explain(Legend legend, ShoreLayer shore) {
    if (count(LAND) > 0 && !shore.showsLand()) {
      legend.add("land", new Pen(Palette.LAND, 10));
    }
    if (count(UNFORECAST) > 0) {
      legend.add("water, flow unknown", new Pen(Palette.UNKNOWN_FLOW, 2, true));
    }
    if (count(OUTSIDE) > 0) {
      legend.add("no forecast", new Pen(Palette.NO_DATA, 2, true));
    }
  }

  /** Leaves clear what the chart has drawn beneath, unless there is a flow to show over it. */
  void draw(Canvas canvas, ShoreLayer shore) {
    BufferedImage image = new BufferedImage(width, height, BufferedImage.TYPE_INT_ARGB);
    for (int k = 0; k < speeds.length; k++) {
      int row = k / width;
      int column = k % width;
      if (speeds[k] >= 0
          || !shore.covers(
              frame.lat(MapFrame.TOP + row + 0.5), frame.lon(MapFrame.LEFT + column + 0.5))) {
        image.setRGB(column, row, colour(speeds[k], column, row));
      }
    }
    canvas.image(image, frame.box());
    Path2D arrows = new Path2D.Double();
    for (int row = ARROW_SPACING / 2; row < height; row += ARROW_SPACING) {
      for (int column = ARROW_SPACING / 2; column < width; column += ARROW_SPACING) {
        if (speeds[row * width + column] > 0.01 * scale.high()) {
          addArrow(arrows, MapFrame.LEFT + column + 0.5, MapFrame.TOP + row + 0.5);
        }
      }
    }
    canvas.stroke(arrows, new Pen(Palette.faded(Palette.INK, 0.7), 0.9));
  }

  /**
   * What has no flow is hatched, so that it is not told from land or slack water by colour alone.
   */
  private int colour(float speed, int column, int row) {
    if (speed == OUTSIDE) {
      return (column + row) % 8 == 0 ? Palette.NO_DATA : Palette.PAPER;
    }
    if (speed == UNFORECAST) {
      return Math.floorMod(column - row, 4) == 0 ? Palette.UNKNOWN_FLOW : Palette.PAPER;
    }
    return speed == LAND
        ? Palette.LAND
        : Palette.speed(Math.rint(SHADES * scale.share(speed)) / SHADES);
  }

  private void addArrow(Path2D arrows, double x, double y) {
    slice.sample(frame.lat(y), frame.lon(x), flow);
    double share = Math.min(1, scale.share(Math.hypot(flow[0], flow[1])));
    double length = 0.9 * ARROW_SPACING * Math.sqrt(share);
    double angle = Math.atan2(-flow[1], flow[0]);
    double tipX = x + Math.cos(angle) * length / 2;
    double tipY = y + Math.sin(angle) * length / 2;
    double barb = Math.min(5, 0.45 * length);
    arrows.moveTo(2 * x - tipX, 2 * y - tipY);
    arrows.lineTo(tipX, tipY);
    arrows.moveTo(tipX - barb * Math.cos(angle - 0.45), tipY - barb * Math.sin(angle - 0.45));
    arrows.lineTo(tipX, tipY);
    arrows.lineTo(tipX - barb * Math.cos(angle + 0.45), tipY - barb * Math.sin(angle + 0.45));
  }

  /** Draws the speed scale to the right of the map. */
  void drawScale(Canvas canvas) {
    Rectangle2D bar = new Rectangle2D.Double(frame.box().getMaxX() + 18, MapFrame.TOP, 14, height);
    BufferedImage shades = new BufferedImage(1, SHADES + 1, BufferedImage.TYPE_INT_RGB);
    for (int k = 0; k <= SHADES; k++) {
      shades.setRGB(0, SHADES - k, Palette.speed((double) k / SHADES));
    }
    canvas.image(shades, bar);
    Pen pen = new Pen(Palette.INK, 0.8);
    canvas.stroke(bar, pen);
    for (double mark : scale.marks()) {
      double y = bar.getMaxY() - scale.share(mark) * height;
      canvas.stroke(new Line2D.Double(bar.getMaxX(), y, bar.getMaxX() + 4, y), pen);
      String more = exceedsScale && scale.share(mark) > 0.999 ? "+" : "";
      canvas.text(Axis.label(mark) + more, bar.getMaxX() + 7, y, Figure.TEXT_SIZE, Anchor.START);
    }
    canvas.text(
        "speed of the flow (m/s)",
        bar.getMaxX() + 56,
        bar.getCenterY(),
        Figure.TEXT_SIZE,
        Anchor.UPRIGHT);
  }
}
