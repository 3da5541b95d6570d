package dev.tideway.format.forecast.codar;

import dev.tideway.flow.FlowSource;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.ScatteredPoints;
import dev.tideway.format.text.Text;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * One map of total vectors. A file lists only the points that were seen, so the files of a network
 * are read together, as steps on all the points that any of them has.
 */
public final class CodarDocument implements Document {
  private static final Pattern FILE_TYPE =
      Pattern.compile("(?im)^\\s*%FileType:\\s*LLUV\\s+(\\w+)");
  private static final int PEEK_CHARS = 4096;

  /** Positions that agree to this many parts of a degree are one point. */
  private static final double PER_DEGREE = 1e5;

  /** A vector as it is parsed, and its place in a step. */
  private static final int BYTES_PER_VECTOR = 56;

  private final TotalVectors table;
  private final ReadSettings settings;

  public CodarDocument(Bytes bytes, ReadSettings settings) {
    this.table = new TotalVectors(bytes);
    this.settings = settings;
  }

  /** Whether a file starts as one of total vectors. */
  public static boolean recognises(Bytes bytes) {
    return fileType(bytes).equalsIgnoreCase("tots");
  }

  /** What a file of CODAR's vectors holds, such as {@code rdls} for radials; or empty. */
  public static String fileType(Bytes bytes) {
    Matcher type = FILE_TYPE.matcher(Text.decode(start(bytes)));
    return type.find() ? type.group(1) : "";
  }

  private static byte[] start(Bytes bytes) {
    byte[] start = new byte[(int) Math.min(bytes.size(), PEEK_CHARS)];
    bytes.slice(0, start.length).get(start);
    return start;
  }

  @Override
  public boolean isReadWith(Document other) {
    return other instanceof CodarDocument codar && codar.table.site().equals(table.site());
  }

  @Override
  public long heapBytes() {
    return (long) BYTES_PER_VECTOR * table.vectors().size();
  }

  @Override
  public List<GriddedFlow> flows(List<Document> others) {
    FlowBuilder builder = new FlowBuilder(Medium.WATER, true, settings.missing());
    builder.missingMeans(ReadSettings.Missing.GAP);
    builder.fact("Format", "CODAR total vectors");
    builder.fact("Variables", "VELU and VELV");
    NavigableMap<Instant, TotalVectors> byTime = new TreeMap<>(Map.of(table.time(), table));
    for (Document other : others) {
      if (other instanceof CodarDocument codar
          && byTime.put(codar.table.time(), codar.table) != null) {
        builder.assume("some times come twice; the later step of each is used");
      }
    }
    FlowBuilder.requireSteps(byTime.size());
    int leftOut = byTime.values().stream().mapToInt(TotalVectors::leftOut).sum();
    if (leftOut > 0) {
      builder.assume(
          "%,d vectors are flagged as bad or pass the file's own limit of speed, and are left out"
              .formatted(leftOut));
    }
    Map<List<Long>, Integer> numbers = new HashMap<>();
    List<TotalVectors.Vector> places = new ArrayList<>();
    List<TotalVectors> steps = List.copyOf(byTime.values());
    int[][] pointOfVector = new int[steps.size()][];
    Arrays.setAll(
        pointOfVector,
        step ->
            steps.get(step).vectors().stream()
                .mapToInt(vector -> point(vector, numbers, places))
                .toArray());
    ScatteredPoints points =
        new ScatteredPoints(
            places.stream().mapToDouble(TotalVectors.Vector::lon).toArray(),
            places.stream().mapToDouble(TotalVectors.Vector::lat).toArray(),
            builder);
    int count = places.size();
    FlowSource source =
        (step, query, window, east, north) -> {
          TotalVectors.@Nullable Vector[] seen = new TotalVectors.Vector[count];
          for (int k = 0; k < pointOfVector[step].length; k++) {
            seen[pointOfVector[step][k]] = steps.get(step).vectors().get(k);
          }
          points.gather(
              window, point -> seen[point] == null ? Double.NaN : seen[point].east(), east);
          points.gather(
              window, point -> seen[point] == null ? Double.NaN : seen[point].north(), north);
        };
    return List.of(builder.finish(points.mesh(), List.copyOf(byTime.keySet()), source));
  }

  /** The number of a vector's point, which is added if it is new. */
  private static int point(
      TotalVectors.Vector vector,
      Map<List<Long>, Integer> numbers,
      List<TotalVectors.Vector> places) {
    return numbers.computeIfAbsent(
        List.of(Math.round(vector.lon() * PER_DEGREE), Math.round(vector.lat() * PER_DEGREE)),
        unseen -> {
          places.add(vector);
          return places.size() - 1;
        });
  }
}
