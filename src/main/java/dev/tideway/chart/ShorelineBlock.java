package dev.tideway.chart;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;

/**
 * One file of the built-in shoreline: 30 by 30 tiles, each of which can be read alone.
 *
 * <p>It begins with big-endian 32-bit integers: "TWSH", the version, the steps in a degree, and
 * where each tile's bytes end, row by row from the south-west. A tile of water has no bytes. Any
 * other is a zlib stream of zigzag varints: for each ring, how many points it has, and then each
 * point's steps east and north from the point before.
 */
public final class ShorelineBlock {
  public static final int SIDE = 30;

  private static final int MAGIC = 0x54575348;
  private static final int VERSION = 1;
  private static final int ENDS_AT = 12;
  private static final int TILES_AT = ENDS_AT + 4 * SIDE * SIDE;

  private final ByteBuffer file;

  ShorelineBlock(byte[] content) {
    file = ByteBuffer.wrap(content);
    if (content.length < TILES_AT || file.getInt(0) != MAGIC || file.getInt(4) != VERSION) {
      throw new IllegalStateException("a file of the shoreline is not of version " + VERSION);
    }
  }

  /** The name of the file that holds a tile, such as {@code full/N30W090.bin}. */
  public static String fileName(Shoreline.Level level, Tile tile) {
    int south = Math.floorDiv(tile.south(), SIDE) * SIDE;
    int west = Math.floorDiv(tile.west(), SIDE) * SIDE;
    return level.name().toLowerCase(Locale.ROOT)
        + (south < 0 ? "/S" : "/N")
        + Integer.toString(100 + Math.abs(south)).substring(1)
        + (west < 0 ? "W" : "E")
        + Integer.toString(1000 + Math.abs(west)).substring(1)
        + ".bin";
  }

  int bytes() {
    return file.capacity();
  }

  List<float[]> rings(Tile tile) {
    int number = Math.floorMod(tile.south(), SIDE) * SIDE + Math.floorMod(tile.west(), SIDE);
    int start = number == 0 ? TILES_AT : file.getInt(ENDS_AT + 4 * (number - 1));
    int end = file.getInt(ENDS_AT + 4 * number);
    if (start == end) {
      return List.of();
    }
    try (var in =
        new InflaterInputStream(new ByteArrayInputStream(file.array(), start, end - start))) {
      return decode(ByteBuffer.wrap(in.readAllBytes()), file.getInt(8));
    } catch (IOException e) {
      throw new UncheckedIOException("the shoreline is damaged at " + tile, e);
    }
  }

  private static List<float[]> decode(ByteBuffer in, float steps) {
    List<float[]> rings = new ArrayList<>();
    int[] at = new int[2];
    while (in.hasRemaining()) {
      float[] ring = new float[2 * readVarint(in) + 2];
      for (int k = 0; k < ring.length - 2; k++) {
        at[k & 1] += readVarint(in);
        ring[k] = at[k & 1] / steps;
      }
      System.arraycopy(ring, 0, ring, ring.length - 2, 2);
      rings.add(ring);
    }
    return rings;
  }

  /** The file of the block that begins at a tile. The rings' points must lie on whole steps. */
  public static byte[] write(Tile corner, int steps, Function<Tile, List<float[]>> rings)
      throws IOException {
    ByteBuffer header = ByteBuffer.allocate(TILES_AT).putInt(MAGIC).putInt(VERSION).putInt(steps);
    ByteArrayOutputStream tiles = new ByteArrayOutputStream();
    for (int number = 0; number < SIDE * SIDE; number++) {
      Tile tile = new Tile(corner.south() + number / SIDE, corner.west() + number % SIDE);
      byte[] plain = encode(rings.apply(tile), steps);
      if (plain.length > 0) {
        // A shore does not repeat itself, so looking for repeats only spoils the Huffman code.
        Deflater deflater = new Deflater();
        deflater.setStrategy(Deflater.HUFFMAN_ONLY);
        try (var out = new DeflaterOutputStream(tiles, deflater)) {
          out.write(plain);
        }
        deflater.end();
      }
      header.putInt(TILES_AT + tiles.size());
    }
    return ByteBuffer.allocate(TILES_AT + tiles.size())
        .put(header.array())
        .put(tiles.toByteArray())
        .array();
  }

  private static byte[] encode(List<float[]> rings, int steps) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    int[] at = new int[2];
    for (float[] ring : rings) {
      writeVarint(out, ring.length / 2 - 1);
      for (int k = 0; k < ring.length - 2; k++) {
        int next = Math.round(ring[k] * steps);
        writeVarint(out, next - at[k & 1]);
        at[k & 1] = next;
      }
    }
    return out.toByteArray();
  }

  private static int readVarint(ByteBuffer in) {
    int zigzag = 0;
    for (int shift = 0, more = -1; more < 0; shift += 7) {
      more = in.get();
      zigzag |= (more & 0x7f) << shift;
    }
    return (zigzag >>> 1) ^ -(zigzag & 1);
  }

  private static void writeVarint(ByteArrayOutputStream out, int value) {
    int zigzag = (value << 1) ^ (value >> 31);
    for (; zigzag > 0x7f; zigzag >>>= 7) {
      out.write(zigzag | 0x80);
    }
    out.write(zigzag);
  }
}
