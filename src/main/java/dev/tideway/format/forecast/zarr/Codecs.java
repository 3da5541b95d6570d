package dev.tideway.format.forecast.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.tideway.format.text.Text;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.GZIPInputStream;
import java.util.zip.InflaterInputStream;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.compress.compressors.snappy.SnappyCompressorInputStream;

/**
 * Undoes an array's filters and compression. One that is not known is refused only when a chunk is
 * read, so that it does not keep the store's other arrays from being used.
 *
 * @param chain in the order in which they were applied
 */
record Codecs(String array, List<JsonNode> chain) {
  /** Room for what a codec under the compressor has added, such as a checksum. */
  private static final int SLACK_BYTES = 64;

  /** Opens a stream that decompresses another. */
  @FunctionalInterface
  interface Decompressor {
    InputStream open(InputStream compressed) throws IOException;
  }

  static final Decompressor ZLIB = InflaterInputStream::new;
  static final Decompressor ZSTD = ZstdInputStreamNoFinalizer::new;
  static final Decompressor SNAPPY = in -> new SnappyCompressorInputStream(in, 1 << 16);

  /** The name of a codec in either version. */
  static String nameOf(JsonNode codec) {
    String name = codec.path("id").asText(codec.path("name").asText(codec.asText()));
    return name.replaceFirst("^numcodecs\\.", "");
  }

  /** The values of a chunk, which take {@code size} bytes. */
  byte[] decode(byte[] stored, int size) {
    byte[] bytes = stored;
    for (int k = chain.size() - 1; k >= 0; k--) {
      bytes = undo(chain.get(k), bytes, size + SLACK_BYTES);
    }
    if (bytes.length != size) {
      throw new DamagedObjectException(
          "it holds %,d bytes, where a chunk has %,d".formatted(bytes.length, size));
    }
    return bytes;
  }

  private byte[] undo(JsonNode codec, byte[] bytes, int most) {
    JsonNode settings = codec.has("configuration") ? codec.path("configuration") : codec;
    String name = nameOf(codec);
    // These two only round, before the values are stored.
    if (name.equals("bitround")
        || (name.equals("quantize")
            && (!settings.hasNonNull("astype")
                || settings.path("astype").equals(settings.path("dtype"))))) {
      return bytes;
    }
    return switch (name) {
      case "blosc" -> Blosc.decompress(bytes, most);
      case "zlib" -> streamed(ZLIB, ByteBuffer.wrap(bytes), most);
      case "gzip" -> streamed(GZIPInputStream::new, ByteBuffer.wrap(bytes), most);
      case "zstd" -> streamed(ZSTD, ByteBuffer.wrap(bytes), most);
      case "bz2" -> streamed(BZip2CompressorInputStream::new, ByteBuffer.wrap(bytes), most);
      case "lz4" -> lz4WithLength(bytes, most);
      case "crc32c" -> withoutCrc32c(bytes);
      case "shuffle" -> Blosc.unshuffled(bytes, Math.max(1, settings.path("elementsize").asInt(4)));
      default ->
          throw ArrayMetadata.malformed(
              array,
              "its codec %s is not read; write it with Blosc, Zstandard or gzip, and no filter"
                  .formatted(Text.quote(name)));
    };
  }

  static byte[] streamed(Decompressor codec, ByteBuffer compressed, int most) {
    InputStream source =
        new ByteArrayInputStream(
            compressed.array(),
            compressed.arrayOffset() + compressed.position(),
            compressed.remaining());
    try (InputStream in = codec.open(source)) {
      byte[] plain = in.readNBytes(most);
      // Reading on to the end also checks the stream's checksum.
      if (in.read() >= 0) {
        throw new DamagedObjectException("it decompresses to more than a chunk");
      }
      return plain;
    } catch (IOException e) {
      throw new DamagedObjectException("it does not decompress (" + e.getMessage() + ")");
    }
  }

  /** An LZ4 block that holds {@code size} bytes. */
  static byte[] lz4(ByteBuffer compressed, int size) {
    try {
      return LZ4Factory.safeInstance()
          .safeDecompressor()
          .decompress(
              compressed.array(),
              compressed.arrayOffset() + compressed.position(),
              compressed.remaining(),
              size);
    } catch (LZ4Exception | IndexOutOfBoundsException e) {
      throw new DamagedObjectException("it does not decompress as LZ4");
    }
  }

  private static byte[] lz4WithLength(byte[] bytes, int most) {
    ByteBuffer in = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
    int size = bytes.length < Integer.BYTES ? -1 : in.getInt();
    if (size < 0 || size > most) {
      throw new DamagedObjectException("it declares a size that is not a chunk's");
    }
    return lz4(in, size);
  }

  static byte[] withoutCrc32c(byte[] bytes) {
    int length = bytes.length - Integer.BYTES;
    CRC32C checksum = new CRC32C();
    checksum.update(bytes, 0, Math.max(0, length));
    if (length < 0
        || ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).getInt(length)
            != (int) checksum.getValue()) {
      throw new DamagedObjectException("it fails its checksum");
    }
    return Arrays.copyOf(bytes, length);
  }
}
