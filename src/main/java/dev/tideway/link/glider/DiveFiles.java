package dev.tideway.link.glider;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Causes;
import dev.tideway.format.track.glider.SeagliderDive;
import dev.tideway.format.track.glider.SeagliderDiveLog;
import dev.tideway.format.track.glider.SeagliderDiveNetCdf;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The log and the NetCDF file that a base station makes of each Seaglider dive. */
final class DiveFiles {
  /** The NetCDF file's current is the better one, and follows the log within this time. */
  static final Duration PROCESSING = Duration.ofMinutes(3);

  private static final Logger LOG = LoggerFactory.getLogger(DiveFiles.class);
  private static final int MAX_REMEMBERED = 8;

  /** One version of a file, which is empty if it could not be read: it may be half written. */
  private record Version(long bytes, Instant modified, Optional<SeagliderDive> dive) {}

  private final Path folder;
  private final InstantSource wall;
  private final Map<Path, Version> read = new HashMap<>();

  DiveFiles(Path folder, InstantSource wall) {
    this.folder = folder;
    this.wall = wall;
  }

  /** The fix, with the dive's current if it is the one that ended the dive, and that is known. */
  Fix withCurrent(String vehicle, int dive, Fix fix) {
    Instant settled = wall.instant().minus(PROCESSING);
    Optional<Velocity> current =
        version(vehicle, dive, "nc")
            .flatMap(netCdf -> currentAt(fix, netCdf))
            .or(
                () ->
                    version(vehicle, dive, "log")
                        .filter(log -> log.modified.isBefore(settled))
                        .flatMap(log -> currentAt(fix, log)));
    return current.map(fix::withFlow).orElse(fix);
  }

  private static Optional<Velocity> currentAt(Fix fix, Version file) {
    return file.dive
        .map(SeagliderDive::end)
        .filter(end -> Duration.between(end.time(), fix.time()).abs().toSeconds() <= 1)
        .map(Fix::flow);
  }

  /** This dive or, until its files have come, the one before. */
  Optional<SeagliderDive> latest(String vehicle, int dive) {
    return either(vehicle, dive).or(() -> either(vehicle, dive - 1));
  }

  private Optional<SeagliderDive> either(String vehicle, int dive) {
    return version(vehicle, dive, "log")
        .flatMap(Version::dive)
        .or(() -> version(vehicle, dive, "nc").flatMap(Version::dive));
  }

  private Optional<Version> version(String vehicle, int dive, String extension) {
    String number = vehicle.replaceAll("\\D", "");
    Path file = folder.resolve(String.format(Locale.ROOT, "p%s%04d.%s", number, dive, extension));
    BasicFileAttributes now;
    try {
      now = Files.readAttributes(file, BasicFileAttributes.class);
    } catch (IOException absent) {
      return Optional.empty();
    }
    Instant modified = now.lastModifiedTime().toInstant();
    Version known = read.get(file);
    if (known == null || known.bytes != now.size() || !known.modified.equals(modified)) {
      if (read.size() == MAX_REMEMBERED) {
        read.clear();
      }
      known = new Version(now.size(), modified, read(file, extension));
      read.put(file, known);
    }
    return Optional.of(known);
  }

  private static Optional<SeagliderDive> read(Path file, String extension) {
    try {
      return Optional.of(
          extension.equals("nc") ? SeagliderDiveNetCdf.read(file) : SeagliderDiveLog.read(file));
    } catch (IOException | BadInputException e) {
      LOG.info("{} is read again when it changes: {}", file, Causes.of(e));
      return Optional.empty();
    }
  }
}
