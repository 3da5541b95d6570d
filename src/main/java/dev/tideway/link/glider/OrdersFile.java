package dev.tideway.link.glider;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tideway.format.text.JsonValue;
import dev.tideway.journal.AtomicFiles;
import dev.tideway.link.StateFile;
import dev.tideway.link.VehicleReports;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.AtomicMoveNotSupportedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;

/**
 * The file that a dock server or base station will offer to a glider. Pilots write it too, so this
 * keeps track of whose it is.
 */
final class OrdersFile {
  private static final String FOREIGN = "foreign file";
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss'Z'").withZone(ZoneOffset.UTC);

  /** A transfer that ends this soon after a write may have begun before it. */
  private static final Duration TRANSFER = Duration.ofSeconds(5);

  private enum Owner {
    NOBODY,
    LINK,
    SOMEONE_ELSE
  }

  private final Path file;
  private final Path data;
  private final StateFile memory;
  private final InstantSource wall;

  /** What the link last wrote; empty if it never has. */
  private String written = "";

  /** What it wrote before that, unless that is known to have been fetched. */
  private String replaced = "";

  private boolean fetched;
  private Instant writtenAt = Instant.MIN;
  private boolean foreignSinceWritten;

  OrdersFile(Path file, Path data, InstantSource wall) throws IOException {
    this.file = file;
    this.data = data;
    this.wall = wall;
    memory = new StateFile(data.resolve("written.json"));
    memory.load(this::read);
  }

  private String name() {
    return String.valueOf(file.getFileName());
  }

  void write(String vehicle, String orders, VehicleReports reports) throws IOException {
    if (owner() == Owner.SOMEONE_ELSE) {
      Path copy = keepCopy();
      reports.copied(vehicle, copy.toString());
      reports.warning(
          vehicle,
          FOREIGN,
          "Someone else's %s was replaced. Its copy is %s.".formatted(name(), copy));
    } else {
      reports.warning(vehicle, FOREIGN, null);
    }
    if (!orders.equals(written)) {
      replaced = fetched ? "" : written;
      written = orders;
    }
    fetched = false;
    // Remembered first: after a crash, the link must know its own file.
    save();
    byte[] bytes = orders.getBytes(US_ASCII);
    try {
      // A script that sends the whole folder must never find the draft in it.
      AtomicFiles.replace(file, bytes, data.resolve("draft"));
    } catch (AtomicMoveNotSupportedException otherFileSystem) {
      AtomicFiles.replace(file, bytes, file.resolveSibling("." + name() + ".draft"));
    }
    writtenAt = wall.instant();
    foreignSinceWritten = false;
  }

  private Path keepCopy() throws IOException {
    Path folder = Files.createDirectories(data.resolve("replaced"));
    String stem = STAMP.format(wall.instant());
    Path copy = folder.resolve(stem + "-" + name());
    for (int k = 2; Files.exists(copy); k++) {
      copy = folder.resolve(stem + "-" + k + "-" + name());
    }
    return Files.copy(file, copy);
  }

  /** Removes it if it is the link's, and says whether it was. */
  boolean withdraw() throws IOException {
    return owner() == Owner.LINK && Files.deleteIfExists(file);
  }

  /** A dock server removes what it has sent, so whose it was must be seen while it is there. */
  void watch(String vehicle, VehicleReports reports) throws IOException {
    if (!foreignSinceWritten && !written.isEmpty() && owner() == Owner.SOMEONE_ELSE) {
      foreignSinceWritten = true;
      reports.warning(
          vehicle, FOREIGN, "Someone else has written %s since the link did.".formatted(name()));
    }
  }

  /** The log shows that the glider has received so many bytes under this file's name. */
  void transferred(String vehicle, long bytes, VehicleReports reports) throws IOException {
    if (written.isEmpty()) {
      return;
    }
    boolean isLast = !foreignSinceWritten && bytes == written.length();
    boolean isReplaced = !foreignSinceWritten && !replaced.isEmpty() && bytes == replaced.length();
    if (isLast && isReplaced && wall.instant().isBefore(writtenAt.plus(TRANSFER))) {
      // Either may have gone. The newer stays, to go at the next call.
      return;
    }
    if (isLast) {
      reports.delivered(vehicle, written);
      fetched = true;
      // Left there, it would be sent again at each call, long after it had grown stale.
      withdraw();
    } else if (isReplaced) {
      reports.delivered(vehicle, replaced);
    } else {
      reports.overridden(vehicle, "the log shows %d bytes of another %s".formatted(bytes, name()));
    }
    replaced = "";
    save();
  }

  private Owner owner() throws IOException {
    int longest = Math.max(written.length(), replaced.length());
    try (InputStream in = Files.newInputStream(file)) {
      byte[] bytes = in.readNBytes(longest + 1);
      return holds(bytes, written) || holds(bytes, replaced) ? Owner.LINK : Owner.SOMEONE_ELSE;
    } catch (NoSuchFileException e) {
      return Owner.NOBODY;
    }
  }

  private static boolean holds(byte[] bytes, String orders) {
    return !orders.isEmpty() && Arrays.equals(bytes, orders.getBytes(US_ASCII));
  }

  private void save() throws IOException {
    memory.save(
        out -> {
          out.writeStringField("written", written);
          out.writeStringField("replaced", replaced);
          out.writeBooleanField("fetched", fetched);
        });
  }

  private void read(JsonValue state) {
    written = state.get("written").verbatim();
    replaced = state.get("replaced").verbatim();
    fetched = state.get("fetched").flag();
  }
}
