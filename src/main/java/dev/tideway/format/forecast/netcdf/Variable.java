package dev.tideway.format.forecast.netcdf;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** A named array in a NetCDF file. */
public final class Variable {
  /** The most values that one call reads. */
  public static final int MAX_VALUES = 16_000_000;

  private final String name;
  private final List<String> dimensions;
  private final int[] shape;
  private final Attributes attributes;
  private final ValueType type;
  private final Storage storage;
  private final @Nullable Supplier<List<String>> strings;
  private final Packing packing;

  @Internal
  public Variable(
      String name,
      List<String> dimensions,
      int[] shape,
      Attributes attributes,
      ValueType type,
      Storage storage,
      @Nullable Supplier<List<String>> strings) {
    this.name = name;
    this.dimensions = List.copyOf(dimensions);
    this.shape = shape;
    this.attributes = attributes;
    this.type = type;
    this.storage = storage;
    this.strings = strings;
    this.packing = new Packing(type, attributes);
  }

  public String name() {
    return name;
  }

  public List<String> dimensions() {
    return dimensions;
  }

  public int[] shape() {
    return shape.clone();
  }

  /** The length of one of its dimensions. */
  public int length(String dimension) {
    return shape[dimensions.indexOf(dimension)];
  }

  /** How many values it has; the largest long if there are more. */
  public long size() {
    return (long) product(shape);
  }

  public Attributes attributes() {
    return attributes;
  }

  @Internal
  public ValueType type() {
    return type;
  }

  public boolean isText() {
    return type == ValueType.CHAR;
  }

  /** Whether it is text whose last dimension counts characters, and not strings. */
  public boolean isCharacters() {
    return isText() && strings == null;
  }

  /** Whether it is stored as 32-bit floats, whose last digits are noise. */
  public boolean isSinglePrecision() {
    return type == ValueType.FLOAT;
  }

  /** All its values, unpacked, with NaN for any that is missing or not valid. */
  public double[] values() {
    return values(new int[shape.length], shape);
  }

  /** A block of its values, as {@link #values()} gives them; the last index runs fastest. */
  public double[] values(int[] origin, int[] count) {
    double[] values = stored(origin, count);
    packing.unpack(values);
    return values;
  }

  /**
   * A block of a coordinate's values, unpacked. Its valid range is ignored, and so is a fill value
   * of zero: some writers declare one, though zero is an ordinary time, depth or longitude.
   */
  public double[] coordinates(int[] origin, int[] count) {
    double[] values = stored(origin, count);
    packing.unpackCoordinates(values);
    return values;
  }

  public double[] coordinates() {
    return coordinates(new int[shape.length], shape);
  }

  /** Its strings: one for each row of a character array. None if it holds numbers. */
  public List<String> strings() {
    if (!isText()) {
      return List.of();
    }
    requireReadable(shape);
    if (strings != null) {
      return strings.get();
    }
    double[] codes = stored(new int[shape.length], shape);
    byte[] row = new byte[shape.length == 0 ? 1 : shape[shape.length - 1]];
    List<String> rows = new ArrayList<>();
    for (int start = 0; start < codes.length; start += row.length) {
      for (int k = 0; k < row.length; k++) {
        row[k] = (byte) codes[start + k];
      }
      rows.add(new String(row, StandardCharsets.UTF_8).replace('\0', ' ').strip());
    }
    return rows;
  }

  /** A block of its values as they are stored: packed, and with their fill values. */
  @Internal
  public double[] stored(int[] origin, int[] count) {
    for (int d = 0; d < shape.length; d++) {
      Objects.checkFromIndexSize(origin[d], count[d], shape[d]);
    }
    double[] values = new double[requireReadable(count)];
    Arrays.fill(values, Double.NaN);
    if (values.length > 0) {
      storage.read(origin, count, values);
    }
    return values;
  }

  private int requireReadable(int[] count) {
    if (product(count) > MAX_VALUES) {
      throw new BadInputException(
          "%s has %,.0f values; the limit is %,d".formatted(name, product(count), MAX_VALUES));
    }
    return (int) product(count);
  }

  static double product(int[] lengths) {
    return Arrays.stream(lengths).asDoubleStream().reduce(1, (a, b) -> a * b);
  }

  @Override
  public String toString() {
    return name + "(" + String.join(", ", dimensions) + ")";
  }
}
