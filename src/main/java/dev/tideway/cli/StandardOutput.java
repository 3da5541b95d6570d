package dev.tideway.cli;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.OutputStream;

/** Tells a reader that has left, as {@code head} does, from a real failure such as a full disk. */
final class StandardOutput extends FilterOutputStream {
  private volatile boolean readerLeft;

  StandardOutput(OutputStream out) {
    super(out);
  }

  boolean hasLostItsReader() {
    return readerLeft;
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      // Java gives no error number, only the system's words.
      readerLeft = String.valueOf(e.getMessage()).contains("Broken pipe");
      throw e;
    }
  }
}
