package dev.tideway.fetch.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.forecast.bytes.Bytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Optional;
import java.util.function.Function;
import java.util.zip.CRC32C;

/**
 * Replies on disk, from which a fetch that was broken off goes on. Each ends in a checksum, so one
 * that a crash left unfinished is asked for again.
 */
record ReplyCache(Path folder) {
  <T> Optional<T> find(String key, Function<byte[], T> decoder) {
    try {
      byte[] kept = Files.readAllBytes(file(key));
      byte[] content = Arrays.copyOf(kept, Math.max(0, kept.length - Integer.BYTES));
      return Arrays.equals(checksum(content), Arrays.copyOfRange(kept, content.length, kept.length))
          ? Optional.of(decoder.apply(content))
          : Optional.empty();
    } catch (IOException | FetchException e) {
      return Optional.empty();
    }
  }

  void put(String key, byte[] content) {
    try {
      Files.createDirectories(folder);
      Files.write(file(key), content);
      Files.write(file(key), checksum(content), StandardOpenOption.APPEND);
    } catch (IOException e) {
      // Unchecked, so that a full disk is not taken for a fault of the connection.
      throw new UncheckedIOException(e);
    }
  }

  private Path file(String key) {
    return folder.resolve(HexFormat.of().formatHex(Bytes.of(key.getBytes(UTF_8)).sha256()));
  }

  private static byte[] checksum(byte[] content) {
    CRC32C checksum = new CRC32C();
    checksum.update(content);
    return ByteBuffer.allocate(Integer.BYTES).putInt((int) checksum.getValue()).array();
  }
}
