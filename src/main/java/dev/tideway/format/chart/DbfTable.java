package dev.tideway.format.chart;

import dev.tideway.format.forecast.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** The attributes beside a shapefile, in dBASE's format: only those that tell what a shape is. */
final class DbfTable {
  private static final int DESCRIPTOR_BYTES = 32;
  private static final String END_OF_DESCRIPTORS = "\r";

  private record Column(String key, int offset, int width) {}

  private final Bytes bytes;
  private final int headerBytes;
  private final int rowBytes;
  private final List<Column> columns = new ArrayList<>();

  DbfTable(Bytes bytes) {
    this.bytes = bytes;
    ByteBuffer header = bytes.slice(0, DESCRIPTOR_BYTES).order(ByteOrder.LITTLE_ENDIAN);
    headerBytes = header.getChar(8);
    rowBytes = header.getChar(10);
    int offset = 1;
    for (int at = DESCRIPTOR_BYTES;
        at < headerBytes && !bytes.hasAt(at, END_OF_DESCRIPTORS);
        at += DESCRIPTOR_BYTES) {
      String key = FeatureClass.key(text(at, 11));
      int width = Byte.toUnsignedInt(bytes.slice(at + 16, 1).get());
      if (FeatureClass.KEYS.contains(key)) {
        columns.add(new Column(key, offset, width));
      }
      offset += width;
    }
  }

  boolean isDeleted(int row) {
    return bytes.hasAt(headerBytes + (long) row * rowBytes, "*");
  }

  Map<String, String> row(int row) {
    Map<String, String> values = new HashMap<>();
    for (Column column : columns) {
      String value = text(headerBytes + (long) row * rowBytes + column.offset, column.width);
      // A number that is missing is written as stars.
      if (!value.isEmpty() && !value.startsWith("*")) {
        values.put(column.key, value);
      }
    }
    return values;
  }

  private String text(long at, int length) {
    String padded = StandardCharsets.ISO_8859_1.decode(bytes.slice(at, length)).toString();
    return padded.split("\0", 2)[0].strip();
  }
}
