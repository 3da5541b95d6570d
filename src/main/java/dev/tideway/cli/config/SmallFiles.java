package dev.tideway.cli.config;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reads the files that configure the program, in whatever encoding an editor saved them. */
public final class SmallFiles {
  static final int MAX_BYTES = 4 << 20;
  private static final Logger LOG = LoggerFactory.getLogger(SmallFiles.class);

  private SmallFiles() {}

  public static String text(Path file) {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES + 1);
    } catch (NoSuchFileException e) {
      throw new BadInputException(file + ": no such file", e);
    } catch (AccessDeniedException e) {
      throw new BadInputException(file + ": no permission to read it", e);
    } catch (IOException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
    if (bytes.length > MAX_BYTES) {
      throw new BadInputException(file + " is over the limit of 4 MiB for a file of settings");
    }
    try {
      String text = Text.decode(bytes);
      if (isInACodePage(bytes)) {
        // The text is not quoted, for it may be a password.
        LOG.warn("{} is not UTF-8, and is read as Windows-1252; save it as UTF-8", file);
      }
      return text;
    } catch (BadInputException e) {
      throw new BadInputException(file + ": " + e.getMessage(), e);
    }
  }

  /** Whether text is not Unicode, so that its letters can only be guessed. */
  static boolean isInACodePage(byte[] bytes) {
    String asUtf8 = new String(bytes, StandardCharsets.UTF_8);
    // UTF-16 and UTF-32 hold zero bytes.
    return asUtf8.contains("\uFFFD") && !asUtf8.contains("\0");
  }
}
