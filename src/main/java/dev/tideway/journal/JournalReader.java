package dev.tideway.journal;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.journal.JournalFormat.Head;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Reads a journal one entry at a time, as long as it was when it was opened.
 *
 * <p>A bad entry with nothing whole after it is a torn tail, and ends the file. One with whole
 * entries after it is damage, and is refused: to skip it would silently change what follows. Only a
 * reader that was opened to salvage reads on, and it reports each gap.
 */
public final class JournalReader implements Closeable {
  /**
   * A stretch of the file that holds no whole entry.
   *
   * @param kind of the one entry that lay there; null if its head is damaged as well
   * @param name of that entry as it reads now, which may itself be the damage; else empty
   */
  @Internal
  public record Gap(long offset, long bytes, Entry.@Nullable Kind kind, String name) {}

  private static final int WINDOW_BYTES = 1 << 16;

  private final Path path;
  private final RandomAccessFile file;
  private final long size;
  private final @Nullable Consumer<Gap> gaps;
  private final byte[] window = new byte[WINDOW_BYTES];
  private long windowStart;
  private int windowBytes;
  private long position = JournalFormat.SIGNATURE_BYTES;
  private long payloadOffset;
  private boolean torn;

  private JournalReader(Path path, @Nullable Consumer<Gap> gaps) throws IOException {
    this.gaps = gaps;
    this.path = path;
    this.file = new RandomAccessFile(path.toFile(), "r");
    this.size = file.length();
  }

  /** Whether a file begins as a journal of any version does. */
  public static boolean recognises(Path path) throws IOException {
    if (Files.isDirectory(path)) {
      return false;
    }
    try (InputStream in = Files.newInputStream(path)) {
      byte[] start = in.readNBytes(JournalFormat.SIGNATURE_BYTES);
      // A version is no printable character, which tells a journal from a text about Tideway.
      return start.length == JournalFormat.SIGNATURE_BYTES
          && Arrays.equals(
              start,
              0,
              JournalFormat.MAGIC.length,
              JournalFormat.MAGIC,
              0,
              JournalFormat.MAGIC.length)
          && (start[JournalFormat.MAGIC.length] & 0xff) < '\t';
    }
  }

  public static JournalReader open(Path path) throws IOException {
    if (!recognises(path)) {
      throw new BadInputException(path + " is not a Tideway recording");
    }
    return new JournalReader(path, null).requireKnownVersion();
  }

  /**
   * Opens a file that should be a journal, to read whatever is whole in it. A torn tail is no gap.
   *
   * @param gaps is told of each gap before the entry that follows it is returned
   * @throws BadInputException only if it is the journal of a later release
   */
  @Internal
  public static JournalReader salvage(Path path, Consumer<Gap> gaps) throws IOException {
    boolean signed = recognises(path);
    JournalReader reader = new JournalReader(path, gaps);
    if (signed && reader.version() != 0) {
      return reader.requireKnownVersion();
    }
    gaps.accept(new Gap(0, Math.min(reader.size, JournalFormat.SIGNATURE_BYTES), null, ""));
    return reader;
  }

  private int version() throws IOException {
    return bytes(JournalFormat.MAGIC.length, 1)[0];
  }

  private JournalReader requireKnownVersion() throws IOException {
    int version = version();
    if (version != JournalFormat.VERSION) {
      close();
      throw new BadInputException(
          "%s has format version %d, and this release reads version %d"
              .formatted(path, version, JournalFormat.VERSION));
    }
    return this;
  }

  /** The next entry; empty at the end. Kinds from a later release are passed over. */
  public Optional<Entry> next() throws IOException {
    while (position < size && !torn) {
      long offset = position;
      Whole whole = wholeAt(offset);
      if (whole == null) {
        passBadEntry();
        continue;
      }
      position += whole.head.frameBytes();
      Entry.Kind kind = Entry.Kind.of(whole.head.kind()).orElse(null);
      if (kind == null) {
        continue;
      }
      try {
        return Optional.of(entry(kind, whole, offset));
      } catch (BadInputException repeatOfDamage) {
        if (gaps == null) {
          throw repeatOfDamage;
        }
        gaps.accept(new Gap(offset, position - offset, kind, new String(whole.name, UTF_8)));
      }
    }
    return Optional.empty();
  }

