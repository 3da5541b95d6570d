package dev.tideway.format.chart;

import dev.tideway.chart.Tile;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;

/**
 * GSHHG's {@code binned_GSHHS_f.nc}. It cuts the shores of seas, lakes, islands in lakes and ponds
 * on those islands into segments, by bins of one degree that run east from Greenwich and south from
 * the pole. A segment is a ring, or runs from border to border.
 */
final class GshhgFile {
  private static final float STEPS = 65535;

  /** Antarctica has two shores. A vehicle cannot pass the ice front, so this one is left out. */
  private static final int GROUNDING_LINE = 6;

  private static final int NO_SIDE = 4;

  /** The corners, anticlockwise from the south-west. */
  private static final float[][] CORNERS = {{0, 0}, {1, 0}, {1, 1}, {0, 1}};

  /** An end of a segment, and how far round the border it is from the south-west corner. */
  private record End(int segment, boolean isFirst, double round) {}

  private final NetCdf file;
  private final int[] firstSegments;
  private final int[] segmentCounts;
  private final int[] cornerLevels;
  private final int[] segmentInfo;
  private final int[] firstPoints;
  private final char[] xs;
  private final char[] ys;

  GshhgFile(Path path) throws IOException {
    file = NetCdf.open(Bytes.map(path));
    if (integers("Bin_size_in_minutes")[0] != 60) {
      throw new BadInputException(path + " is not GSHHG at full resolution");
    }
    firstSegments = integers("Id_of_first_segment_in_a_bin");
    segmentCounts = integers("N_segments_in_a_bin");
    cornerLevels = integers("Embedded_node_levels_in_a_bin");
    segmentInfo = integers("Embedded_npts_levels_exit_entry_for_a_segment");
    firstPoints = integers("Id_of_first_point_in_a_segment");
    xs = unsigned("Relative_longitude_from_SW_corner_of_bin");
    ys = unsigned("Relative_latitude_from_SW_corner_of_bin");
  }

  String version() {
    return file.attributes().text("version");
  }

  private Variable variable(String name) {
    return file.variable(name)
        .orElseThrow(() -> new BadInputException("it is not binned GSHHG: it lacks " + name));
  }

  private int[] integers(String name) {
    return Arrays.stream(variable(name).values()).mapToInt(value -> (int) value).toArray();
  }

  private char[] unsigned(String name) {
    double[] values = variable(name).values();
    char[] steps = new char[values.length];
    for (int k = 0; k < steps.length; k++) {
      // The steps are stored as signed shorts, and one of them is NetCDF's default for no value.
      steps[k] = (char) (Double.isNaN(values[k]) ? -32767 : (int) values[k]);
    }
    return steps;
  }

  private static int bin(Tile tile) {
    return (89 - tile.south()) * 360 + Math.floorMod(tile.west(), 360);
  }

  /** Whether a corner is on land: levels 1 and 3 are, and 0, 2 and 4 are sea, lake and pond. */
  boolean isLand(Tile tile, int corner) {
    return ((cornerLevels[bin(tile)] >> (9 - 3 * corner)) & 1) == 1;
  }

  /** The closed rings of a tile, as x and y in turn. Land lies inside an odd number of them. */
  List<float[]> rings(Tile tile) {
    List<float[]> rings = new ArrayList<>();
    List<End> ends = new ArrayList<>();
    int bin = bin(tile);
    for (int s = firstSegments[bin]; s < firstSegments[bin] + segmentCounts[bin]; s++) {
      if (((segmentInfo[s] >> 6) & 7) == GROUNDING_LINE) {
        continue;
      }
      if ((segmentInfo[s] & 7) == NO_SIDE) {
        List<float[]> points = new ArrayList<>();
        follow(s, true, points);
        rings.add(flat(points));
      } else {
        ends.add(end(s, true));
        ends.add(end(s, false));
      }
    }
    ends.sort(Comparator.comparingDouble(End::round));
    rings.addAll(closedAlongBorder(ends, isLand(tile, 0)));
    return rings;
  }

  private int pointCount(int segment) {
    return segmentInfo[segment] >>> 9;
  }

  private End end(int segment, boolean isFirst) {
    int point = firstPoints[segment] + (isFirst ? 0 : pointCount(segment) - 1);
    int side = (segmentInfo[segment] >> (isFirst ? 3 : 0)) & 7;
    double along = (side % 2 == 0 ? xs[point] : ys[point]) / STEPS;
    return new End(segment, isFirst, side + (side < 2 ? along : 1 - along));
  }

  /**
   * The border is land and water by turns from one end to the next. Its land joins the segments.
   */
  private List<float[]> closedAlongBorder(List<End> ends, boolean startsOnLand) {
    if (ends.isEmpty() && startsOnLand) {
      return List.of(flat(List.of(CORNERS[0], CORNERS[1], CORNERS[2], CORNERS[3], CORNERS[0])));
    }
    List<float[]> rings = new ArrayList<>();
    boolean[] used = new boolean[ends.size()];
    for (int first = 0; first < used.length; first++) {
      List<float[]> points = new ArrayList<>();
      for (int at = first; !used[at]; ) {
        End entry = ends.get(at);
        int exit = ends.indexOf(end(entry.segment, !entry.isFirst));
        used[at] = true;
        used[exit] = true;
        follow(entry.segment, entry.isFirst, points);
        int way = (exit % 2 == 0) == startsOnLand ? -1 : 1;
        at = Math.floorMod(exit + way, used.length);
        double turn = at == exit + way ? 0 : 4 * way;
        addCorners(ends.get(exit).round, ends.get(at).round + turn, points);
      }
      if (!points.isEmpty()) {
        points.add(points.get(0));
        rings.add(flat(points));
      }
    }
    return rings;
  }

  private static void addCorners(double from, double to, List<float[]> points) {
    for (int corner = (int) Math.floor(from) + 1; corner < to; corner++) {
      points.add(CORNERS[corner % 4]);
    }
    for (int corner = (int) Math.ceil(from) - 1; corner > to; corner--) {
      points.add(CORNERS[Math.floorMod(corner, 4)]);
    }
  }

  private void follow(int segment, boolean forwards, List<float[]> points) {
    int count = pointCount(segment);
    for (int k = 0; k < count; k++) {
      int point = firstPoints[segment] + (forwards ? k : count - 1 - k);
      points.add(new float[] {xs[point] / STEPS, ys[point] / STEPS});
    }
  }

  private static float[] flat(List<float[]> points) {
    float[] ring = new float[2 * points.size()];
    for (int k = 0; k < ring.length; k++) {
      ring[k] = points.get(k / 2)[k % 2];
    }
    return ring;
  }
}
