package dev.tideway.format.forecast.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tideway.format.forecast.netcdf.ValueType;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.HexFormat;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How an array stores one number.
 *
 * @param type what it is once decoded: a half-precision float is widened
 * @param timeUnits the CF units that a NumPy date or duration implies, or empty
 */
record ElementType(ValueType type, int storedSize, ByteOrder order, String timeUnits) {
  private static final Pattern NUMPY = Pattern.compile("([<>|])([biufMm]\\d)(?:\\[(\\w+)])?");
  private static final Pattern SIZED = Pattern.compile("([iuf])(?:nt|int|loat)(8|16|32|64)");

  private static final Map<String, ValueType> TYPES =
      Map.ofEntries(
          Map.entry("b1", ValueType.UBYTE),
          Map.entry("i1", ValueType.BYTE),
          Map.entry("u1", ValueType.UBYTE),
          Map.entry("i2", ValueType.SHORT),
          Map.entry("u2", ValueType.USHORT),
          Map.entry("i4", ValueType.INT),
          Map.entry("u4", ValueType.UINT),
          Map.entry("i8", ValueType.LONG),
          Map.entry("u8", ValueType.ULONG),
          Map.entry("M8", ValueType.LONG),
          Map.entry("m8", ValueType.LONG),
          Map.entry("f2", ValueType.FLOAT),
          Map.entry("f4", ValueType.FLOAT),
          Map.entry("f8", ValueType.DOUBLE));

  private static final Map<String, String> TIME_UNITS =
      Map.of(
          "D", "days",
          "h", "hours",
          "m", "minutes",
          "s", "seconds",
          "ms", "milliseconds",
          "us", "microseconds",
          "ns", "nanoseconds");

  /** A type as Zarr 2 names it, such as {@code <f4}; empty if it is no plain number. */
  static Optional<ElementType> ofNumpy(String name) {
    Matcher parts = NUMPY.matcher(name);
    ValueType type = parts.matches() ? TYPES.get(parts.group(2)) : null;
    if (type == null) {
      return Optional.empty();
    }
    String code = parts.group(2);
    String unit = parts.group(3) == null ? "" : TIME_UNITS.getOrDefault(parts.group(3), "");
    return Optional.of(
        new ElementType(
            type,
            code.charAt(1) - '0',
            parts.group(1).equals(">") ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN,
            code.equals("M8") && !unit.isEmpty() ? unit + " since 1970-01-01" : unit));
  }

  /** A type as Zarr 3 names it, such as {@code "float32"}. */
  static Optional<ElementType> ofVersion3(JsonNode dataType, boolean isBigEndian) {
    String order = isBigEndian ? ">" : "<";
    Matcher sized = SIZED.matcher(dataType.asText());
    if (sized.matches()) {
      return ofNumpy(order + sized.group(1) + Integer.parseInt(sized.group(2)) / Byte.SIZE);
    }
    JsonNode settings = dataType.path("configuration");
    String unit = "[" + settings.path("unit").asText() + "]";
    if (settings.path("scale_factor").asInt(1) != 1) {
      return Optional.empty();
    }
    return switch (dataType.path("name").asText(dataType.asText())) {
      case "bool" -> ofNumpy("|b1");
      case "numpy.datetime64" -> ofNumpy(order + "M8" + unit);
      case "numpy.timedelta64" -> ofNumpy(order + "m8" + unit);
      default -> Optional.empty();
    };
  }

  /** Decodes all the numbers in a buffer. */
  void decode(ByteBuffer from, double[] into, int offset) {
    from.order(order);
    if (storedSize == type.size) {
      type.decode(from, into, offset);
      return;
    }
    for (int k = offset; from.hasRemaining(); k++) {
      into[k] = half(from.getShort());
    }
  }

  /** A fill value as JSON has it: a number, a flag, a word such as NaN, or its bits in hex. */
  double fillValue(JsonNode fill) {
    if (fill.isNumber() || fill.isBoolean()) {
      return fill.asDouble();
    }
    if (fill.asText().matches("0x\\p{XDigit}{" + 2 * storedSize + "}")) {
      double[] value = new double[1];
      byte[] bits = HexFormat.of().parseHex(fill.asText().substring(2));
      new ElementType(type, storedSize, ByteOrder.BIG_ENDIAN, "")
          .decode(ByteBuffer.wrap(bits), value, 0);
      return value[0];
    }
    // An infinite fill is no more a value than NaN is.
    return Double.NaN;
  }

  private static double half(short bits) {
    int exponent = (bits >> 10) & 31;
    int fraction = bits & 1023;
    double size =
        exponent == 31
            ? Double.NaN
            : Math.scalb((double) (exponent == 0 ? 2 * fraction : 1024 + fraction), exponent - 25);
    return bits < 0 ? -size : size;
  }
}
