package dev.tideway.link.glider;

import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.track.TrackFix;
import dev.tideway.format.track.glider.SlocumDialog;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Steering;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** A Slocum's folder on a dock server: a log for each call, and a goto file. */
final class SlocumLogs extends GliderLogs implements SlocumDialog.Listener {
  private static final Logger LOG = LoggerFactory.getLogger(SlocumLogs.class);
  private static final Pattern LOG_NAME = Pattern.compile("(?i)[^.].*\\.log");
  private static final Pattern STARTED = Pattern.compile("\\d{8}T\\d{6}");
  private static final int MAX_NOTES = 100;

  /** A fix whose block has paused for a second is not kept waiting for its current. */
  private static final int POLLS_TO_END_A_BLOCK = 4;

  private final Path folder;
  private final int gotoNumber;
  private final SlocumDialog dialog;
  private final Set<String> noted = new HashSet<>();
  private @Nullable Path lastLog;
  private @Nullable Boolean corrects;

  SlocumLogs(Path folder, int gotoNumber, OptionalDouble declinationDeg) {
    this.folder = folder;
    this.gotoNumber = gotoNumber;
    this.dialog = new SlocumDialog(this, declinationDeg);
  }

  @Override
  ExportFormat format() {
    return ExportFormat.SLOCUM;
  }

  @Override
  Path ordersFile() {
    return folder.resolve("to-glider").resolve(gotoName(gotoNumber));
  }

  private static String gotoName(int number) {
    return String.format(Locale.ROOT, "goto_l%02d.ma", number);
  }

  @Override
  List<Path> logs() throws IOException {
    record Log(String started, Path file) {}
    try (Stream<Path> files = Files.list(folder.resolve("logs"))) {
      return files
          .filter(file -> LOG_NAME.matcher(String.valueOf(file.getFileName())).matches())
          .map(file -> new Log(started(file), file))
          .sorted(Comparator.comparing(Log::started).thenComparing(Log::file))
          .map(Log::file)
          .toList();
    }
  }

  private static String started(Path log) {
    Matcher time = STARTED.matcher(String.valueOf(log.getFileName()));
    return time.find() ? time.group() : "";
  }

  @Override
  void parse(Path log, String line) {
    if (!log.equals(lastLog)) {
      // The radio and the satellite have a log each, and a clock of one must not date the other.
      dialog.breakOff();
      lastLog = log;
    }
    dialog.accept(line);
  }

  @Override
  void polled(int quietPolls) {
    if (quietPolls == POLLS_TO_END_A_BLOCK) {
      dialog.finish();
    }
  }

  @Override
  public void fix(String name, Fix fix) {
    if (!name.equals(TrackFix.UNNAMED)) {
      vehicle = name;
      reports().fix(name, fix);
      reportSteering();
    }
  }

  @Override
  public void currentFollowed(String name, Fix fix) {
    fix(name, fix);
  }

  @Override
  public void correctsForCurrent(boolean does) {
    corrects = does;
    reportSteering();
  }

  private void reportSteering() {
    if (vehicle != null && corrects != null) {
      reports()
          .steering(
              vehicle,
              corrects ? Steering.CORRECTED : Steering.HEADING,
              "the glider has u_use_current_correction " + (corrects ? "on" : "off"));
    }
  }

  @Override
  public void waypoint(Position waypoint) {
    if (vehicle != null) {
      reports().headingFor(vehicle, waypoint);
    }
  }

  @Override
  public void delivered(String file, long bytes) {
    received(file, bytes);
  }

  @Override
  public void gotoFileRead(int number) {
    if (vehicle != null) {
      String text =
          "The glider reads %s, and the link writes %s. Start it with --goto %d."
              .formatted(gotoName(number), gotoName(gotoNumber), number);
      reports().warning(vehicle, "goto file", number == gotoNumber ? null : text);
    }
  }

  @Override
  public void note(String note) {
    if (noted.size() < MAX_NOTES && noted.add(note)) {
      LOG.info("In {}, {}", folder, note);
    }
  }
}
