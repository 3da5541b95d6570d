package dev.tideway.format.plot;

import java.awt.Shape;
import java.awt.geom.PathIterator;
import java.awt.geom.Rectangle2D;
import java.awt.image.BufferedImage;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.Locale;
import org.apache.commons.text.StringEscapeUtils;

/** Writes a self-contained SVG document. It needs no fonts on this machine. */
final class SvgCanvas implements Canvas {
  private final StringBuilder svg = new StringBuilder();
  private int clips;

  SvgCanvas(int width, int height) {
    add(
        "<svg xmlns='http://www.w3.org/2000/svg' xmlns:xlink='http://www.w3.org/1999/xlink'"
            + " width='%d' height='%d' viewBox='0 0 %d %d' font-family='sans-serif' fill='%s'"
            + " fill-rule='evenodd' stroke-linecap='round' stroke-linejoin='round'>",
        width, height, width, height, hex(Palette.INK));
  }

  @Override
  public void fill(Shape shape, int colour) {
    if (!shape.getPathIterator(null).isDone()) {
      add("<path d='%s' %s/>", outline(shape), paint("fill", colour));
    }
  }

  @Override
  public void stroke(Shape shape, Pen pen) {
    if (shape.getPathIterator(null).isDone()) {
      return;
    }
    add(
        "<path d='%s' fill='none' %s stroke-width='%.1f'%s/>",
        outline(shape),
        paint("stroke", pen.colour()),
        pen.width(),
        pen.dashed() ? " stroke-dasharray='6 5'" : "");
  }

  @Override
  public void text(String text, double x, double y, double size, Anchor anchor) {
    add(
        "<text transform='translate(%.1f %.1f)%s' y='%.1f' font-size='%.1f' text-anchor='%s'>%s"
            + "</text>",
        x,
        y,
        anchor == Anchor.UPRIGHT ? " rotate(-90)" : "",
        0.35 * size,
        size,
        anchor == Anchor.UPRIGHT ? "middle" : anchor.name().toLowerCase(Locale.ROOT),
        StringEscapeUtils.escapeXml10(text));
  }

  @Override
  public void image(BufferedImage image, Rectangle2D box) {
    add(
        "<image %s preserveAspectRatio='none' xlink:href='data:image/png;base64,%s'/>",
        place(box), Base64.getEncoder().encodeToString(PngCanvas.png(image)));
  }

  @Override
  public void clipped(Rectangle2D box, Runnable drawing) {
    clips++;
    add("<clipPath id='clip%d'><rect %s/></clipPath>", clips, place(box));
    add("<g clip-path='url(#clip%d)'>", clips);
    drawing.run();
    svg.append("</g>\n");
  }

  @Override
  public byte[] encode() {
    return (svg + "</svg>\n").getBytes(StandardCharsets.UTF_8);
  }

  @SuppressWarnings("AnnotateFormatMethod") // The annotation is not on the class path.
  private void add(String format, Object... values) {
    svg.append(String.format(Locale.ROOT, format, values)).append('\n');
  }

  private static String place(Rectangle2D box) {
    return String.format(
        Locale.ROOT,
        "x='%.1f' y='%.1f' width='%.1f' height='%.1f'",
        box.getX(),
        box.getY(),
        box.getWidth(),
        box.getHeight());
  }

  private static String paint(String part, int colour) {
    int alpha = colour >>> 24;
    String solid = part + "='" + hex(colour) + "'";
    return alpha == 255
        ? solid
        : String.format(Locale.ROOT, "%s %s-opacity='%.2f'", solid, part, alpha / 255.0);
  }

  private static String hex(int colour) {
    return String.format("#%06x", colour & 0xffffff);
  }

  private static String outline(Shape shape) {
    StringBuilder path = new StringBuilder();
    double[] point = new double[6];
    for (PathIterator step = shape.getPathIterator(null, 0.05); !step.isDone(); step.next()) {
      int kind = step.currentSegment(point);
      if (kind == PathIterator.SEG_CLOSE) {
        path.append('Z');
      } else {
        path.append(kind == PathIterator.SEG_MOVETO ? 'M' : 'L');
        path.append(tenths(point[0])).append(' ').append(tenths(point[1]));
      }
    }
    return path.toString();
  }

  private static double tenths(double value) {
    return Math.round(10 * value) / 10.0;
  }
}
