package dev.tideway.fetch.grib;

import dev.tideway.fetch.http.Addresses;
import dev.tideway.fetch.http.ByteRange;
import dev.tideway.fetch.http.FetchException;
import dev.tideway.fetch.http.Requests;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.grib.GribFile;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The messages of a remote GRIB file that hold a flow. */
public final class IndexedGrib {
  private static final int MAX_INDEX_BYTES = 32 << 20;
  private static final int MAX_MESSAGE_BYTES = 128 << 20;

  /** Where a centre keeps the index of a file. */
  public enum IndexName {
    /** NOAA's: {@code .idx} after the file's name. */
    APPENDED,
    /** ECMWF's: {@code .index} in place of its extension. */
    SUBSTITUTED;

    URI of(URI file) {
      return this == APPENDED
          ? Addresses.append(file, ".idx")
          : Addresses.replaceInPath(file, "(\\.gri?b2?)?$", ".index");
    }
  }

  private final Requests requests;
  private final URI file;
  private final GribIndex index;
  private final List<ByteRange> ranges;

  /** Reads the index. The last two arguments are as for {@link GribIndex#rangesOf}. */
  public IndexedGrib(
      Requests requests, URI file, IndexName name, List<String> fields, @Nullable Medium medium) {
    this.requests = requests;
    this.file = file;
    index = requests.get(name.of(file), null, MAX_INDEX_BYTES, GribIndex::parse);
    ranges = index.rangesOf(fields, medium);
  }

  /** How the index of a file is named; empty if it has none. */
  public static Optional<IndexName> findIndex(Requests requests, URI file) {
    return Stream.of(IndexName.values())
        .filter(name -> requests.peek(name.of(file)).filter(GribIndex::startsAsIndex).isPresent())
        .findFirst();
  }

  /** What changes with each run. */
  public String version() {
    return index.fields().get(0).issued() + ranges;
  }

  public int messages() {
    return ranges.size();
  }

  /** Their size. The file's last has no stated length, and is taken to be like the others. */
  public double bytes() {
    return ranges.size()
        * ranges.stream().mapToLong(ByteRange::length).filter(n -> n > 0).average().orElse(0);
  }

  /** Writes the messages to a file, and reports the share that is done after each. */
  public void save(Path into, DoubleConsumer progress) throws IOException {
    try (OutputStream out = Files.newOutputStream(into)) {
      for (int k = 0; k < ranges.size(); k++) {
        out.write(
            requests.<byte[]>get(file, ranges.get(k), MAX_MESSAGE_BYTES, IndexedGrib::checked));
        progress.accept((k + 1.0) / ranges.size());
      }
    }
  }

  private static byte[] checked(byte[] message) {
    try {
      if (Bytes.of(message).hasAt(0, "GRIB")
          && !GribFile.read(Bytes.of(message)).editions().isEmpty()) {
        return message;
      }
    } catch (BadInputException e) {
      throw FetchException.badReply(
          "the part that its index names is not whole: " + e.getMessage());
    }
    throw FetchException.badReply("its index does not point at a GRIB message");
  }
}
