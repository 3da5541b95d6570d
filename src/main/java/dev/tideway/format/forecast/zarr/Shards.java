package dev.tideway.format.forecast.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tideway.format.forecast.zarr.ZarrObjects.Part;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Zarr 3's sharding: an object holds many chunks, and an index of where each lies in it. */
final class Shards {
  private static final int ENTRY_BYTES = 16;
  private static final int MAX_CHUNKS = 1 << 20;
  private static final long ABSENT = -1;

  private final int[] chunksAlong;
  private final int chunks;
  private final boolean indexIsFirst;
  private final boolean hasChecksum;
  private final ByteOrder order;

  private Shards(int[] chunksAlong, JsonNode sharding) {
    this.chunksAlong = chunksAlong;
    chunks = Arrays.stream(chunksAlong).reduce(1, (a, b) -> a * b);
    indexIsFirst = sharding.path("index_location").asText().equals("start");
    hasChecksum = sharding.path("index_codecs").size() == 2;
    order =
        sharding.at("/index_codecs/0/configuration/endian").asText().equals("big")
            ? ByteOrder.BIG_ENDIAN
            : ByteOrder.LITTLE_ENDIAN;
  }

  static Shards of(String name, int[] shardShape, int[] chunkShape, JsonNode sharding) {
    int[] along = new int[shardShape.length];
    Arrays.setAll(along, d -> shardShape[d] / chunkShape[d]);
    if (IntStream.range(0, along.length).anyMatch(d -> shardShape[d] % chunkShape[d] != 0)) {
      throw ArrayMetadata.malformed(name, "its chunks do not divide its shards");
    }
    if (ZarrArray.product(along) > MAX_CHUNKS) {
      throw ArrayMetadata.malformed(name, "a shard has over %,d chunks".formatted(MAX_CHUNKS));
    }
    List<String> codecs = new ArrayList<>();
    sharding.path("index_codecs").forEach(codec -> codecs.add(Codecs.nameOf(codec)));
    if (!codecs.equals(List.of("bytes")) && !codecs.equals(List.of("bytes", "crc32c"))) {
      throw ArrayMetadata.malformed(name, "the index of its shards is neither plain nor crc32c");
    }
    return new Shards(along, sharding);
  }

  /** The indexes of the shard that holds a chunk. */
  int[] shardOf(int[] chunk) {
    return IntStream.range(0, chunk.length).map(d -> chunk[d] / chunksAlong[d]).toArray();
  }

  Part indexPart() {
    int length = chunks * ENTRY_BYTES + (hasChecksum ? Integer.BYTES : 0);
    return new Part(indexIsFirst ? 0 : -length, length);
  }

  byte[] decodeIndex(byte[] stored) {
    return hasChecksum ? Codecs.withoutCrc32c(stored) : stored;
  }

  /** Where a chunk lies in its shard; empty if it was never written. */
  Optional<Part> find(String name, byte[] index, int[] chunk) {
    int entry = 0;
    for (int d = 0; d < chunk.length; d++) {
      entry = entry * chunksAlong[d] + chunk[d] % chunksAlong[d];
    }
    ByteBuffer entries = ByteBuffer.wrap(index).order(order);
    long offset = entries.getLong(entry * ENTRY_BYTES);
    long length = entries.getLong(entry * ENTRY_BYTES + Long.BYTES);
    if (offset == ABSENT && length == ABSENT) {
      return Optional.empty();
    }
    if (offset < 0 || length < 1 || length > ZarrStore.MAX_OBJECT_BYTES) {
      throw ArrayMetadata.malformed(name, "the index of a shard is damaged");
    }
    return Optional.of(new Part(offset, (int) length));
  }
}
