package dev.tideway.fetch;

import java.io.IOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Where a fetch keeps what it has so far. Each address has a scratch folder, and a folder of output
 * that gets its final name in one step, once its files are on the disk. It is a cache: deleting it
 * loses nothing but time.
 */
public final class WorkFolder implements AutoCloseable {
  private static final String LOCK = "lock";

  /**
   * A later layout takes another prefix, and so removes this one's folders as it does any other.
   */
  private static final String LAYOUT = "v1-";

  private final FileChannel lock;
  private final Path folder;

  WorkFolder(Path parent, String edition) throws IOException {
    Files.createDirectories(parent);
    folder = parent.resolve(LAYOUT + edition);
    lock =
        FileChannel.open(parent.resolve(LOCK), StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    try {
      if (!isMine(lock)) {
        throw new IOException("another fetch of the same forecast is using " + parent);
      }
      keepOnly(parent, Set.of(LOCK, LAYOUT + edition));
    } catch (IOException e) {
      lock.close();
      throw e;
    }
  }

  private static boolean isMine(FileChannel lock) throws IOException {
    try {
      return lock.tryLock() != null;
    } catch (OverlappingFileLockException e) {
      return false;
    }
  }

  /** Removes all that is in a folder but for some names. */
  public static void keepOnly(Path parent, Set<String> names) throws IOException {
    for (Path child : children(parent)) {
      if (!names.contains(child.getFileName().toString())) {
        remove(child);
      }
    }
  }

  /** Removes a folder with all that is in it, if it is there. Links are not followed. */
  public static void remove(Path path) throws IOException {
    if (!Files.isSymbolicLink(path)) {
      keepOnly(path, Set.of());
    }
    Files.deleteIfExists(path);
  }

  private static List<Path> children(Path parent) throws IOException {
    if (!Files.isDirectory(parent)) {
      return List.of();
    }
    try (Stream<Path> all = Files.list(parent)) {
      return all.sorted().toList();
    }
  }

  Path scratch(URI address) throws IOException {
    return Files.createDirectories(of(address, ".scratch"));
  }

  Path freshOutput(URI address) throws IOException {
    remove(of(address, ".writing"));
    return Files.createDirectories(of(address, ".writing"));
  }

  void finish(URI address) throws IOException {
    for (Path file : children(of(address, ".writing"))) {
      try (FileChannel channel = FileChannel.open(file, StandardOpenOption.WRITE)) {
        channel.force(true);
      }
    }
    Files.move(of(address, ".writing"), done(address), StandardCopyOption.ATOMIC_MOVE);
    remove(of(address, ".scratch"));
  }

  boolean isDone(URI address) {
    return Files.isDirectory(done(address));
  }

  Path done(URI address) {
    return of(address, "");
  }

  List<Path> filesOf(URI address) throws IOException {
    return children(done(address));
  }

  void discard(URI address) throws IOException {
    remove(done(address));
  }

  private Path of(URI address, String suffix) {
    return folder.resolve(Cutter.digest(address) + suffix);
  }

  @Override
  public void close() throws IOException {
    lock.close();
  }
}
