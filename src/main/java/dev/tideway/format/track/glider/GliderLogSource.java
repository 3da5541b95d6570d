package dev.tideway.format.track.glider;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.RowSink;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.format.track.TextFile;
import dev.tideway.format.track.TrackFix;
import dev.tideway.format.track.TrackSource;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** One of the files that a dock server or a base station keeps, or a folder of them, as a track. */
public final class GliderLogSource implements TrackSource {
  /** A base station keeps a dozen other files for each dive, which are not worth opening. */
  private static final Pattern WORTH_OPENING =
      Pattern.compile("(?i)[^.].*\\.(?:log|txt|nc|dba|dat)");

  /** In the order of reading. Of a fix that several hold, the first with a current is kept. */
  private enum Kind {
    DIVE_NETCDF("Seaglider dive NetCDF"),
    DIVE_LOG("Seaglider dive log"),
    COMM_LOG("Seaglider comm.log"),
    DIALOG("Slocum dialog"),
    ASCII("Slocum ASCII data");

    private final String words;

    Kind(String words) {
      this.words = words;
    }
  }

  private final Map<Kind, List<Path>> files;
  private final boolean isFolder;
  private final List<String> notes;

  private GliderLogSource(Map<Kind, List<Path>> files, boolean isFolder, List<String> notes) {
    this.files = files;
    this.isFolder = isFolder;
    this.notes = notes;
  }

  public static Optional<TrackSource> of(NetCdf content, Path file) {
    return kindOf(content).map(kind -> single(kind, file));
  }

  public static Optional<TrackSource> of(TextFile content, Path file) {
    return kindOf(content).map(kind -> single(kind, file));
  }

  private static TrackSource single(Kind kind, Path file) {
    return new GliderLogSource(Map.of(kind, List.of(file)), false, List.of());
  }

  /** The gliders' files that lie directly in a folder, if there are any. */
  public static Optional<TrackSource> ofFolder(Path folder) throws IOException {
    List<Path> all;
    try (Stream<Path> entries = Files.list(folder)) {
      all = entries.filter(Files::isRegularFile).sorted().toList();
    }
    Map<Kind, List<Path>> files = new EnumMap<>(Kind.class);
    List<String> damaged = new ArrayList<>();
    for (Path file : all) {
      try {
        if (WORTH_OPENING.matcher(nameOf(file)).matches()) {
          kindOf(file).ifPresent(k -> files.computeIfAbsent(k, no -> new ArrayList<>()).add(file));
        }
      } catch (BadInputException e) {
        damaged.add(leftOut(file, e));
      }
    }
    List<String> notes = new ArrayList<>();
    notes.add(
        "%d of the folder's %d files are gliders' logs or dives"
            .formatted(files.values().stream().mapToInt(List::size).sum(), all.size()));
    notes.addAll(damaged);
    return files.isEmpty()
        ? Optional.empty()
        : Optional.of(new GliderLogSource(files, true, notes));
  }

  private static Optional<Kind> kindOf(Path file) throws IOException {
    Bytes bytes = Bytes.map(file);
    return NetCdf.recognises(bytes) ? kindOf(NetCdf.open(bytes)) : kindOf(new TextFile(file));
  }

  private static Optional<Kind> kindOf(NetCdf content) {
    return SeagliderDiveNetCdf.recognises(content)
        ? Optional.of(Kind.DIVE_NETCDF)
        : Optional.empty();
  }

  private static Optional<Kind> kindOf(TextFile content) {
    if (SlocumAscii.recognises(content)) {
      return Optional.of(Kind.ASCII);
    }
    if (SeagliderDiveLog.recognises(content)) {
      return Optional.of(Kind.DIVE_LOG);
    }
    List<String> lines = content.headLines();
    if (lines.stream().anyMatch(SeagliderCommLog::isGpsLine)) {
      return Optional.of(Kind.COMM_LOG);
    }
    return SlocumDialog.recognises(lines) ? Optional.of(Kind.DIALOG) : Optional.empty();
  }

  @Override
  public String format() {
    return files.keySet().stream().map(kind -> kind.words).collect(Collectors.joining(" + "));
  }

  @Override
  public void read(RowSink rows) throws IOException {
    notes.forEach(rows::note);
    if (files.keySet().equals(Set.of(Kind.COMM_LOG))) {
      rows.note("comm.log has no currents; a folder with it and the dives' files gives both");
    }
    Reading reading = new Reading(rows);
    for (Map.Entry<Kind, List<Path>> ofKind : files.entrySet()) {
      for (Path file : ofKind.getValue()) {
        try {
          rows.startFile(isFolder ? nameOf(file) : "");
          reading.read(ofKind.getKey(), file);
        } catch (BadInputException e) {
          if (!isFolder) {
            throw e;
          }
          rows.note(leftOut(file, e));
        }
      }
    }
  }

  private static String nameOf(Path file) {
    return Text.printable(String.valueOf(file.getFileName()), 255);
  }

  private static String leftOut(Path file, BadInputException cause) {
    return nameOf(file) + " is left out: " + cause.getMessage();
  }

  /** Hands what the parsers tell to the rows. */
  private static final class Reading implements SlocumDialog.Listener, SeagliderCommLog.Listener {
    private final RowSink rows;

    /** One for all files, since a glider that calls again repeats its fix in a new log. */
    private final SlocumDialog dialog = new SlocumDialog(this, OptionalDouble.empty());

    private long line;

    Reading(RowSink rows) {
      this.rows = rows;
    }

    void read(Kind kind, Path file) throws IOException {
      switch (kind) {
        case DIVE_NETCDF -> add(SeagliderDiveNetCdf.read(file));
        case DIVE_LOG -> add(SeagliderDiveLog.read(file));
        case COMM_LOG -> readCommLog(new TextFile(file));
        case DIALOG -> {
          feed(new TextFile(file), dialog::accept);
          dialog.breakOff();
        }
        case ASCII -> SlocumAscii.read(new TextFile(file), rows);
      }
    }

    private void add(SeagliderDive dive) {
      dive.notes().forEach(rows::note);
      line = 0;
      Stream.concat(dive.before().stream(), Stream.ofNullable(dive.end()))
          .forEach(fix -> rows.add(++line, dive.vehicle(), fix));
    }

    private void readCommLog(TextFile text) throws IOException {
      String name =
          text.headLines().stream()
              .flatMap(head -> SeagliderCommLog.nameIn(head).stream())
              .findFirst()
              .orElse(TrackFix.UNNAMED);

      feed(text, new SeagliderCommLog(this, name)::accept);
    }

    private void feed(TextFile text, Consumer<String> parser) throws IOException {
      text.forEachLine(
          (content, number) -> {
            line = number;
            parser.accept(content);
          });
    }

    @Override
    public void fix(String vehicle, Fix fix) {
      rows.add(line, vehicle, fix);
    }

    @Override
    public void fix(String vehicle, int dive, Fix fix) {
      fix(vehicle, fix);
    }

    @Override
    public void currentFollowed(String vehicle, Fix fix) {
      fix(vehicle, fix);
    }

    @Override
    public void delivered(String file, long bytes) {
      // A track has no use for it.
    }

    @Override
    public void note(String note) {
      rows.note(note);
    }

    @Override
    public void skipped(Reason reason, String cause) {
      rows.skip(line, reason, cause);
    }

    @Override
    public void skipped(String cause) {
      skipped(Reason.POSITION, cause);
    }
  }
}
