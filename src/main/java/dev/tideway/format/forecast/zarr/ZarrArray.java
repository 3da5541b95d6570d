package dev.tideway.format.forecast.zarr;

import dev.tideway.format.forecast.bytes.Decoded;
import dev.tideway.format.forecast.netcdf.Storage;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import java.util.stream.IntStream;

/** The values of one array, read chunk by chunk. */
final class ZarrArray implements Storage {
  static final int MAX_CHUNK_BYTES = 128 << 20;

  private static final byte[] ABSENT = {};

  private final ZarrObjects objects;
  private final ArrayMetadata array;
  private final Decoded decoded = new Decoded();

  /** For a chunk's indexes after the first, whether the first such chunk to be read was there. */
  private final Map<List<Integer>, Boolean> written = new ConcurrentHashMap<>();

  private volatile boolean unevenlyWritten;

  ZarrArray(ZarrObjects objects, ArrayMetadata array) {
    this.objects = objects;
    this.array = array;
  }

  ArrayMetadata metadata() {
    return array;
  }

  boolean isUnevenlyWritten() {
    return unevenlyWritten;
  }

  static double product(int[] lengths) {
    return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  @Override
  public void read(int[] origin, int[] count, double[] into) {
    int[] shape = array.chunkShape();
    int rank = shape.length;
    int width = array.element().storedSize();
    int[] low = IntStream.range(0, rank).map(d -> origin[d] / shape[d]).toArray();
    int[] high =
        IntStream.range(0, rank).map(d -> (origin[d] + count[d] - 1) / shape[d] + 1).toArray();
    int[] index = low.clone();
    do {
      ByteBuffer chunk = ByteBuffer.wrap(decoded.bytes(listOf(index, 0), () -> load(index)));
      Storage.forEachRun(
          IntStream.range(0, rank).map(d -> index[d] * shape[d]).toArray(),
          shape,
          origin,
          count,
          (from, to, length) -> {
            if (chunk.hasRemaining()) {
              array.element().decode(chunk.slice((int) from * width, length * width), into, to);
            } else {
              Arrays.fill(into, to, to + length, array.fill());
            }
          });
    } while (Storage.advance(index, low, high, rank));
  }

  private static List<Integer> listOf(int[] index, int skipped) {
    return Arrays.stream(index).skip(skipped).boxed().toList();
  }

  private byte[] load(int[] index) {
    double size = product(array.chunkShape()) * array.element().storedSize();
    if (size > MAX_CHUNK_BYTES) {
      throw ArrayMetadata.malformed(
          array.name(),
          "its chunks have %,.0f bytes; the limit is %,d".formatted(size, MAX_CHUNK_BYTES));
    }
    Optional<byte[]> chunk = stored(index, bytes -> array.codecs().decode(bytes, (int) size));
    Boolean before = written.putIfAbsent(listOf(index, 1), chunk.isPresent());
    if (before != null && before != chunk.isPresent()) {
      unevenlyWritten = true;
    }
    return chunk.map(this::inUsualOrder).orElse(ABSENT);
  }

  private Optional<byte[]> stored(int[] index, Function<byte[], byte[]> decoder) {
    Shards shards = array.shards();
    String key =
        array.name() + "/" + array.keys().of(shards == null ? index : shards.shardOf(index));
    if (shards == null) {
      return objects.read(key, null, decoder);
    }
    byte[] shardIndex =
        decoded.bytes(
            key, () -> objects.read(key, shards.indexPart(), shards::decodeIndex).orElse(ABSENT));
    if (shardIndex.length == 0) {
      return Optional.empty();
    }
    return shards
        .find(array.name(), shardIndex, index)
        .flatMap(part -> objects.read(key, part, decoder));
  }

  /** A chunk with its last index running fastest. */
  private byte[] inUsualOrder(byte[] chunk) {
    int[] axes = array.axisOrder();
    int[] shape = array.chunkShape();
    int rank = axes.length;
    if (IntStream.range(0, rank).allMatch(d -> axes[d] == d)) {
      return chunk;
    }
    int width = array.element().storedSize();
    byte[] usual = new byte[chunk.length];
    int[] zeros = new int[rank];
    int[] index = new int[rank];
    int to = 0;
    do {
      int from = 0;
      for (int axis : axes) {
        from = from * shape[axis] + index[axis];
      }
      System.arraycopy(chunk, from * width, usual, to, width);
      to += width;
    } while (Storage.advance(index, zeros, shape, rank));
    return usual;
  }
}
