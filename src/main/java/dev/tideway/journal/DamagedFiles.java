package dev.tideway.journal;

import dev.tideway.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** Keeps a damaged journal beside the one that replaces it. */
@Internal
public final class DamagedFiles {
  private static final DateTimeFormatter STAMP =
      DateTimeFormatter.ofPattern("uuuuMMdd'T'HHmmss.SSS'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

  private DamagedFiles() {}

  /**
   * Gives the file a second name, which it returns. The first stays until it is replaced, so no
   * crash can come between the two.
   */
  public static Path keep(Path file) throws IOException {
    Path kept = file.resolveSibling(file.getFileName() + ".damaged-" + STAMP.format(Instant.now()));
    try {
      // A link needs no room on the disk, and does not read the bad sectors.
      return Files.createLink(kept, file);
    } catch (UnsupportedOperationException | IOException noLinks) {
      return Files.copy(file, kept);
    }
  }
}
