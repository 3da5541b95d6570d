package dev.tideway.service.store;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.journal.Locks;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The folder that a service or a bridge has to itself, and the files in it. */
@Internal
public final class DataFolder {
  public static final String JOURNAL = "journal.tideway";
  public static final String CLIENT_ID = "mqtt-client-id";

  /** The list of a watched folder's files that have been taken in. */
  public static final String WATCHED = "watched";

  private static final String LOCK = "lock";

  private DataFolder() {}

  /** Makes the folder if need be, and keeps other processes out of it. */
  public static Closeable lock(Path folder) throws IOException {
    if (Files.exists(folder) && !Files.isDirectory(folder)) {
      throw new BadInputException("the data folder " + folder + " is a file");
    }
    Files.createDirectories(folder);
    return Locks.lock(folder.resolve(LOCK), "another service is using the data folder " + folder);
  }

  /** Whether anything has ever locked it. */
  public static boolean wasUsed(Path folder) {
    return Files.exists(folder.resolve(LOCK));
  }
}
