package dev.tideway.format.forecast.netcdf;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.Internal;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Writes a dataset as a NetCDF file with 64-bit offsets, which every tool reads. Values are copied
 * as they are stored, block by block. A type that the format lacks is widened.
 */
@Internal
public final class ClassicWriter {
  private static final int BLOCK_VALUES = 2_000_000;

  /** However small they are: a server may have to open a file for each, before it answers. */
  private static final int BLOCK_PLANES = 256;

  private static final long MAX_VARIABLE_BYTES = (1L << 32) - 4;
  private static final int DIMENSIONS = 10;
  private static final int VARIABLES = 11;
  private static final int ATTRIBUTES = 12;

  /** In the order of their codes, which start at 1. */
  private static final List<ValueType> TYPES =
      List.of(
          ValueType.BYTE,
          ValueType.CHAR,
          ValueType.SHORT,
          ValueType.INT,
          ValueType.FLOAT,
          ValueType.DOUBLE);

  private ClassicWriter() {}

  /** The size of a dataset's file. */
  public static long size(NetCdf dataset) {
    return header(dataset, 0).length
        + dataset.variables().stream().mapToLong(ClassicWriter::paddedSize).sum();
  }

  /**
   * Writes a dataset, whose variables must agree on the length of each dimension.
   *
   * @param progress is told the size of each block once it is written
   */
  public static void write(NetCdf dataset, OutputStream out, LongConsumer progress)
      throws IOException {
    out.write(header(dataset, header(dataset, 0).length));
    for (Variable variable : dataset.variables()) {
      writeValues(variable, out, progress);
      out.write(new byte[(int) (paddedSize(variable) - variable.size() * typeOf(variable).size)]);
    }
  }

  private static void writeValues(Variable variable, OutputStream out, LongConsumer progress)
      throws IOException {
    int[] shape = variable.shape();
    int rank = shape.length;
    // A block is whole in the last dimensions, some indexes of one more, and one of each before.
    int[] block = new int[rank];
    long room = BLOCK_VALUES;
    for (int d = rank - 1; d >= 0; d--) {
      block[d] = (int) Math.max(1, Math.min(shape[d], room));
      room = Math.min(room / shape[d], d == rank - 2 ? BLOCK_PLANES : room);
    }
    int[] blocks = IntStream.range(0, rank).map(d -> (shape[d] - 1) / block[d] + 1).toArray();
    int[] index = new int[rank];
    ValueType type = typeOf(variable);
    double fill = variable.attributes().number("_FillValue").orElse(type.defaultFill);
    do {
      int[] origin = IntStream.range(0, rank).map(d -> index[d] * block[d]).toArray();
      int[] count =
          IntStream.range(0, rank).map(d -> Math.min(block[d], shape[d] - origin[d])).toArray();
      byte[] bytes = encoded(variable.stored(origin, count), type, fill);
      out.write(bytes);
      progress.accept(bytes.length);
    } while (Storage.advance(index, new int[rank], blocks, rank));
  }

  private static byte[] encoded(double[] values, ValueType type, double fill) {
    ByteBuffer bytes = ByteBuffer.allocate(values.length * type.size);
    for (double value : values) {
      long whole = (long) (Double.isNaN(value) ? fill : value);
      switch (type) {
        case DOUBLE -> bytes.putDouble(value);
        case FLOAT -> bytes.putFloat((float) value);
        case INT -> bytes.putInt((int) whole);
        case SHORT -> bytes.putShort((short) whole);
        default -> bytes.put((byte) whole);
      }
    }
    return bytes.array();
  }

  private static ValueType typeOf(Variable variable) {
    return switch (variable.type()) {
      case UBYTE -> ValueType.SHORT;
      case USHORT -> ValueType.INT;
      case UINT, LONG, ULONG -> ValueType.DOUBLE;
      default -> variable.type();
    };
  }

  private static long paddedSize(Variable variable) {
    double size = (double) variable.size() * typeOf(variable).size;
    return (long) (4 * Math.ceil(size / 4));
  }

  private static byte[] header(NetCdf dataset, long firstOffset) {
    Map<String, Integer> lengths = new LinkedHashMap<>();
    for (Variable variable : dataset.variables()) {
      variable.dimensions().forEach(name -> lengths.put(name, variable.length(name)));
    }
    List<String> dimensions = List.copyOf(lengths.keySet());
    Header out = new Header();
    out.bytes("CDF\2".getBytes(UTF_8));
    out.number(0);
    out.list(DIMENSIONS, lengths.size());
    lengths.forEach(
        (name, length) -> {
          out.text(name);
          out.number(length);
        });
    out.attributes(dataset.attributes(), null);
    out.list(VARIABLES, dataset.variables().size());
    long offset = firstOffset;
    for (Variable variable : dataset.variables()) {
      out.text(variable.name());
      out.number(variable.dimensions().size());
      variable.dimensions().forEach(name -> out.number(dimensions.indexOf(name)));
      out.attributes(variable.attributes(), variable);
      out.type(typeOf(variable));
      out.number((int) Math.min(paddedSize(variable), MAX_VARIABLE_BYTES));
      out.bytes(ByteBuffer.allocate(Long.BYTES).putLong(offset).array());
      offset += paddedSize(variable);
    }
    return out.content.toByteArray();
  }

  private static final class Header {
    final ByteArrayOutputStream content = new ByteArrayOutputStream();

    void bytes(byte[] bytes) {
      content.writeBytes(bytes);
      content.writeBytes(new byte[-bytes.length & 3]);
    }

    void number(int value) {
      bytes(ByteBuffer.allocate(Integer.BYTES).putInt(value).array());
    }

    void text(String text) {
      byte[] bytes = text.getBytes(UTF_8);
      number(bytes.length);
      bytes(bytes);
    }

    void type(ValueType type) {
      number(TYPES.indexOf(type) + 1);
    }

    void list(int tag, int length) {
      number(length == 0 ? 0 : tag);
      number(length);
    }

    void attributes(Attributes attributes, @Nullable Variable owner) {
      list(ATTRIBUTES, attributes.names().size());
      for (String name : attributes.names()) {
        text(name);
        if (attributes.isText(name)) {
          type(ValueType.CHAR);
          text(attributes.text(name));
        } else {
          double[] values = attributes.numbers(name);
          ValueType type = typeOf(name, values, attributes.isInteger(name), owner);
          type(type);
          number(values.length);
          bytes(encoded(values, type, 0));
        }
      }
    }

    /** A marker of missing values has the type of its variable, if that can hold it. */
    private static ValueType typeOf(
        String name, double[] values, boolean areIntegers, @Nullable Variable owner) {
      boolean isMarker = name.matches("_FillValue|missing_value");
      if (owner != null && isMarker && !owner.isText()) {
        ValueType type = ClassicWriter.typeOf(owner);
        if (!type.isInteger() || fit(values, type)) {
          return type;
        }
      }
      return areIntegers && fit(values, ValueType.INT) ? ValueType.INT : ValueType.DOUBLE;
    }

    private static boolean fit(double[] values, ValueType type) {
      double limit = Math.scalb(1.0, Byte.SIZE * type.size - 1);
      return Arrays.stream(values).allMatch(v -> v == Math.rint(v) && v >= -limit && v < limit);
    }
  }
}
