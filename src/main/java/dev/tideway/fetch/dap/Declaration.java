package dev.tideway.fetch.dap;

import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.text.Text;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/**
 * A variable of a DDS, which describes a dataset or the values in a reply.
 *
 * @param type in lower case: {@code float32}, or {@code grid} for an array that comes with its axes
 * @param name as it is written, with its escapes
 * @param dimensions their names, each empty if it has none
 * @param members of a structure; of a grid, the array and then its axes
 */
record Declaration(
    String type,
    String name,
    List<String> dimensions,
    List<Integer> shape,
    List<Declaration> members) {

  private static final Map<String, ValueType> TYPES =
      Map.of(
          "byte", ValueType.UBYTE,
          "int16", ValueType.SHORT,
          "uint16", ValueType.USHORT,
          "int32", ValueType.INT,
          "uint32", ValueType.UINT,
          "float32", ValueType.FLOAT,
          "float64", ValueType.DOUBLE,
          "string", ValueType.CHAR,
          "url", ValueType.CHAR);

  /** The variables at the top of a DDS. */
  static List<Declaration> parse(String dds) {
    Tokens tokens = new Tokens(dds, "{}[]=;:");
    tokens.expect("Dataset");
    tokens.expect("{");
    return members(tokens);
  }

  private static List<Declaration> members(Tokens tokens) {
    List<Declaration> members = new ArrayList<>();
    while (!tokens.skip("}")) {
      String type = tokens.next().toLowerCase(Locale.ROOT);
      // "Array:" and "Maps:" only head the parts of a grid.
      if (!tokens.skip(":")) {
        members.add(declaration(type, tokens));
      }
    }
    return members;
  }

  private static Declaration declaration(String type, Tokens tokens) {
    List<Declaration> members = tokens.skip("{") ? members(tokens) : List.of();
    String name = tokens.next();
    List<String> dimensions = new ArrayList<>();
    List<Integer> shape = new ArrayList<>();
    while (tokens.skip("[")) {
      String first = tokens.next();
      boolean isNamed = tokens.skip("=");
      String length = isNamed ? tokens.next() : first;
      if (!length.matches("\\d{1,9}")) {
        throw Tokens.malformed(Text.quote(length) + " is no length");
      }
      dimensions.add(isNamed ? Tokens.unescaped(first) : "");
      shape.add(Integer.parseInt(length));
      tokens.expect("]");
    }
    tokens.expect(";");
    return new Declaration(type, name, dimensions, shape, members);
  }

  /** How its values are typed; empty if it has members instead. */
  Optional<ValueType> valueType() {
    return Optional.ofNullable(TYPES.get(type));
  }

  boolean isGrid() {
    return type.equals("grid") && !members.isEmpty();
  }

  /** How many values it has; the largest long if there are more. */
  long size() {
    return (long) shape.stream().mapToDouble(length -> length).reduce(1, (a, b) -> a * b);
  }
}
