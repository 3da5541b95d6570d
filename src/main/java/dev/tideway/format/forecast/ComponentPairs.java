package dev.tideway.format.forecast;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastAssembler.Entry;
import dev.tideway.format.forecast.gridded.Document;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.LocalDateTime;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.zip.Deflater;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/**
 * Joins files that arrive one by one and each hold one component, as NEMO's U and V files do, into
 * payloads that can be read alone. It is for one thread at a time.
 */
public final class ComponentPairs {
  private static final long MAX_WAITING_BYTES = 128 << 20;

  private static final class Half {
    final byte[] file;
    final Document document;
    final Object key;

    Half(byte[] file, Document document) {
      this.file = file;
      this.document = document;
      this.key = document.pairingKey();
    }
  }

  private final ForecastReader reader;
  private final Deque<Half> waiting = new ArrayDeque<>();
  private int unpaired;

  public ComponentPairs(ForecastReader reader) {
    this.reader = reader;
  }

  /**
   * The payload that a file completes: the file itself, or a zip of it and its other half. Empty
   * while it waits for that half; those that have waited longest give way once 128 MiB wait.
   *
   * @throws BadInputException if the file is not a forecast's, or is truncated
   */
  public Optional<byte[]> offer(byte[] file) {
    List<Entry> entries = reader.open(file);
    if (entries.size() > 1 || !entries.get(0).document().holding().isHalf()) {
      return Optional.of(file);
    }
    Half half = new Half(file, entries.get(0).document());
    for (Iterator<Half> newestFirst = waiting.descendingIterator(); newestFirst.hasNext(); ) {
      Half other = newestFirst.next();
      if (ForecastAssembler.areOpposite(half.document, other.document)
          && half.key.equals(other.key)) {
        newestFirst.remove();
        unpaired--;
        boolean isEast =
            Set.of(Document.Holding.EAST, Document.Holding.SPEED).contains(half.document.holding());
        return Optional.of(isEast ? zip(file, other.file) : zip(other.file, file));
      }
    }
    waiting.add(half);
    unpaired++;
    while (waiting.stream().mapToLong(h -> h.file.length).sum() > MAX_WAITING_BYTES) {
      waiting.remove();
    }
    return Optional.empty();
  }

  /** Whether every file that held one component has met its other half. */
  public boolean allPaired() {
    return unpaired == 0;
  }

  /**
   * For when no more files will come.
   *
   * @throws BadInputException if a file never met its other half
   */
  public void requireAllPaired() {
    if (!allPaired()) {
      throw new BadInputException(
          "a file holds only one component of the flow; give the file of the other with it");
    }
  }

  /** The same two files always give the same bytes, and so the same forecast id. */
  private static byte[] zip(byte[] east, byte[] north) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      zip.setLevel(Deflater.BEST_SPEED);
      add(zip, "u", east);
      add(zip, "v", north);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static void add(ZipOutputStream zip, String name, byte[] content) throws IOException {
    ZipEntry entry = new ZipEntry(name);
    entry.setTimeLocal(LocalDateTime.of(2000, 1, 1, 0, 0));
    zip.putNextEntry(entry);
    zip.write(content);
  }
}
