package dev.tideway.format.text;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * A place in a JSON document. Each getter gives the value as the type asked for, or throws a {@link
 * BadInputException} that names the place, such as {@code goals[2].lat}, and the cause. A field
 * that is absent, null or blank is missing; asking for it is an error only once it is read.
 */
public final class JsonValue {
  private final @Nullable Object value;
  private final @Nullable JsonValue parent;

  /** The name or index under which the parent holds it. */
  private final Object key;

  private JsonValue(@Nullable Object value, @Nullable JsonValue parent, Object key) {
    this.value = value instanceof String text && Text.trim(text).isEmpty() ? null : value;
    this.parent = parent;
    this.key = key;
  }

  static JsonValue root(@Nullable Object value) {
    return new JsonValue(value, null, "");
  }

  /**
   * A field of this object, under the first of its names that is present. A name that differs only
   * in case, spaces, dashes or underscores also counts: {@code speed_mps} is {@code speedMps}.
   */
  public JsonValue get(String name, String... otherNames) {
    JsonValue found = field(name);
    for (int k = 0; k < otherNames.length && !found.isPresent(); k++) {
      JsonValue other = field(otherNames[k]);
      found = other.isPresent() ? other : found;
    }
    return found;
  }

  private JsonValue field(String name) {
    Map<?, ?> fields = fields();
    if (!fields.containsKey(name)) {
      for (Map.Entry<?, ?> field : fields.entrySet()) {
        if (sameName(name, (String) field.getKey())) {
          return new JsonValue(field.getValue(), this, field.getKey());
        }
      }
    }
    return new JsonValue(fields.get(name), this, name);
  }

  /** Whether what someone typed spells a name, as {@link #get} judges it. */
  public static boolean sameName(String name, String typed) {
    if (name.startsWith("_")) {
      return name.equals(typed);
    }
    int matched = 0;
    for (int k = 0; k < typed.length(); k++) {
      char c = typed.charAt(k);
      boolean separator = c == ' ' || (k > 0 && (c == '_' || c == '-'));
      if (matched < name.length()
          && Character.toLowerCase(c) == Character.toLowerCase(name.charAt(matched))) {
        matched++;
      } else if (!separator) {
        return false;
      }
    }
    return matched == name.length();
  }

  /** The names of this object's fields, as typed. */
  public List<String> names() {
    return fields().keySet().stream().map(String.class::cast).toList();
  }

  private Map<?, ?> fields() {
    if (value instanceof Map<?, ?> fields) {
      return fields;
    }
    throw isNot("an object, in {braces}");
  }

  /** The items of this array. */
  public List<JsonValue> items() {
    if (!(value instanceof List<?> list)) {
      throw isNot("an array, in [brackets]");
    }
    List<JsonValue> items = new ArrayList<>(list.size());
    for (Object item : list) {
      items.add(new JsonValue(item, this, items.size()));
    }
    return items;
  }

  public boolean isPresent() {
    return value != null;
  }

  public boolean isObject() {
    return value instanceof Map;
  }

  public boolean isArray() {
    return value instanceof List;
  }

  public boolean isText() {
    return value instanceof String;
  }

  /** Reads it, unless it is missing. */
  public <T> Optional<T> optional(Function<JsonValue, T> reader) {
    return isPresent() ? Optional.of(reader.apply(this)) : Optional.empty();
  }

  /** A string, trimmed; or a number, as text. */
  public String text() {
    if (value instanceof String || value instanceof Number) {
      return Text.trim(value.toString());
    }
    throw isNot("text");
  }

  /** Text that a program stored, with the white space around it; empty if it is missing. */
  @Internal
  public String verbatim() {
    return value instanceof String text ? text : "";
  }

  /** A finite number, in quotes or not. */
  public double number() {
    if (value instanceof String text) {
      return check(() -> Numbers.parse(text));
    }
    if (value instanceof Number number && Double.isFinite(number.doubleValue())) {
      return number.doubleValue();
    }
    throw isNot("a number");
  }

  public double number(double ifMissing) {
    return isPresent() ? number() : ifMissing;
  }

  /** A whole number within bounds. */
  public long integer(long least, long most) {
    double number = number();
    if (number != Math.rint(number) || number < least || number > most) {
      throw isNot("a whole number from " + least + " to " + most);
    }
    return value instanceof Long exact ? exact : (long) number;
  }

  /** Whether {@link #flag} would find true or false here. */
  @Internal
  public boolean isFlag() {
    return value != null && Text.trim(value.toString()).matches("(?i)true|false");
  }

  /** True or false, in quotes or not; false if it is missing. */
  public boolean flag() {
    String word = value == null ? "false" : Text.trim(value.toString());
    if (word.equalsIgnoreCase("true") || word.equalsIgnoreCase("false")) {
      return word.equalsIgnoreCase("true");
    }
    throw isNot("true or false");
  }

  /** A time in any form that {@link Timestamps} reads. */
  public Instant time() {
    if (value instanceof String text) {
      return check(() -> Timestamps.parse(text));
    }
    if (value instanceof Number count) {
      return check(() -> Timestamps.ofEpoch(count.doubleValue()));
    }
    throw isNot("a time");
  }

  /** A time that a person may have typed. Text is read by {@link Timestamps#parseTyped}. */
  @Internal
  public Instant typedTime() {
    return value instanceof String text ? check(() -> Timestamps.parseTyped(text)) : time();
  }

  /** A number, or text in any form that {@link Degrees} reads. */
  public double latitude() {
    return value instanceof String text ? check(() -> Degrees.latitude(text)) : number();
  }

  public double longitude() {
    return value instanceof String text ? check(() -> Degrees.longitude(text)) : number();
  }

  /**
   * Builds a value, and blames this place if its constructor objects. Read the parts first: a
   * refusal from within would be named twice.
   */
  public <T> T check(Supplier<T> constructor) {
    try {
      return constructor.get();
    } catch (IllegalArgumentException e) {
      throw new BadInputException((parent == null ? "" : path() + ": ") + e.getMessage(), e);
    }
  }

  /** A refusal of this place; {@code complaint} continues a sentence that begins with its name. */
  public BadInputException refusal(String complaint) {
    return new BadInputException((parent == null ? "the document" : path()) + " " + complaint);
  }

  /** A refusal that says what is here, and what should have been. */
  public BadInputException isNot(String wanted) {
    return refusal("is " + description() + "; it must be " + wanted);
  }

  private String description() {
    if (value == null) {
      return "missing";
    }
    if (value instanceof String text) {
      return Text.quote(text);
    }
    return isObject() ? "an object" : isArray() ? "an array" : value.toString();
  }

  /** The way here from the top of the document, such as {@code goals[2].lat}. */
  public String path() {
    if (parent == null) {
      return "";
    }
    String above = parent.path();
    if (key instanceof String name) {
      return (above.isEmpty() ? "" : above + ".") + Text.printable(name, 40);
    }
    return above + "[" + key + "]";
  }
}
