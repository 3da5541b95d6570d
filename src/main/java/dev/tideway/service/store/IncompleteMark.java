package dev.tideway.service.store;

import dev.tideway.format.text.Text;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/**
 * A file that says that the store may lack what a broker retains. It lasts through restarts until
 * the broker has been asked for that. Any thread may use it.
 */
public final class IncompleteMark {
  static final String NAME = "incomplete";

  private static final String HEADER = "tideway incomplete store, version 1\n";
  private static final String FORECASTS = "forecasts\n";

  private final Path file;
  private boolean forNextStart;

  IncompleteMark(Path folder) {
    file = folder.resolve(NAME);
  }

  public boolean isSet() {
    return Files.exists(file);
  }

  boolean concernsForecasts() throws IOException {
    return isSet() && Text.decode(Files.readAllBytes(file)).contains(FORECASTS);
  }

  synchronized void set(boolean forecasts) throws IOException {
    Files.writeString(
        file,
        HEADER + (forecasts || concernsForecasts() ? FORECASTS : ""),
        StandardOpenOption.CREATE,
        StandardOpenOption.WRITE,
        StandardOpenOption.SYNC);
  }

  /** For a loss that is found while running: {@link #clear} then leaves the mark. */
  synchronized void setForNextStart(boolean forecasts) throws IOException {
    forNextStart = true;
    set(forecasts);
  }

  public synchronized void clear() throws IOException {
    if (!forNextStart) {
      Files.deleteIfExists(file);
    }
  }
}
