package dev.tideway.format.text;

import dev.tideway.Internal;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.NoSuchFileException;
import java.nio.file.NotDirectoryException;
import java.util.Objects;

/** A failure in words. The JDK's own message for most faults of a file is only its path. */
@Internal
public final class Causes {
  private Causes() {}

  public static String of(Throwable failure) {
    if (failure instanceof FileSystemException file && file.getReason() == null) {
      return file.getFile() + ": " + reason(file);
    }
    return Objects.requireNonNullElse(failure.getMessage(), failure.toString());
  }

  private static String reason(FileSystemException failure) {
    if (failure instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (failure instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (failure instanceof NotDirectoryException) {
      return "not a folder";
    }
    return failure instanceof FileAlreadyExistsException ? "it exists already" : "cannot be used";
  }
}
