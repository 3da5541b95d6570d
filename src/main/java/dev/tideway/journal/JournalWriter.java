package dev.tideway.journal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.WRITE;

import dev.tideway.journal.JournalFormat.Head;
import java.io.Closeable;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Appends to a journal in groups. Entries wait in memory until a commit, and one that fails keeps
 * them waiting, so it can be tried again when the disk has room. For one thread.
 */
public final class JournalWriter implements Closeable {
  private static final int BUFFER_BYTES = 1 << 16;

  private final SeekableByteChannel file;
  private final ByteBuffer buffer = ByteBuffer.allocate(BUFFER_BYTES);
  private final List<byte[]> waiting = new ArrayList<>();
  private long committed;
  private long size;

  /** Carries on after the first {@code length} bytes of a file, and cuts off the rest. */
  public JournalWriter(SeekableByteChannel file, long length) throws IOException {
    this.file = file;
    file.truncate(length);
    committed = length;
    size = length;
    if (length == 0) {
      byte[] signature = Arrays.copyOf(JournalFormat.MAGIC, JournalFormat.SIGNATURE_BYTES);
      signature[JournalFormat.MAGIC.length] = JournalFormat.VERSION;
      queue(signature);
    }
  }

  /** Starts a journal, in place of whatever the file held. */
  public static JournalWriter create(Path path) throws IOException {
    return new JournalWriter(FileChannel.open(path, CREATE, WRITE), 0);
  }

  /** Returns the offset at which the entry will lie. */
  public long append(Entry entry) {
    return append(entry, 0, entry.payload());
  }

  /** Appends an entry without its payload, which the entry at an earlier offset already holds. */
  public void appendRepeat(Entry entry, long payloadOffset) {
    append(
        entry,
        JournalFormat.REPEAT,
        ByteBuffer.allocate(Long.BYTES).putLong(payloadOffset).array());
  }

  private long append(Entry entry, int flags, byte[] payload) {
    byte[] name = entry.name().getBytes(UTF_8);
    if (name.length > JournalFormat.MAX_NAME_BYTES
        || payload.length > JournalFormat.MAX_PAYLOAD_BYTES) {
      throw new IllegalArgumentException(
          "an entry cannot have a name of %d bytes and a payload of %d"
              .formatted(name.length, payload.length));
    }
    long offset = size;
    int allFlags = flags | (entry.retained() ? JournalFormat.RETAINED : 0);
    long timeMs = entry.time().toEpochMilli();
    queue(new Head(entry.kind().code, allFlags, timeMs, name.length, payload.length).toBytes());
    queue(name);
    queue(payload);
    queue(
        ByteBuffer.allocate(JournalFormat.CHECKSUM_BYTES)
            .putInt(JournalFormat.checksum(name, payload))
            .array());
    return offset;
  }

  private void queue(byte[] bytes) {
    waiting.add(bytes);
    size += bytes.length;
  }

  /** The length that the file has once all is committed. */
  public long size() {
    return size;
  }

  /**
   * Writes what is waiting.
   *
   * @param durably whether to wait for the disk, so that it outlasts a power cut and not only the
   *     process
   */
  public void commit(boolean durably) throws IOException {
    if (waiting.isEmpty()) {
      return;
    }
    // After a failed sync the system may have dropped the pages, so a retry writes them all again.
    file.position(committed);
    buffer.clear();
    for (byte[] bytes : waiting) {
      for (int done = 0; done < bytes.length; ) {
        int count = Math.min(buffer.remaining(), bytes.length - done);
        buffer.put(bytes, done, count);
        done += count;
        if (!buffer.hasRemaining()) {
          writeBuffer();
        }
      }
    }
    writeBuffer();
    if (durably) {
      sync();
    }
    waiting.clear();
    committed = size;
  }

  /** Waits until all that was committed is on the disk. */
  public void sync() throws IOException {
    if (file instanceof FileChannel onDisk) {
      onDisk.force(false);
    }
  }

  private void writeBuffer() throws IOException {
    buffer.flip();
    while (buffer.hasRemaining()) {
      file.write(buffer);
    }
    buffer.clear();
  }

  /** Closes the file. What was not committed is lost. */
  @Override
  public void close() throws IOException {
    file.close();
  }
}
