package dev.tideway.fetch.dap;

import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.text.Numbers;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Collectors;

/** A DAS, or one of the tables in it: the attributes of a variable or of the dataset. */
record AttributeTable(Attributes attributes, Map<String, AttributeTable> tables) {
  static AttributeTable parse(String das) {
    Tokens tokens = new Tokens(das, "{};,");
    tokens.expect("Attributes");
    tokens.expect("{");
    return table(tokens);
  }

  /** The table of that name; an empty one if there is none. */
  AttributeTable of(String name) {
    return tables.getOrDefault(name, new AttributeTable(new Attributes(), Map.of()));
  }

  /** Servers name the dataset's own table NC_GLOBAL, HDF5_GLOBAL, Global and so on. */
  Attributes global() {
    return tables.keySet().stream()
        .filter(name -> name.matches("(?i)(.*_)?global"))
        .findFirst()
        .map(name -> of(name).attributes)
        .orElse(attributes);
  }

  private static AttributeTable table(Tokens tokens) {
    AttributeTable table = new AttributeTable(new Attributes(), new LinkedHashMap<>());
    while (!tokens.skip("}")) {
      String first = tokens.next();
      if (tokens.skip("{")) {
        table.tables.put(Tokens.unescaped(first), table(tokens));
        continue;
      }
      String name = Tokens.unescaped(tokens.next());
      List<String> values = new ArrayList<>();
      for (String token = tokens.next(); !token.equals(";"); token = tokens.next()) {
        if (!token.equals(",")) {
          values.add(token);
        }
      }
      table.put(first.toLowerCase(Locale.ROOT), name, values);
    }
    return table;
  }

  private void put(String type, String name, List<String> values) {
    if (type.matches("byte|u?int\\d+|float\\d+")) {
      attributes.put(
          name,
          values.stream()
              .mapToDouble(value -> Numbers.tryParse(unquoted(value)).orElse(Double.NaN))
              .map(value -> type.equals("float32") ? (float) value : value)
              .toArray(),
          !type.startsWith("float"));
    } else if (type.matches("string|url")) {
      attributes.put(
          name, values.stream().map(AttributeTable::unquoted).collect(Collectors.joining(" ")));
    }
  }

  private static String unquoted(String token) {
    return token.startsWith("\"")
        ? token.substring(1, token.length() - 1).replaceAll("\\\\([\"\\\\])", "$1")
        : token;
  }
}