  private void passBadEntry() throws IOException {
    long bad = position;
    if (gaps == null) {
      requireNothingWholeAfter(bad);
      torn = true;
      return;
    }
    Head head = headAt(bad);
    long end = bad + (head == null ? JournalFormat.HEAD_BYTES : head.frameBytes());
    if (end > size) {
      torn = true;
    } else if (head != null && (end == size || headAt(end) != null)) {
      position = end;
      String name = new String(bytes(bad + JournalFormat.HEAD_BYTES, head.nameBytes()), UTF_8);
      gaps.accept(new Gap(bad, end - bad, Entry.Kind.of(head.kind()).orElse(null), name));
    } else {
      do {
        position++;
      } while (position < size && headAt(position) == null);
      gaps.accept(new Gap(bad, position - bad, null, ""));
    }
  }

  private Entry entry(Entry.Kind kind, Whole whole, long offset) throws IOException {
    byte[] payload = whole.payload;
    payloadOffset = offset;
    if ((whole.head.flags() & JournalFormat.REPEAT) != 0) {
      payloadOffset = payload.length == Long.BYTES ? ByteBuffer.wrap(payload).getLong() : -1;
      if (payloadOffset < JournalFormat.SIGNATURE_BYTES || payloadOffset >= offset) {
        throw damagedAt(offset);
      }
      payload = payloadAt(payloadOffset);
    }
    return new Entry(
        kind,
        Instant.ofEpochMilli(whole.head.timeMs()),
        new String(whole.name, UTF_8),
        payload,
        (whole.head.flags() & JournalFormat.RETAINED) != 0);
  }

  /** Where the last entry's payload is kept, for {@link #payloadAt}. */
  public long payloadOffset() {
    return payloadOffset;
  }

  /** The payload of the entry that begins at an offset. */
  public byte[] payloadAt(long offset) throws IOException {
    Whole whole = wholeAt(offset);
    if (whole == null) {
      throw damagedAt(offset);
    }
    return whole.payload;
  }

  /** The end of the last whole entry that was read. */
  public long position() {
    return position;
  }

  public long size() {
    return size;
  }

  /** The bytes after the last whole entry, once the end is reached; zero for a clean end. */
  public long tornBytes() {
    return torn ? size - position : 0;
  }

  private static final class Whole {
    final Head head;
    final byte[] name;
    final byte[] payload;

    Whole(Head head, byte[] name, byte[] payload) {
      this.head = head;
      this.name = name;
      this.payload = payload;
    }
  }

  private @Nullable Head headAt(long offset) throws IOException {
    if (offset + JournalFormat.HEAD_BYTES > size) {
      return null;
    }
    byte[] bytes = bytes(offset, JournalFormat.HEAD_BYTES);
    return Head.isAt(bytes, 0) ? Head.of(bytes) : null;
  }

  private @Nullable Whole wholeAt(long offset) throws IOException {
    Head head = headAt(offset);
    if (head == null || offset + head.frameBytes() > size) {
      return null;
    }
    byte[] name = bytes(offset + JournalFormat.HEAD_BYTES, head.nameBytes());
    byte[] payload = bytes(offset + JournalFormat.HEAD_BYTES + name.length, head.payloadBytes());
    byte[] sum =
        bytes(
            offset + head.frameBytes() - JournalFormat.CHECKSUM_BYTES,
            JournalFormat.CHECKSUM_BYTES);
    boolean sound = ByteBuffer.wrap(sum).getInt() == JournalFormat.checksum(name, payload);
    return sound ? new Whole(head, name, payload) : null;
  }

  private void requireNothingWholeAfter(long bad) throws IOException {
    long offset = bad;
    while (offset < size) {
      Head head = headAt(offset);
      if (head != null && wholeAt(offset) != null) {
        throw damagedAt(bad);
      }
      offset += head == null ? 1 : head.frameBytes();
    }
  }

  private BadInputException damagedAt(long offset) {
    return new BadInputException(
        "%s is damaged: the entry at byte %d of %d fails its check".formatted(path, offset, size));
  }

  private byte[] bytes(long offset, int count) throws IOException {
    if (count > WINDOW_BYTES) {
      byte[] bytes = new byte[count];
      file.seek(offset);
      // In pieces, for the JDK would otherwise take as much native memory again.
      for (int done = 0; done < count; done += WINDOW_BYTES) {
        file.readFully(bytes, done, Math.min(WINDOW_BYTES, count - done));
      }
      return bytes;
    }
    if (offset < windowStart || offset + count > windowStart + windowBytes) {
      windowStart = offset;
      windowBytes = (int) Math.min(WINDOW_BYTES, size - offset);
      file.seek(offset);
      file.readFully(window, 0, windowBytes);
    }
    int from = (int) (offset - windowStart);
    return Arrays.copyOfRange(window, from, from + count);
  }

  @Override
  public void close() throws IOException {
    file.close();
  }
}
