package dev.tideway.format.forecast.netcdf;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Decoded;
import io.jhdf.api.dataset.ChunkedDataset;
import io.jhdf.exceptions.HdfException;
import io.jhdf.filter.PipelineFilterWithData;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.zip.DataFormatException;
import java.util.zip.Inflater;

/**
 * An HDF5 variable stored in chunks. jhdf finds them. They are decoded here, because it would
 * inflate without a bound, skip their checksums, and do both again for every slice.
 */
final class ChunkedStorage implements Storage {
  private static final int MAX_CHUNK_BYTES = 128 << 20;
  private static final int DEFLATE = 1;
  private static final int SHUFFLE = 2;
  private static final int FLETCHER32 = 3;
  private static final int CHECKSUM_BYTES = 4;
  private static final byte[] NEVER_WRITTEN = {};

  private final ChunkedDataset dataset;
  private final Object fileLock;
  private final StoredValue value;
  private final Decoded decoded = new Decoded();

  ChunkedStorage(ChunkedDataset dataset, Object fileLock, StoredValue value) {
    this.dataset = dataset;
    this.fileLock = fileLock;
    this.value = value;
  }

  @Override
  public void read(int[] origin, int[] count, double[] into) {
    int[] shape = Hdf5File.guarded(dataset::getChunkDimensions);
    int rank = origin.length;
    if (shape.length != rank || Arrays.stream(shape).anyMatch(length -> length < 1)) {
      throw damaged("its chunks have an impossible shape");
    }
    double chunkBytes = Variable.product(shape) * value.stride();
    if (chunkBytes > MAX_CHUNK_BYTES) {
      throw new BadInputException(
          "%s is stored in chunks of %,.0f bytes; the limit is %,d. Rechunk it with `nccopy -c`"
              .formatted(dataset.getName(), chunkBytes, MAX_CHUNK_BYTES));
    }
    int[] low = IntStream.range(0, rank).map(d -> origin[d] / shape[d]).toArray();
    int[] high =
        IntStream.range(0, rank).map(d -> (origin[d] + count[d] - 1) / shape[d] + 1).toArray();
    int[] index = low.clone();
    do {
      int[] corner = IntStream.range(0, rank).map(d -> index[d] * shape[d]).toArray();
      List<Integer> key = Arrays.stream(corner).boxed().toList();
      ByteBuffer chunk = ByteBuffer.wrap(decoded.bytes(key, () -> load(corner, (int) chunkBytes)));
      if (chunk.hasRemaining()) {
        Storage.forEachRun(
            corner,
            shape,
            origin,
            count,
            (from, to, length) ->
                value.decode(
                    chunk.slice((int) from * value.stride(), length * value.stride()), into, to));
      }
    } while (Storage.advance(index, low, high, rank));
  }

  private byte[] load(int[] corner, int size) {
    byte[] chunk = Hdf5File.guarded(() -> stored(corner));
    if (chunk.length == 0) {
      return NEVER_WRITTEN;
    }
    List<PipelineFilterWithData> filters = Hdf5File.guarded(dataset::getFilters);
    for (int k = filters.size() - 1; k >= 0; k--) {
      chunk =
          switch (filters.get(k).getId()) {
            case DEFLATE -> inflated(chunk, size + CHECKSUM_BYTES);
            case SHUFFLE -> unshuffled(chunk);
            case FLETCHER32 -> verified(chunk);
            default ->
                throw new BadInputException(
                    "its compression is not read (%s); rewrite it with `nccopy -F none -d1`"
                        .formatted(filters.get(k).getName()));
          };
    }
    if (chunk.length < size) {
      throw damaged("a chunk is too short");
    }
    return chunk;
  }

  private byte[] stored(int[] corner) {
    synchronized (fileLock) {
      try {
        ByteBuffer buffer = dataset.getRawChunkBuffer(corner);
        byte[] content = new byte[buffer.remaining()];
        buffer.get(content);
        return content;
      } catch (HdfException e) {
        if (String.valueOf(e.getMessage()).startsWith("No chunk with offset")) {
          return NEVER_WRITTEN;
        }
        throw e;
      }
    }
  }

  private byte[] inflated(byte[] compressed, int most) {
    Inflater inflater = new Inflater();
    try {
      inflater.setInput(compressed);
      byte[] plain = new byte[most - CHECKSUM_BYTES];
      int length = inflater.inflate(plain);
      byte[] rest = new byte[CHECKSUM_BYTES + 1];
      int extra = inflater.finished() ? 0 : inflater.inflate(rest);
      if (!inflater.finished() || length < plain.length) {
        throw damaged("a chunk does not inflate to its declared size");
      }
      if (extra > 0) {
        plain = Arrays.copyOf(plain, length + extra);
        System.arraycopy(rest, 0, plain, length, extra);
      }
      return plain;
    } catch (DataFormatException e) {
      throw damaged("a chunk does not inflate (" + e.getMessage() + ")");
    } finally {
      inflater.end();
    }
  }

  private byte[] unshuffled(byte[] shuffled) {
    byte[] plain = shuffled.clone();
    int values = shuffled.length / value.stride();
    for (int part = 0; part < value.stride(); part++) {
      for (int k = 0; k < values; k++) {
        plain[k * value.stride() + part] = shuffled[part * values + k];
      }
    }
    return plain;
  }

  private byte[] verified(byte[] chunk) {
    int length = Math.max(0, chunk.length - CHECKSUM_BYTES);
    int sum = 0;
    int sumOfSums = 0;
    for (int k = 0; k < length; k += 2) {
      sum = (sum + ((chunk[k] & 0xff) << 8 | (k + 1 < length ? chunk[k + 1] & 0xff : 0))) % 65535;
      sumOfSums = (sumOfSums + sum) % 65535;
    }
    ByteBuffer stated = ByteBuffer.wrap(chunk).order(ByteOrder.LITTLE_ENDIAN);
    if (length == 0
        || stated.getChar(length) % 65535 != sum
        || stated.getChar(length + 2) % 65535 != sumOfSums) {
      throw damaged("a chunk fails its checksum");
    }
    return Arrays.copyOf(chunk, length);
  }

  private BadInputException damaged(String cause) {
    return new BadInputException(dataset.getName() + " is damaged: " + cause);
  }
}
