package dev.tideway.format.forecast.zarr;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;

/**
 * Blosc 1, the usual compressor of Zarr 2. After a header and a table of offsets come blocks. Each
 * is shuffled, and compressed either whole or as one stream for each byte of a value.
 */
final class Blosc {
  private static final int HEADER_BYTES = 16;
  private static final int VERSION = 2;
  private static final int BYTE_SHUFFLE = 1;
  private static final int UNCOMPRESSED = 2;
  private static final int BIT_SHUFFLE = 4;
  private static final int UNSPLIT = 16;
  private static final int MAX_STREAMS = 16;
  private static final int MIN_STREAM_BYTES = 128;

  /** BloscLZ's distances beyond this take two more bytes. */
  private static final int NEAR = 8191;

  private Blosc() {}

  static byte[] decompress(byte[] stored, int most) {
    try {
      return blocks(ByteBuffer.wrap(stored).order(ByteOrder.LITTLE_ENDIAN), most);
    } catch (IndexOutOfBoundsException | BufferUnderflowException e) {
      throw new DamagedObjectException("its Blosc blocks do not fit in it");
    }
  }

  private static byte[] blocks(ByteBuffer in, int most) {
    int flags = in.get(2) & 0xff;
    int width = in.get(3) & 0xff;
    int size = in.getInt(4);
    int blockSize = in.getInt(8);
    if (in.get(0) != VERSION || width == 0 || size < 0 || size > most || blockSize < 1) {
      throw new DamagedObjectException("it does not start as a Blosc 1 chunk of its size does");
    }
    if (in.getInt(12) != in.limit()) {
      throw new DamagedObjectException(
          "it has %,d bytes of the %,d that it declares".formatted(in.limit(), in.getInt(12)));
    }
    byte[] plain = new byte[size];
    if ((flags & UNCOMPRESSED) != 0) {
      in.get(HEADER_BYTES, plain);
      return plain;
    }
    for (int index = 0, start = 0; start < size; index++) {
      int length = Math.min(blockSize, size - start);
      boolean isSplit =
          (flags & UNSPLIT) == 0
              && length == blockSize
              && width <= MAX_STREAMS
              && length / width >= MIN_STREAM_BYTES;
      int offset = in.getInt(HEADER_BYTES + Integer.BYTES * index);
      byte[] block = block(in, offset, length, isSplit ? width : 1, flags >> 5);
      if ((flags & BYTE_SHUFFLE) != 0 && width > 1) {
        block = unshuffled(block, width);
      } else if ((flags & BIT_SHUFFLE) != 0) {
        block = bitsUnshuffled(block, width);
      }
      System.arraycopy(block, 0, plain, start, length);
      start += length;
    }
    return plain;
  }

  private static byte[] block(ByteBuffer in, int offset, int length, int streams, int compressor) {
    byte[] block = new byte[length];
    int size = length / streams;
    for (int stream = 0, at = offset; stream < streams; stream++) {
      ByteBuffer stored = in.slice(at + Integer.BYTES, in.getInt(at));
      at += Integer.BYTES + stored.limit();
      // A stream that would not shrink is stored as it is.
      ByteBuffer plain =
          stored.limit() == size ? stored : ByteBuffer.wrap(stream(compressor, stored, size));
      if (plain.limit() != size) {
        throw new DamagedObjectException("a Blosc block is too short");
      }
      plain.get(0, block, stream * size, size);
    }
    return block;
  }

  private static byte[] stream(int compressor, ByteBuffer stored, int size) {
    return switch (compressor) {
      case 0 -> bloscLz(stored, size);
      case 1 -> Codecs.lz4(stored, size);
      case 2 -> Codecs.streamed(Codecs.SNAPPY, stored, size);
      case 3 -> Codecs.streamed(Codecs.ZLIB, stored, size);
      case 4 -> Codecs.streamed(Codecs.ZSTD, stored, size);
      default -> throw new DamagedObjectException("it names no compressor that Blosc has");
    };
  }

  /** Runs of literals, and copies of earlier output, each after a byte that says which. */
  private static byte[] bloscLz(ByteBuffer in, int size) {
    byte[] out = new byte[size];
    int end = 0;
    while (in.hasRemaining()) {
      int control = in.get() & (end == 0 ? 31 : 0xff);
      if (control < 32) {
        in.get(out, end, control + 1);
        end += control + 1;
        continue;
      }
      int length = (control >> 5) + 2;
      for (int more = (control >> 5) == 7 ? 0xff : 0; more == 0xff && length <= size; ) {
        more = in.get() & 0xff;
        length += more;
      }
      int distance = ((control & 31) << 8) + (in.get() & 0xff);
      if (distance == NEAR) {
        distance += ((in.get() & 0xff) << 8) + (in.get() & 0xff);
      }
      for (int k = 0; k < length; k++, end++) {
        out[end] = out[end - distance - 1];
      }
    }
    return end == size ? out : Arrays.copyOf(out, end);
  }

  /**
   * Values of {@code width} bytes, from all their first bytes, then all their second, and so on.
   */
  static byte[] unshuffled(byte[] shuffled, int width) {
    byte[] plain = shuffled.clone();
    int values = shuffled.length / width;
    for (int part = 0; part < width && values > 0; part++) {
      for (int k = 0; k < values; k++) {
        plain[k * width + part] = shuffled[part * values + k];
      }
    }
    return plain;
  }

  /** The same by bits. Blosc leaves a block alone unless its values are a multiple of eight. */
  private static byte[] bitsUnshuffled(byte[] shuffled, int width) {
    int values = shuffled.length / width;
    if (values % Byte.SIZE != 0) {
      return shuffled;
    }
    byte[] plain = shuffled.clone();
    int rowBytes = values / Byte.SIZE;
    for (int part = 0; part < width; part++) {
      for (int group = 0; group < rowBytes; group++) {
        long bits = 0;
        for (int bit = 0; bit < Byte.SIZE; bit++) {
          bits |=
              (shuffled[(part * Byte.SIZE + bit) * rowBytes + group] & 0xffL) << (Byte.SIZE * bit);
        }
        bits = transposed(bits);
        for (int k = 0; k < Byte.SIZE; k++) {
          plain[(group * Byte.SIZE + k) * width + part] = (byte) (bits >>> (Byte.SIZE * k));
        }
      }
    }
    return plain;
  }

  /** An 8 by 8 matrix of bits, mirrored by swapping its corners of 1, 2 and 4 bits a side. */
  private static long transposed(long matrix) {
    long bits = swapped(matrix, 0x00aa00aa00aa00aaL, 7);
    bits = swapped(bits, 0x0000cccc0000ccccL, 14);
    return swapped(bits, 0x00000000f0f0f0f0L, 28);
  }

  private static long swapped(long bits, long mask, int distance) {
    long differing = (bits ^ (bits >>> distance)) & mask;
    return bits ^ differing ^ (differing << distance);
  }
}
