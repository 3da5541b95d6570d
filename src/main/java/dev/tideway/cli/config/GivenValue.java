package dev.tideway.cli.config;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;

/**
 * A value as someone typed it.
 *
 * @param origin where, in words that can open an error message
 * @param folder what a relative path starts from
 */
record GivenValue(String text, String origin, Path folder) {
  GivenValue {
    text = Text.trim(text);
  }

  /** A value from a flag or the environment, whose paths start from the working directory. */
  GivenValue(String text, String origin) {
    this(text, origin, Path.of(""));
  }

  double number(double least, double most) {
    double value = as(digits -> Numbers.parse(digits.replace("_", "")));
    if (value < least || value > most) {
      throw refuse("from " + Numbers.plain(least) + " to " + Numbers.plain(most));
    }
    return value;
  }

  int whole(int least, int most) {
    double value = number(least, most);
    // "1.000" is one to some people and a thousand to others.
    if (value != Math.rint(value) || text.matches("\\d{1,3}\\.\\d{3}")) {
      throw refuse("a whole number, with no separator");
    }
    return (int) value;
  }

  boolean yesOrNo() {
    return switch (text.toLowerCase(Locale.ROOT)) {
      case "true", "yes", "on", "1" -> true;
      case "false", "no", "off", "0" -> false;
      default -> throw refuse("true or false");
    };
  }

  <E extends Enum<E>> E choice(Class<E> type) {
    for (E choice : type.getEnumConstants()) {
      if (choice.name().equalsIgnoreCase(text)) {
        return choice;
      }
    }
    throw refuse(
        Arrays.stream(type.getEnumConstants())
            .map(choice -> choice.name().toLowerCase(Locale.ROOT))
            .collect(Collectors.joining(", ", "one of ", "")));
  }

  Path path() {
    try {
      return text.startsWith("~/")
          ? Path.of(System.getProperty("user.home"), text.substring(2))
          : folder.resolve(text);
    } catch (InvalidPathException e) {
      throw refuse("a path");
    }
  }

  /** Paths between commas. A comma within one follows a backslash. */
  List<Path> paths() {
    return Arrays.stream(text.split("(?<!\\\\),", -1))
        .filter(item -> !item.isBlank())
        .map(item -> new GivenValue(item.replace("\\,", ","), origin, folder).path())
        .toList();
  }

  List<String> list() {
    return Arrays.stream(text.split(",", -1))
        .map(String::strip)
        .filter(item -> !item.isEmpty())
        .toList();
  }

  /** Reads it with a parser whose refusals do not yet say where the text came from. */
  <T> T as(Function<String, T> parser) {
    try {
      return parser.apply(text);
    } catch (BadInputException e) {
      throw new BadInputException(origin + ": " + e.getMessage(), e);
    }
  }

  private BadInputException refuse(String expected) {
    return new BadInputException(
        "%s is %s; it must be %s".formatted(origin, Text.quote(text), expected));
  }
}
