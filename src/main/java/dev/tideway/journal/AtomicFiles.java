package dev.tideway.journal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tideway.Internal;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;

/** Writes a small file in one step, so that neither a reader nor a crash finds half of it. */
@Internal
public final class AtomicFiles {
  private AtomicFiles() {}

  /** The draft is where it is written first, and must be on the same file system. */
  public static void replace(Path file, byte[] bytes, Path draft) throws IOException {
    try {
      Files.write(draft, bytes, CREATE, TRUNCATE_EXISTING, WRITE, SYNC);
      Files.move(draft, file, StandardCopyOption.ATOMIC_MOVE);
    } finally {
      Files.deleteIfExists(draft);
    }
  }
}
