package dev.tideway.format.chart;

import dev.tideway.chart.RingSimplifier;
import dev.tideway.chart.Shoreline;
import dev.tideway.chart.Shoreline.Level;
import dev.tideway.chart.ShorelineBlock;
import dev.tideway.chart.Tile;
import dev.tideway.format.BadInputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;

/** Makes the built-in shoreline's files from GSHHG. docs/charts.md has the command. */
public final class ShorelineConverter {
  private ShorelineConverter() {}

  /** Takes the path of {@code binned_GSHHS_f.nc}, and the folder to write. */
  public static void main(String[] arguments) throws IOException {
    if (arguments.length != 2) {
      throw new BadInputException("give the path of binned_GSHHS_f.nc, and the folder to write");
    }
    GshhgFile source = new GshhgFile(Path.of(arguments[0]));
    if (!Shoreline.NAME.equals("gshhg-" + source.version())) {
      throw new BadInputException(
          "this is GSHHG " + source.version() + ": change Shoreline.NAME to say so");
    }
    for (Level level : Level.values()) {
      for (int south = -90; south < 90; south += ShorelineBlock.SIDE) {
        for (int west = -180; west < 180; west += ShorelineBlock.SIDE) {
          Tile corner = new Tile(south, west);
          Path file = Path.of(arguments[1], ShorelineBlock.fileName(level, corner));
          Files.createDirectories(file.getParent());
          Files.write(
              file,
              ShorelineBlock.write(
                  corner, level.steps, tile -> convert(source.rings(tile), tile, level)));
        }
      }
    }
  }

  static List<float[]> convert(List<float[]> rings, Tile tile, Level level) {
    RingSimplifier simplifier = new RingSimplifier(tile, level.toleranceM);
    List<float[]> simple =
        level == Level.FULL
            ? rings.stream().map(simplifier::simplify).toList()
            : simplifier.generalise(rings);
    return simple.stream().map(ring -> rounded(ring, level.steps)).toList();
  }

  /** On whole steps. Nothing is rounded onto the border, where it would cease to be a shore. */
  private static float[] rounded(float[] ring, int steps) {
    float[] rounded = new float[ring.length];
    int length = 0;
    boolean onBorder = false;
    for (int k = 0; k < ring.length; k++) {
      boolean border = ring[k] == 0 || ring[k] == 1;
      onBorder |= border;
      int step = Math.max(1, Math.min(steps - 1, Math.round(ring[k] * steps)));
      rounded[length++] = border ? ring[k] : (float) step / steps;
      if (k % 2 == 1
          && length > 2
          && Arrays.equals(rounded, length - 4, length - 2, rounded, length - 2, length)) {
        length -= 2;
      }
    }
    rounded = Arrays.copyOf(rounded, length);
    return onBorder || area(rounded) != 0 ? rounded : widened(rounded, steps);
  }

  /** Gives an islet that was rounded to a line or a point the width of one step. */
  private static float[] widened(float[] ring, int steps) {
    float step = 1f / steps;
    int last = Math.max(0, ring.length / 4 * 2);
    float x = ring[0];
    float y = ring[1];
    float toX = ring[last];
    float toY = ring[last + 1];
    float east = x < 0.5 ? step : -step;
    float north = y < 0.5 ? step : -step;
    if (x == toX && y == toY) {
      toX += east;
    }
    return Math.abs(toX - x) > Math.abs(toY - y)
        ? new float[] {x, y, toX, toY, toX, toY + north, x, y + north, x, y}
        : new float[] {x, y, toX, toY, toX + east, toY, x + east, y, x, y};
  }

  /** Twice the signed area. */
  static double area(float[] ring) {
    double sum = 0;
    for (int k = 0; k + 2 < ring.length; k += 2) {
      sum += (double) ring[k] * ring[k + 3] - (double) ring[k + 2] * ring[k + 1];
    }
    return sum;
  }
}
