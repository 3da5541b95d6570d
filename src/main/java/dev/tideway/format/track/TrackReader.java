package dev.tideway.format.track;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.csv.CsvSource;
import dev.tideway.format.track.glider.GliderLogSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Optional;

/**
 * Reads a track file, whose format is told by its content. A row that is not a fix is skipped and
 * counted; a file that is ambiguous, or holds no fix, is refused with a {@link BadInputException}.
 *
 * <pre>{@code
 * try (OrderedFixes fixes = TrackReader.inTimeOrder(path)) {
 *   fixes.forEachRemaining(next -> use(next.vehicle(), next.fix()));
 * }
 * }</pre>
 */
public final class TrackReader {
  private TrackReader() {}

  /**
   * Whether a file looks like a track, or a folder holds gliders' logs. A forecast does not, in any
   * format.
   */
  public static boolean recognises(Path file) throws IOException {
    return (Files.isRegularFile(file) || Files.isDirectory(file)) && sourceOf(file).isPresent();
  }

  /** The fixes of all vehicles by time, in memory that does not grow with their number. */
  public static OrderedFixes inTimeOrder(Path file) throws IOException {
    return inTimeOrder(file, FixSorter.BATCH);
  }

  static OrderedFixes inTimeOrder(Path file, int batch) throws IOException {
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    boolean isFolder = Files.isDirectory(file);
    if (!isFolder && !Files.isRegularFile(file)) {
      throw new BadInputException(file + ": a track must be a file or a folder, not a pipe");
    }
    if (!isFolder && Files.size(file) == 0) {
      throw new BadInputException(file + ": the file is empty");
    }
    FixSorter sorter = new FixSorter(batch);
    OrderedFixes fixes = null;
    try {
      TrackSource source =
          sourceOf(file)
              .orElseThrow(isFolder ? TrackReader::unknownFolder : TrackReader::unknownFormat);
      RowSink rows = new RowSink(source.format(), sorter::add);
      source.read(rows);
      fixes = new OrderedFixes(rows.report(), sorter);
      return fixes;
    } catch (BadInputException e) {
      throw new BadInputException(Text.printable(file.toString(), 200) + ": " + e.getMessage(), e);
    } catch (UncheckedIOException e) {
      throw new IOException("cannot sort the track in the temporary folder: " + e.getMessage(), e);
    } finally {
      if (fixes == null) {
        sorter.close();
      }
    }
  }

  private static BadInputException unknownFolder() {
    return new BadInputException(
        "the folder holds no logs or dives of a Slocum or a Seaglider; any other track must be a file");
  }

  private static BadInputException unknownFormat() {
    return new BadInputException(
        "not a track: that is CSV whose header names a time, a latitude and a longitude, JSON"
            + " with one fix a line, GPX, NMEA 0183, a MAVLink telemetry log, or a glider's log or NetCDF,"
            + " none of them compressed");
  }

  private static Optional<TrackSource> sourceOf(Path file) throws IOException {
    if (Files.isDirectory(file)) {
      return GliderLogSource.ofFolder(file);
    }
    Bytes bytes = Bytes.map(file);
    if (NetCdf.recognises(bytes)) {
      NetCdf content = NetCdf.open(bytes);
      return GliderLogSource.of(content, file).or(() -> GliderSource.of(content));
    }
    Optional<TrackSource> packets = TlogSource.of(file);
    if (packets.isPresent()) {
      return packets;
    }
    TextFile text = new TextFile(file);
    Optional<TrackSource> marked = GpxSource.of(text).or(() -> JsonLinesSource.of(text));
    // An archive that is not compressed shows its members' text, which can pass for a table.
    if (marked.isPresent() || ForecastReader.recognises(file)) {
      return marked;
    }
    Optional<TrackSource> log = GliderLogSource.of(text, file);
    return log.isPresent() ? log : CsvSource.of(text).or(() -> NmeaSource.of(text));
  }
}
