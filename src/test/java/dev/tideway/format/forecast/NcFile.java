package dev.tideway.format.forecast;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.ToIntFunction;

/** Writes small files in the classic NetCDF formats. */
final class NcFile {
  enum Type {
    BYTE(1),
    CHAR(1),
    SHORT(2),
    INT(4),
    FLOAT(4),
    DOUBLE(8);

    final int size;

    Type(int size) {
      this.size = size;
    }
  }

  /** A value by its index along each dimension. */
  @FunctionalInterface
  interface Values {
    double at(ToIntFunction<String> index);
  }

  private record Declared(
      Type type, List<String> dimensions, Values values, List<Object> attributes) {}

  private final Map<String, Integer> lengths = new LinkedHashMap<>();
  private final Map<String, Declared> variables = new LinkedHashMap<>();
  private List<Object> attributes = List.of();
  private String recordDimension = "";
  private int version = 1;

  NcFile version(int cdf) {
    version = cdf;
    return this;
  }

  NcFile growingAlong(String dimension) {
    recordDimension = dimension;
    return this;
  }

  NcFile about(Object... namesAndValues) {
    attributes = List.of(namesAndValues);
    return this;
  }

  NcFile dimension(String name, int length) {
    lengths.put(name, length);
    return this;
  }

  NcFile axis(String name, double[] values, Object... namesAndValues) {
    return dimension(name, values.length)
        .variable(name, Type.DOUBLE, name, at -> values[at.applyAsInt(name)], namesAndValues);
  }

  /** Adds or replaces a variable, whose dimensions are separated by spaces. */
  NcFile variable(
      String name, Type type, String dimensions, Values values, Object... namesAndValues) {
    List<String> names = dimensions.isEmpty() ? List.of() : List.of(dimensions.split(" ", -1));
    variables.put(name, new Declared(type, names, values, List.of(namesAndValues)));
    return this;
  }

  NcFile without(String... names) {
    variables.keySet().removeAll(List.of(names));
    return this;
  }

  byte[] bytes() {
    ByteBuffer out =
        ByteBuffer.allocate(
            (1 << 20) + variables.values().stream().mapToInt(v -> size(v) * v.type.size).sum());
    out.put(new byte[] {'C', 'D', 'F', (byte) version});
    count(out, lengths.getOrDefault(recordDimension, 0));
    count(out.putInt(10), lengths.size());
    lengths.forEach(
        (name, length) -> count(text(out, name), name.equals(recordDimension) ? 0 : length));
    attributes(out, attributes);
    count(out.putInt(11), variables.size());
    IdentityHashMap<Declared, Integer> offsetAt = new IdentityHashMap<>();
    variables.forEach((name, variable) -> offsetAt.put(variable, declare(out, name, variable)));
    for (int record = -1; record < lengths.getOrDefault(recordDimension, 0); record++) {
      for (Declared variable : variables.values()) {
        if (variable.dimensions.contains(recordDimension) == (record >= 0)) {
          if (record <= 0) {
            out.putInt(offsetAt.get(variable), out.position());
          }
          values(out, variable, record);
        }
      }
    }
    return Arrays.copyOf(out.array(), out.position());
  }

  /** Answers where the low half of its offset goes. */
  private int declare(ByteBuffer out, String name, Declared variable) {
    count(text(out, name), variable.dimensions.size());
    variable.dimensions.forEach(
        dimension -> count(out, List.copyOf(lengths.keySet()).indexOf(dimension)));
    attributes(out, variable.attributes);
    count(code(out, variable.type), (size(variable) * variable.type.size + 3) & ~3);
    out.position(out.position() + (version == 1 ? 4 : 8));
    return out.position() - 4;
  }

  private int size(Declared variable) {
    return variable.dimensions.stream()
        .filter(d -> !d.equals(recordDimension))
        .mapToInt(lengths::get)
        .reduce(1, (a, b) -> a * b);
  }

  private void values(ByteBuffer out, Declared variable, int record) {
    Map<String, Integer> index = new HashMap<>();
    for (int k = 0; k < size(variable); k++) {
      for (int d = variable.dimensions.size() - 1, rest = k; d >= 0; d--) {
        String dimension = variable.dimensions.get(d);
        index.put(
            dimension, dimension.equals(recordDimension) ? record : rest % lengths.get(dimension));
        rest /= lengths.get(dimension);
      }
      number(out, variable.type, variable.values.at(name -> index.getOrDefault(name, 0)));
    }
    pad(out);
  }

  private void attributes(ByteBuffer out, List<Object> namesAndValues) {
    count(out.putInt(namesAndValues.isEmpty() ? 0 : 12), namesAndValues.size() / 2);
    for (int k = 0; k < namesAndValues.size(); k += 2) {
      text(out, (String) namesAndValues.get(k));
      Object value = namesAndValues.get(k + 1);
      if (value instanceof Number number) {
        Type type =
            value instanceof Integer
                ? Type.INT
                : Type.valueOf(value.getClass().getSimpleName().toUpperCase(Locale.ROOT));
        count(code(out, type), 1);
        number(out, type, number.doubleValue());
        pad(out);
      } else {
        text(code(out, Type.CHAR), (String) value);
      }
    }
  }

  private static ByteBuffer code(ByteBuffer out, Type type) {
    return out.putInt(List.of(Type.values()).indexOf(type) + 1);
  }

  private static void number(ByteBuffer out, Type type, double value) {
    switch (type) {
      case BYTE, CHAR -> out.put((byte) Math.round(value));
      case SHORT -> out.putShort((short) Math.round(value));
      case INT -> out.putInt((int) Math.round(value));
      case FLOAT -> out.putFloat((float) value);
      case DOUBLE -> out.putDouble(value);
    }
  }

  private ByteBuffer text(ByteBuffer out, String text) {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    count(out, bytes.length);
    pad(out.put(bytes));
    return out;
  }

  private void count(ByteBuffer out, int count) {
    if (version == 5) {
      out.putInt(0);
    }
    out.putInt(count);
  }

  private static void pad(ByteBuffer out) {
    out.position((out.position() + 3) & ~3);
  }
}
