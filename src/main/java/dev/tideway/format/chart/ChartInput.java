package dev.tideway.format.chart;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A plain file, on disk or out of an archive.
 *
 * @param companions the file of the same name with another ending, such as {@code prj}
 */
record ChartInput(String fileName, Bytes content, Function<String, Optional<Bytes>> companions) {
  private static final int SAMPLES = 1024;
  private static final int SAMPLE_BYTES = 1 << 14;
  private static final int MAX_HASHED_BYTES = 256 << 20;

  /** The first characters of a file, in whatever encoding. */
  static String start(Bytes bytes, int length) {
    byte[] start = new byte[(int) Math.min(length, bytes.size())];
    bytes.slice(0, start.length).get(start);
    try (var reader = Text.reader(new ByteArrayInputStream(start))) {
      char[] text = new char[length];
      return new String(text, 0, Math.max(0, reader.read(text)));
    } catch (IOException | BadInputException notText) {
      return "";
    }
  }

  Optional<Crs> statedCrs() {
    return companions.apply("prj").map(prj -> Crs.ofText(start(prj, 1 << 14)));
  }

  /** Its name, and a digest of all that bears on how it is read. */
  String identity() {
    ByteBuffer digests = ByteBuffer.allocate(3 * 32);
    Stream.of(Optional.of(content), companions.apply("dbf"), companions.apply("prj"))
        .flatMap(Optional::stream)
        .forEach(bytes -> digests.put(digest(bytes)));
    byte[] digest = digests.position() == 32 ? digests.array() : Bytes.of(digests.array()).sha256();
    return fileName + "@" + HexFormat.of().formatHex(digest, 0, 6);
  }

  /** A grid of the whole world is known by samples, so that a plan need not read all of it. */
  private static byte[] digest(Bytes bytes) {
    if (bytes.size() <= MAX_HASHED_BYTES) {
      return bytes.sha256();
    }
    ByteBuffer samples = ByteBuffer.allocate(8 + SAMPLES * SAMPLE_BYTES).putLong(bytes.size());
    for (int k = 0; k < SAMPLES; k++) {
      samples.put(bytes.slice(bytes.size() / SAMPLES * k, SAMPLE_BYTES));
    }
    return Bytes.of(samples.array()).sha256();
  }
}
