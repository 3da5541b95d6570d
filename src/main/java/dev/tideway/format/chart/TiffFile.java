package dev.tideway.format.chart;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;

/**
 * The tags of the first image in a TIFF or a BigTIFF. The JDK's reader takes neither BigTIFF nor
 * the predictors with which grids of heights are usually compressed.
 */
final class TiffFile {
  private static final int MAX_TAGS = 4096;

  /** The bytes of one value, by its type's number. */
  private static final int[] SIZES = {0, 1, 1, 2, 4, 8, 1, 1, 2, 4, 8, 4, 8, 4, 0, 0, 8, 8, 8};

  private static final int FLOAT = 11;
  private static final int DOUBLE = 12;

  private record Tag(int type, long count, long at) {}

  private final Bytes bytes;
  private final ByteOrder order;
  private final Map<Integer, Tag> tags = new HashMap<>();

  TiffFile(Bytes bytes) {
    this.bytes = bytes;
    this.order = bytes.hasAt(0, "II") ? ByteOrder.LITTLE_ENDIAN : ByteOrder.BIG_ENDIAN;
    int word = unsigned(2, 2) == 43 ? 8 : 4;
    int countBytes = word == 8 ? 8 : 2;
    long directory = unsigned(word, word);
    long entries = Math.min(MAX_TAGS, unsigned(directory, countBytes));
    for (int k = 0; k < entries; k++) {
      long entry = directory + countBytes + k * (4 + 2L * word);
      int type = (int) unsigned(entry + 2, 2);
      long count = unsigned(entry + 4, word);
      if (type < SIZES.length && SIZES[type] > 0 && count > 0 && count <= bytes.size()) {
        long inPlace = entry + 4 + word;
        long at = count * SIZES[type] <= word ? inPlace : unsigned(inPlace, word);
        tags.put((int) unsigned(entry, 2), new Tag(type, count, at));
      }
    }
  }

  static boolean recognises(Bytes bytes) {
    return bytes.hasAt(0, "II*\0")
        || bytes.hasAt(0, "MM\0*")
        || bytes.hasAt(0, "II+\0")
        || bytes.hasAt(0, "MM\0+");
  }

  ByteOrder order() {
    return order;
  }

  ByteBuffer slice(long at, long length) {
    if (length > Bytes.MAX_SLICE) {
      throw new BadInputException("it is damaged: a part of it claims %,d bytes".formatted(length));
    }
    return bytes.slice(at, length).order(order);
  }

  private long unsigned(long at, int size) {
    ByteBuffer value = slice(at, size);
    return switch (size) {
      case 1 -> Byte.toUnsignedLong(value.get());
      case 2 -> value.getChar();
      case 4 -> Integer.toUnsignedLong(value.getInt());
      default -> value.getLong();
    };
  }

  /** How many values a tag has; none if it is absent. */
  long count(int tag) {
    Tag found = tags.get(tag);
    return found == null ? 0 : found.count;
  }

  double number(int tag, long index) {
    Tag found = tags.get(tag);
    if (found == null || index >= found.count) {
      throw new BadInputException("it is damaged: its tag " + tag + " is missing or too short");
    }
    long at = found.at + index * SIZES[found.type];
    return switch (found.type) {
      case FLOAT -> slice(at, 4).getFloat();
      case DOUBLE -> slice(at, 8).getDouble();
      default -> (double) unsigned(at, SIZES[found.type]);
    };
  }

  int integer(int tag, int ifAbsent) {
    return count(tag) == 0 ? ifAbsent : (int) number(tag, 0);
  }

  String text(int tag) {
    Tag found = tags.get(tag);
    return found == null
        ? ""
        : StandardCharsets.ISO_8859_1
            .decode(slice(found.at, Math.min(1 << 16, found.count)))
            .toString()
            .replace('\0', ' ')
            .strip();
  }
}
