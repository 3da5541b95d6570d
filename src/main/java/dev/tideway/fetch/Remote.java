package dev.tideway.fetch;

import java.io.IOException;
import java.nio.file.Path;
import java.util.function.DoubleConsumer;

/** What is at one address of a source. */
interface Remote {
  /** Changes whenever what {@link #save} would write does. */
  String version();

  Estimate estimate();

  /**
   * Writes the part that is wanted.
   *
   * @param scratch a folder that outlasts a failure, for what need not be taken again
   * @param progress is told the share that is done
   */
  void save(Path folder, Path scratch, DoubleConsumer progress) throws IOException;
}
