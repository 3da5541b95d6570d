package dev.tideway.format.plot;

import dev.tideway.Internal;
import dev.tideway.format.plot.Canvas.Anchor;
import dev.tideway.format.plot.Canvas.Pen;
import java.awt.geom.Ellipse2D;
import java.awt.geom.Line2D;
import java.awt.geom.Path2D;
import java.awt.geom.Rectangle2D;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.TreeSet;

/** Curves over a logarithmic or linear x axis, beside level lines to compare them with. */
public final class LineChart extends Figure {
  private static final Rectangle2D BOX = new Rectangle2D.Double(80, 44, 540, 300);

  private record Curve(NavigableMap<Double, Double> points, Pen pen) {}

  private record Level(double y, Pen pen) {}

  private final String title;
  private final String xLabel;
  private final String yLabel;
  private final List<Curve> curves = new ArrayList<>();
  private final List<Level> levels = new ArrayList<>();
  private final Legend legend = new Legend(BOX.getWidth());
  private final TreeSet<Double> xs = new TreeSet<>();
  private final DoubleSummaryStatistics ys = new DoubleSummaryStatistics();
  private boolean linear;

  public LineChart(String title, String xLabel, String yLabel) {
    this.title = title;
    this.xLabel = xLabel;
    this.yLabel = yLabel;
  }

  /** Makes the x axis linear, with round marks. */
  @Internal
  public LineChart linear() {
    linear = true;
    return this;
  }

  /** Adds a curve through finite points. On a logarithmic axis, each x is above zero. */
  public LineChart curve(String name, Map<Double, Double> points) {
    curves.add(new Curve(new TreeMap<>(points), nextPen(name, false)));
    xs.addAll(points.keySet());
    points.values().forEach(ys::accept);
    return this;
  }

  /** Adds a dashed line across the chart. */
  public LineChart level(String name, double y) {
    levels.add(new Level(y, nextPen(name, true)));
    ys.accept(y);
    return this;
  }

  private Pen nextPen(String name, boolean dashed) {
    Pen pen = new Pen(Palette.series(curves.size() + levels.size()), 2, dashed);
    legend.add(name, pen);
    return pen;
  }

  @Override
  int width() {
    return (int) BOX.getMaxX() + 30;
  }

  @Override
  int height() {
    return (int) BOX.getMaxY() + 60 + legend.height();
  }

  @Override
  String heading() {
    return title;
  }

  @Override
  void draw(Canvas canvas) {
    if (xs.isEmpty()) {
      throw new IllegalStateException("a line chart needs a curve");
    }
    Axis across =
        linear
            ? Axis.around(xs.first(), xs.last())
            : new Axis(xs.first() / 1.2, xs.last() * 1.2, true);
    Axis up = Axis.around(ys.getMin(), ys.getMax());
    for (double mark : up.marks()) {
      rule(canvas, y(up, mark), new Pen(Palette.RULE, 1));
      canvas.text(Axis.label(mark), BOX.getX() - 8, y(up, mark), TEXT_SIZE, Anchor.END);
    }
    for (double mark : linear ? across.marks() : List.copyOf(xs)) {
      canvas.text(Axis.label(mark), x(across, mark), BOX.getMaxY() + 14, TEXT_SIZE, Anchor.MIDDLE);
    }
    canvas.stroke(BOX, new Pen(Palette.INK, 1));
    canvas.text(xLabel, BOX.getCenterX(), BOX.getMaxY() + 36, TEXT_SIZE, Anchor.MIDDLE);
    canvas.text(yLabel, 20, BOX.getCenterY(), TEXT_SIZE, Anchor.UPRIGHT);
    levels.forEach(level -> rule(canvas, y(up, level.y()), level.pen()));
    for (Curve curve : curves) {
      Path2D line = new Path2D.Double();
      for (Map.Entry<Double, Double> point : curve.points().entrySet()) {
        double x = x(across, point.getKey());
        double y = y(up, point.getValue());
        if (line.getCurrentPoint() == null) {
          line.moveTo(x, y);
        }
        line.lineTo(x, y);
        canvas.fill(new Ellipse2D.Double(x - 3.5, y - 3.5, 7, 7), curve.pen().colour());
      }
      canvas.stroke(line, curve.pen());
    }
    legend.draw(canvas, BOX.getX(), BOX.getMaxY() + 52);
  }

  private static void rule(Canvas canvas, double y, Pen pen) {
    canvas.stroke(new Line2D.Double(BOX.getX(), y, BOX.getMaxX(), y), pen);
  }

  private static double x(Axis axis, double value) {
    return BOX.getX() + axis.share(value) * BOX.getWidth();
  }

  private static double y(Axis axis, double value) {
    return BOX.getMaxY() - axis.share(value) * BOX.getHeight();
  }
}
