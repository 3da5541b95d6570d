package dev.tideway.journal;

import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tideway.format.BadInputException;
import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** Keeps two writers apart. The system lets go of a lock when its process dies, however it dies. */
public final class Locks {
  /** POSIX drops a process's lock when it closes any handle on the file, so we never open two. */
  private static final Set<Path> HELD = ConcurrentHashMap.newKeySet();

  private Locks() {}

  /**
   * Locks a file, which is made if it is missing.
   *
   * @throws BadInputException with the complaint, if someone else holds it
   */
  public static Closeable lock(Path file, String complaint) throws IOException {
    Path absolute = file.toAbsolutePath();
    Path key = absolute.resolveSibling(".").toRealPath().resolve(absolute.getFileName());
    if (!HELD.add(key)) {
      throw new BadInputException(complaint);
    }
    try {
      FileChannel channel = locked(key, complaint);
      return () -> {
        channel.close();
        HELD.remove(key);
      };
    } catch (IOException | RuntimeException e) {
      HELD.remove(key);
      throw e;
    }
  }

  private static FileChannel locked(Path file, String complaint) throws IOException {
    FileChannel channel = FileChannel.open(file, CREATE, WRITE);
    try {
      if (channel.tryLock() == null) {
        throw new BadInputException(complaint);
      }
      return channel;
    } catch (IOException | RuntimeException e) {
      channel.close();
      throw e;
    }
  }
}
