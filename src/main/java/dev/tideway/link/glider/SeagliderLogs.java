package dev.tideway.link.glider;

import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.glider.SeagliderCommLog;
import dev.tideway.format.track.glider.SeagliderDive;
import dev.tideway.model.Fix;
import dev.tideway.model.Steering;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.InstantSource;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A Seaglider mission's folder on a base station. {@code comm.log} has each fix at once. The dive's
 * own files come after the call, with its current and how the glider steers.
 */
final class SeagliderLogs extends GliderLogs implements SeagliderCommLog.Listener {
  private static final String UNNAMED = "";
  private static final String RECOVERY = "recovery";
  private static final int MAX_CMDFILE_BYTES = 1 << 16;
  private static final int POLLS_BETWEEN_LOOKS = 4;

  private record Surfacing(int dive, Fix fix, LogFollower.Age age) {}

  private final Path folder;
  private final DiveFiles dives;
  private final SeagliderCommLog log = new SeagliderCommLog(this, UNNAMED);
  private @Nullable Surfacing last;
  private List<OptionalDouble> reportedSettings = List.of();
  private int polls;

  SeagliderLogs(Path folder, InstantSource wall) {
    this.folder = folder;
    this.dives = new DiveFiles(folder, wall);
  }

  @Override
  ExportFormat format() {
    return ExportFormat.SEAGLIDER;
  }

  @Override
  Path ordersFile() {
    return folder.resolve(ExportFormat.SEAGLIDER.fileName());
  }

  @Override
  List<Path> logs() throws IOException {
    Path file = folder.resolve("comm.log");
    if (!Files.exists(file)) {
      throw new NoSuchFileException(file.toString());
    }
    return List.of(file);
  }

  @Override
  void parse(Path file, String line) {
    log.accept(line);
    // Older base stations name the glider only after its first fix.
    if (vehicle == null && !log.vehicle().equals(UNNAMED)) {
      vehicle = log.vehicle();
      if (last != null) {
        report(vehicle, last);
      }
    }
  }

  @Override
  public void fix(String name, int dive, Fix fix) {
    last = new Surfacing(dive, fix, age);
    if (!name.equals(UNNAMED)) {
      vehicle = name;
      report(name, last);
    }
  }

  private void report(String name, Surfacing surfacing) {
    if (surfacing.age != LogFollower.Age.READ_BEFORE) {
      reports().fix(name, dives.withCurrent(name, surfacing.dive, surfacing.fix));
    }
  }

  @Override
  void polled(int quietPolls) throws IOException {
    boolean due = polls++ % POLLS_BETWEEN_LOOKS == 0 || quietPolls == 0;
    if (due && vehicle != null && last != null) {
      reports().fix(vehicle, dives.withCurrent(vehicle, last.dive, last.fix));
      reportSettings(vehicle, dives.latest(vehicle, last.dive));
    }
  }

  /** What the pilot has put in {@code cmdfile} decides the next dive. */
  private void reportSettings(String name, Optional<SeagliderDive> dive) throws IOException {
    String commands = commands();
    OptionalDouble navMode =
        setting(
            commands,
            "NAV_MODE",
            dive.stream().flatMapToInt(d -> d.navMode().stream()).asDoubleStream().findAny());
    OptionalDouble heading =
        setting(
            commands,
            "HEADING",
            dive.stream().flatMapToDouble(d -> d.headingDeg().stream()).findAny());
    if (reportedSettings.equals(List.of(navMode, heading))) {
      return;
    }
    reportedSettings = List.of(navMode, heading);
    navMode.ifPresent(
        mode ->
            reports()
                .steering(
                    name,
                    mode == 0 ? Steering.HEADING : Steering.CORRECTED,
                    "the glider has $NAV_MODE " + Numbers.plain(mode)));
    double headingDeg = heading.orElse(-1);
    String text =
        "$HEADING is %s, so the glider ignores its targets. Put $HEADING,-1 in cmdfile."
            .formatted(Numbers.plain(headingDeg));
    reports().warning(name, "heading", headingDeg >= 0 ? text : null);
  }

  private String commands() throws IOException {
    try (InputStream in = Files.newInputStream(folder.resolve("cmdfile"))) {
      return Text.decode(in.readNBytes(MAX_CMDFILE_BYTES));
    } catch (NoSuchFileException e) {
      return "";
    }
  }

  private static OptionalDouble setting(String commands, String name, OptionalDouble otherwise) {
    return Pattern.compile("(?im)^\\h*\\$" + name + "\\h*,\\h*([-+\\d.]+)")
        .matcher(commands)
        .results()
        .map(line -> Numbers.tryParse(line.group(1)))
        .filter(OptionalDouble::isPresent)
        .reduce(otherwise, (earlier, later) -> later);
  }

  @Override
  public void delivered(String file, long bytes) {
    received(file, bytes);
  }

  @Override
  public void loggedIn() {
    Optional.ofNullable(vehicle).ifPresent(name -> reports().warning(name, RECOVERY, null));
  }

  @Override
  public void inRecovery(String code) {
    String text =
        "The glider was in recovery at its last call (%s).".formatted(Text.printable(code, 40));
    Optional.ofNullable(vehicle).ifPresent(name -> reports().warning(name, RECOVERY, text));
  }
}
