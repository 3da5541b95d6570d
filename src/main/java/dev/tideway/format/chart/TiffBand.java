package dev.tideway.format.chart;

import com.github.benmanes.caffeine.cache.Caffeine;
import com.github.benmanes.caffeine.cache.LoadingCache;
import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.tideway.format.BadInputException;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.Arrays;
import java.util.Set;
import java.util.zip.InflaterInputStream;

/** The first band of a TIFF image. Its strips or tiles are decoded as they are needed. */
final class TiffBand {
  private static final int WIDTH = 256;
  private static final int HEIGHT = 257;
  private static final int BITS = 258;
  private static final int COMPRESSION = 259;
  private static final int PHOTOMETRIC = 262;
  private static final int STRIP_OFFSETS = 273;
  private static final int BANDS = 277;
  private static final int ROWS_A_STRIP = 278;
  private static final int STRIP_BYTES = 279;
  private static final int PLANAR = 284;
  private static final int PREDICTOR = 317;
  private static final int TILE_WIDTH = 322;
  private static final int TILE_HEIGHT = 323;
  private static final int TILE_OFFSETS = 324;
  private static final int TILE_BYTES = 325;
  private static final int SAMPLE_FORMAT = 339;

  private static final int PLAIN = 1;
  private static final int LZW = 5;
  private static final int ZSTD = 50_000;
  private static final Set<Integer> COMPRESSIONS = Set.of(PLAIN, LZW, 8, 32_946, ZSTD);

  private static final int SIGNED = 2;
  private static final int FLOATING = 3;
  private static final int MAX_BLOCK_BYTES = 64 << 20;

  final int width;
  final int height;

  private final TiffFile file;
  private final boolean tiled;
  private final int blockWidth;
  private final int blockHeight;
  private final int blocksAcross;
  private final int sampleBytes;
  private final int samplesAPixel;
  private final int format;
  private final int compression;

  /** An image in one plain strip is taken a row at a time, however large. */
  private final boolean byRows;

  private final LoadingCache<Long, float[]> blocks =
      Caffeine.newBuilder()
          .maximumWeight(MAX_BLOCK_BYTES / 8)
          .weigher((Long number, float[] block) -> Math.min(block.length, MAX_BLOCK_BYTES / 16))
          .executor(Runnable::run)
          .build(this::decode);

  TiffBand(TiffFile file) {
    this.file = file;
    width = file.integer(WIDTH, 0);
    height = file.integer(HEIGHT, 0);
    tiled = file.count(TILE_OFFSETS) > 0;
    compression = file.integer(COMPRESSION, PLAIN);
    byRows = compression == PLAIN && file.count(STRIP_OFFSETS) == 1;
    blockWidth = tiled ? file.integer(TILE_WIDTH, 0) : width;
    blockHeight =
        byRows
            ? 1
            : tiled
                ? file.integer(TILE_HEIGHT, 0)
                : Math.min(height, file.integer(ROWS_A_STRIP, height));
    int bits = file.integer(BITS, 1);
    sampleBytes = bits / 8;
    samplesAPixel = file.integer(PLANAR, 1) == 1 ? file.integer(BANDS, 1) : 1;
    format = file.integer(SAMPLE_FORMAT, 1);
    if (file.integer(PHOTOMETRIC, 1) > 1 || bits < 8) {
      throw new BadInputException("it is a picture, and not a grid of heights");
    }
    double blockBytes = (double) blockWidth * blockHeight * samplesAPixel * sampleBytes;
    if (width < 1 || height < 1 || blockWidth < 1 || blockHeight < 1 || samplesAPixel < 1) {
      throw new BadInputException("it is damaged: its image has no size");
    }
    if (!COMPRESSIONS.contains(compression)
        || blockBytes > MAX_BLOCK_BYTES
        || !(format == FLOATING ? Set.of(32, 64) : Set.of(8, 16, 32)).contains(bits)
        || format > FLOATING) {
      throw new BadInputException(
          ("its packing is not known (compression %d, %d bits, blocks of %,.0f bytes); write it anew"
                  + " with gdal_translate -ot Float32 -co COMPRESS=DEFLATE -co TILED=YES")
              .formatted(compression, bits, blockBytes));
    }
    blocksAcross = (width - 1) / blockWidth + 1;
    // A file that was cut short is refused now, and not when a vehicle first needs its end.
    for (long k = 0; k < file.count(tiled ? TILE_OFFSETS : STRIP_OFFSETS); k++) {
      file.slice(offset(k) + length(k), 0);
    }
  }

