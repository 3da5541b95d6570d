package dev.tideway.fetch;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.Cache;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.fetch.subset.FlowDataset;
import dev.tideway.fetch.subset.GridWindow;
import dev.tideway.fetch.subset.OutsideCoverageException;
import dev.tideway.fetch.subset.Subset;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.archive.Unpacker;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.cf.FlowAxes;
import dev.tideway.format.forecast.grib.GribFile;
import dev.tideway.format.forecast.json.JsonDocument;
import dev.tideway.format.forecast.netcdf.ClassicWriter;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Set;
import java.util.function.DoubleConsumer;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Cuts an extent out of a source's datasets and files, and writes it as NetCDF.
 *
 * @param windows those found before on curvilinear grids, whose positions are costly to read
 */
record Cutter(
    Source source,
    Extent extent,
    Instant now,
    long maxFileBytes,
    Cache<String, GridWindow> windows) {
  private static final long MAX_UNPACKED_BYTES = 4L << 30;
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("yyyyMMdd'T'HHmm'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  /** Twelve hex digits that stand for some facts. */
  static String digest(Object... facts) {
    return ForecastReader.idOf(Arrays.toString(facts).getBytes(UTF_8));
  }

  /** Tells this source, area and depth from others in the same folder. */
  String tag() {
    return digest(
        source.schedule().pattern(),
        source.dataset(),
        source.reading(),
        source.fields(),
        extent.area(),
        extent.depthM());
  }

  FlowAxes axesOf(NetCdf dataset) {
    return new FlowAxes(dataset, source.reading());
  }

  NavigableMap<Instant, Map<String, Integer>> stepsOf(FlowAxes axes) {
    // Of a series of files, each has only some of the times.
    if (!source.schedule().pattern().hasDate() && !source.schedule().pattern().hasStep()) {
      extent.requireOverlap(axes.steps().firstKey(), axes.steps().lastKey());
    }
    return extent.stepsAmong(axes.steps(), now);
  }

  Subset subsetOf(FlowAxes axes) {
    return new Subset(axes, windowOf(axes), extent.depthM(), stepsOf(axes));
  }

  private @Nullable GridWindow windowOf(FlowAxes axes) {
    Variable flow = axes.components().get(0);
    Set<String> timeDimensions = axes.steps().firstEntry().getValue().keySet();
    List<String> grid =
        flow.dimensions().stream()
            .filter(name -> !timeDimensions.contains(name))
            .map(name -> name + flow.length(name))
            .toList();
    String key = tag() + grid;
    GridWindow known = windows.getIfPresent(key);
    if (known != null) {
      return known;
    }
    FlowAxes.Horizontal horizontal = axes.horizontal().orElse(null);
    if (horizontal == null) {
      return null;
    }
    GridWindow window = GridWindow.of(horizontal, extent.area());
    if (!horizontal.isRectilinear()) {
      windows.put(key, window);
    }
    return window;
  }

  void write(Subset subset, Path folder, DoubleConsumer progress) throws IOException {
    write(subset, "", folder, progress);
  }

  private void write(Subset subset, String suffix, Path folder, DoubleConsumer progress)
      throws IOException {
    List<Subset> parts = subset.split(maxFileBytes);
    double total =
        (double) parts.stream().mapToLong(part -> ClassicWriter.size(part.dataset())).sum();
    long[] written = {0};
    for (Subset part : parts) {
      Path file = folder.resolve(nameAt(part.start()) + suffix + ".nc");
      try (OutputStream out = new BufferedOutputStream(Files.newOutputStream(file))) {
        ClassicWriter.write(
            part.dataset(),
            out,
            bytes -> {
              written[0] += bytes;
              progress.accept((double) written[0] / total);
            });
      }
    }
  }

  /** Cuts a file that was taken whole. One that cannot be cut, such as a mesh, is kept as it is. */
  void cut(Path download, String extension, Path folder) throws IOException {
    List<Unpacker.Member> members =
        Unpacker.unpack(Bytes.map(download), MAX_UNPACKED_BYTES, start -> true);
    Bytes content = members.size() == 1 ? members.get(0).content() : Bytes.of(new byte[0]);
    if (NetCdf.recognises(content) && cutNetCdf(NetCdf.open(content), folder)) {
      return;
    }
    Forecast forecast = read(download);
    List<GriddedFlow> flows =
        forecast.flows().stream()
            .filter(flow -> flow.medium() == preferredMedium(forecast))
            .filter(flow -> flow.mesh().bounds().intersects(extent.area()))
            .toList();
    if (flows.isEmpty()) {
      throw new OutsideCoverageException(extent.area(), forecast.bounds());
    }
    // Written anew, a flow would lose its levels, and what the reader has had to assume.
    if ((GribFile.recognises(content) || JsonDocument.recognises(content))
        && flows.stream().allMatch(flow -> flow.source().deepestM() == 0 && !flow.hasGaps())
        && forecast.assumptions().isEmpty()) {
      for (int k = 0; k < flows.size(); k++) {
        NetCdf dataset = FlowDataset.of(flows.get(k));
        Subset subset = subsetOf(new FlowAxes(dataset, ReadSettings.DEFAULTS));
        write(subset, k == 0 ? "" : "_" + k, folder, share -> {});
      }
    } else {
      Files.move(download, folder.resolve(nameAt(forecast.start()) + extension));
    }
  }

  private boolean cutNetCdf(NetCdf dataset, Path folder) throws IOException {
    FlowAxes axes;
    try {
      axes = axesOf(dataset);
      if (windowOf(axes) == null) {
        return false;
      }
    } catch (BadInputException e) {
      // It may follow other conventions than CF. If not, the reader will say what is wrong.
      return false;
    }
    write(subsetOf(axes), folder, share -> {});
    return true;
  }

  private Forecast read(Path download) {
    try {
      return new ForecastReader(source.reading()).read(download);
    } catch (BadInputException e) {
      throw withoutPath(e, download);
    }
  }

  /** A refusal less the name of a scratch file, which would mean nothing to its reader. */
  static BadInputException withoutPath(BadInputException refusal, Path scratch) {
    String cause = String.valueOf(refusal.getMessage());
    return new BadInputException(
        cause.replaceFirst("^" + Pattern.quote(scratch.toString()) + "[^:]*: ", ""), refusal);
  }

  private Medium preferredMedium(Forecast forecast) {
    Medium wanted = source.reading().medium();
    return wanted != null && forecast.flows().stream().anyMatch(flow -> flow.medium() == wanted)
        ? wanted
        : forecast.medium();
  }

  private String nameAt(Instant start) {
    return String.join(
        "_", source.name().replaceAll("[^\\w-]", "-"), STAMP.format(start), tag().substring(0, 6));
  }
}
