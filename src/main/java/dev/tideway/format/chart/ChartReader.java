package dev.tideway.format.chart;

import dev.tideway.chart.Chart;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.archive.Unpacker;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads charts from files, folders and archives. The format is told by the content. */
public final class ChartReader {
  private static final long MAX_UNPACKED_BYTES = 16L << 30;

  /** A larger archive that is not named as a chart is not unpacked just to see. */
  private static final long MAX_SNIFFED_BYTES = 8 << 20;

  private static final List<String> COMPANIONS =
      List.of("dbf", "prj", "shx", "cpg", "qix", "sbn", "sbx");

  private ChartReader() {}

  /** A chart with more files laid over it. */
  public static Chart overlay(Chart below, List<ChartFile> files) {
    Chart chart = below;
    for (ChartFile file : files) {
      chart = chart.with(file.name(), file.layers(), file.zones());
    }
    return chart;
  }

  /**
   * The charts in a file, a folder or an archive. Large files are mapped and read as needed.
   *
   * @throws BadInputException if there is none, or one cannot be read
   */
  public static List<ChartFile> read(Path path) throws IOException {
    if (isCompanion(path)) {
      return List.of();
    }
    try {
      List<ChartInput> inputs = inputs(path, MAX_UNPACKED_BYTES);
      List<ChartFile> charts = new ArrayList<>();
      for (ChartInput input : inputs) {
        try {
          // Among several files, a forecast or a README is no mistake.
          if (inputs.size() == 1 || isChart(input.content())) {
            charts.add(read(input));
          }
        } catch (BadInputException e) {
          throw input.fileName().equals(nameOf(path))
              ? e
              : new BadInputException(Text.quote(input.fileName()) + ": " + e.getMessage(), e);
        }
      }
      if (charts.isEmpty()) {
        throw new BadInputException("it holds no chart");
      }
      return charts;
    } catch (BadInputException e) {
      throw new BadInputException(path + ": " + e.getMessage(), e);
    }
  }

  /** Whether a file is a chart, and not a forecast or a track. */
  public static boolean recognises(Path path) throws IOException {
    if (isCompanion(path)) {
      return true;
    }
    try {
      if (Files.isDirectory(path)) {
        return filesIn(path).stream().anyMatch(file -> endingOf(nameOf(file)).equals("shp"));
      }
      if (!Files.isRegularFile(path)) {
        return false;
      }
      Bytes bytes = Bytes.map(path);
      if (Unpacker.isPacked(bytes) && bytes.size() > MAX_SNIFFED_BYTES) {
        return nameOf(path).matches("(?i).*(polygons|gebco|\\.shp|\\.asc|\\.tif|geojson).*");
      }
      return inputs(path, 8 * MAX_SNIFFED_BYTES).stream()
          .anyMatch(input -> isChart(input.content()));
    } catch (BadInputException damaged) {
      return false;
    }
  }

  private static boolean isChart(Bytes bytes) {
    return Shapefile.recognises(bytes)
        || TiffFile.recognises(bytes)
        || EsriAscii.recognises(bytes)
        || GeoJsonChart.recognises(bytes)
        || isEnc(bytes)
        || (NetCdf.recognises(bytes) && NetCdfBathymetry.recognises(NetCdf.open(bytes)));
  }

  private static boolean isEnc(Bytes bytes) {
    return bytes.hasAt(5, "3LE1");
  }

  private static ChartFile read(ChartInput input) throws IOException {
    Bytes bytes = input.content();
    if (Shapefile.recognises(bytes)) {
      return Shapefile.read(input);
    } else if (TiffFile.recognises(bytes)) {
      return GeoTiff.read(input);
    } else if (NetCdf.recognises(bytes)) {
      return NetCdfBathymetry.read(input);
    } else if (EsriAscii.recognises(bytes)) {
      return EsriAscii.read(input);
    } else if (isEnc(bytes)) {
      throw new BadInputException(
          "it is an S-57 ENC; convert it with: ogr2ogr -f GeoJSONSeq chart.geojsonl "
              + Text.printable(input.fileName(), 60));
    } else if (GeoJsonChart.mayBe(bytes)) {
      return GeoJsonChart.read(input);
    }
    throw new BadInputException(
        bytes.size() == 0
            ? "it is empty"
            : "it is not a chart: GeoJSON, a shapefile, or depths as NetCDF, GeoTIFF or ESRI ASCII");
  }

  /** As a shell's {@code land.*} names them beside the shapefile. */
  private static boolean isCompanion(Path path) {
    return COMPANIONS.contains(endingOf(nameOf(path)))
        && Stream.of("shp", "asc").anyMatch(ending -> beside(path, ending).isPresent());
  }

  private static List<ChartInput> inputs(Path path, long maxUnpackedBytes) throws IOException {
    List<ChartInput> inputs = new ArrayList<>();
    for (Path file : Files.isDirectory(path) ? filesIn(path) : List.of(path)) {
      Map<String, Bytes> members = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
      for (var member : Unpacker.unpack(Bytes.map(file), maxUnpackedBytes, start -> true)) {
        members.put(member.name(), member.content());
      }
      members.forEach(
          (name, content) -> {
            String last = name.isEmpty() ? nameOf(file) : name.substring(name.lastIndexOf('/') + 1);
            Function<String, Optional<Bytes>> companions =
                name.isEmpty()
                    ? ending -> beside(file, ending).map(ChartReader::map)
                    : ending -> Optional.ofNullable(members.get(withEnding(name, ending)));
            inputs.add(new ChartInput(last, content, companions));
          });
    }
    return inputs;
  }

  private static List<Path> filesIn(Path folder) throws IOException {
    try (Stream<Path> files = Files.list(folder)) {
      return files.filter(Files::isRegularFile).sorted().toList();
    }
  }

  private static Optional<Path> beside(Path file, String ending) {
    return Stream.of(ending, ending.toUpperCase(Locale.ROOT))
        .map(spelled -> file.resolveSibling(withEnding(nameOf(file), spelled)))
        .filter(Files::isRegularFile)
        .findFirst();
  }

  private static Bytes map(Path file) {
    try {
      return Bytes.map(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static String nameOf(Path path) {
    return String.valueOf(path.getFileName());
  }

  private static String endingOf(String name) {
    return name.substring(name.lastIndexOf('.') + 1).toLowerCase(Locale.ROOT);
  }

  private static String withEnding(String name, String ending) {
    return name.replaceFirst("\\.[^./]*$", "") + "." + ending;
  }
}