  private long offset(long block) {
    return (long) file.number(tiled ? TILE_OFFSETS : STRIP_OFFSETS, block);
  }

  private long length(long block) {
    return (long) file.number(tiled ? TILE_BYTES : STRIP_BYTES, block);
  }

  float[] read(int column, int row, int columns, int rows) {
    float[] values = new float[columns * rows];
    for (int top = row - row % blockHeight; top < row + rows; top += blockHeight) {
      for (int left = column - column % blockWidth; left < column + columns; left += blockWidth) {
        float[] block = blocks.get((long) (top / blockHeight) * blocksAcross + left / blockWidth);
        int from = Math.max(left, column);
        int count = Math.min(left + blockWidth, column + columns) - from;
        for (int y = Math.max(top, row); y < Math.min(top + blockHeight, row + rows); y++) {
          int inBlock = (y - top) * blockWidth + from - left;
          System.arraycopy(block, inBlock, values, (y - row) * columns + from - column, count);
        }
      }
    }
    return values;
  }

  private float[] decode(long number) {
    int rows = tiled ? blockHeight : (int) Math.min(blockHeight, height - number * blockHeight);
    int rowBytes = blockWidth * samplesAPixel * sampleBytes;
    ByteBuffer stored =
        byRows
            ? file.slice(offset(0) + number * rowBytes, rowBytes)
            : file.slice(offset(number), length(number));
    float[] values = new float[blockWidth * rows];
    if (!stored.hasRemaining()) {
      // GDAL leaves out a block that has no value.
      Arrays.fill(values, Float.NaN);
      return values;
    }
    byte[] plain = inflate(stored, rows * rowBytes);
    for (int row = 0; row < rows; row++) {
      ByteBuffer samples = ByteBuffer.wrap(plain, row * rowBytes, rowBytes).slice();
      decodeRow(samples.order(file.order()), values, row * blockWidth);
    }
    return values;
  }

  private byte[] inflate(ByteBuffer stored, int size) {
    byte[] packed = new byte[stored.remaining()];
    stored.get(packed);
    byte[] plain = compression == LZW ? TiffLzw.decode(packed, size) : packed;
    if (compression != PLAIN && compression != LZW) {
      InputStream source = new ByteArrayInputStream(packed);
      try (InputStream in =
          compression == ZSTD
              ? new ZstdInputStreamNoFinalizer(source)
              : new InflaterInputStream(source)) {
        plain = in.readNBytes(size);
      } catch (IOException e) {
        throw new BadInputException("it is damaged: " + e.getMessage(), e);
      }
    }
    if (plain.length < size) {
      throw new BadInputException("it is damaged: a block of its image is too short");
    }
    return plain;
  }

  private void decodeRow(ByteBuffer row, float[] values, int at) {
    int predictor = compression == PLAIN ? 1 : file.integer(PREDICTOR, 1);
    ByteBuffer samples = predictor == 3 ? fromBytePlanes(row) : row;
    int unused = Long.SIZE - Byte.SIZE * sampleBytes;
    long bits = 0;
    for (int x = 0; x < blockWidth; x++) {
      int index = x * samplesAPixel * sampleBytes;
      long sample =
          switch (sampleBytes) {
            case 1 -> samples.get(index);
            case 2 -> samples.getShort(index);
            case 4 -> samples.getInt(index);
            default -> samples.getLong(index);
          };
      bits = predictor == 2 ? bits + sample : sample;
      values[at + x] =
          switch (format) {
            case FLOATING ->
                sampleBytes == 4
                    ? Float.intBitsToFloat((int) bits)
                    : (float) Double.longBitsToDouble(bits);
            case SIGNED -> (float) ((bits << unused) >> unused);
            default -> (float) ((bits << unused) >>> unused);
          };
    }
  }

  /** The floating-point predictor stores all first bytes, then all second ones, as differences. */
  private ByteBuffer fromBytePlanes(ByteBuffer row) {
    for (int k = samplesAPixel; k < row.limit(); k++) {
      row.put(k, (byte) (row.get(k) + row.get(k - samplesAPixel)));
    }
    int count = row.limit() / sampleBytes;
    ByteBuffer samples = ByteBuffer.allocate(row.limit()).order(ByteOrder.BIG_ENDIAN);
    for (int k = 0; k < row.limit(); k++) {
      samples.put(k % count * sampleBytes + k / count, row.get(k));
    }
    return samples;
  }
}
