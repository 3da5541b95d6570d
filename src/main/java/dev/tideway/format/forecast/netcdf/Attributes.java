package dev.tideway.format.forecast.netcdf;

import dev.tideway.Internal;
import dev.tideway.format.text.Numbers;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;

/** The attributes of a file or a variable. Names match in any case. */
public final class Attributes {
  private final Map<String, String> texts = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Map<String, double[]> numbers = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
  private final Set<String> integers = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);

  @Internal
  public Attributes() {}

  @Internal
  public void put(String name, String text) {
    texts.put(name, text.replace('\0', ' ').strip());
  }

  @Internal
  public void put(String name, double[] values, boolean areIntegers) {
    numbers.put(name, values);
    if (areIntegers) {
      integers.add(name);
    }
  }

  /** An attribute's text, trimmed; empty if it is absent or a number. */
  public String text(String name) {
    return texts.getOrDefault(name, "");
  }

  /** An attribute's text in lower case, as conventions are compared. */
  public String word(String name) {
    return text(name).toLowerCase(Locale.ROOT);
  }

  /** An attribute's numbers, also where they were written as text; none if it is absent. */
  public double[] numbers(String name) {
    double[] values = numbers.get(name);
    if (values != null) {
      return values.clone();
    }
    return Arrays.stream(text(name).split("[,\\s]+", 16))
        .flatMapToDouble(word -> Numbers.tryParse(word.replaceFirst("[fF]$", "")).stream())
        .toArray();
  }

  public OptionalDouble number(String name) {
    return Arrays.stream(numbers(name)).findFirst();
  }

  @Internal
  public Set<String> names() {
    Set<String> names = new TreeSet<>(String.CASE_INSENSITIVE_ORDER);
    names.addAll(texts.keySet());
    names.addAll(numbers.keySet());
    return names;
  }

  /** A copy with some texts changed. An empty one removes its attribute. */
  @Internal
  public Attributes with(Map<String, String> changes) {
    Attributes copy = new Attributes();
    copy.texts.putAll(texts);
    copy.numbers.putAll(numbers);
    copy.integers.addAll(integers);
    changes.keySet().forEach(copy.numbers::remove);
    changes.forEach(
        (name, text) -> copy.texts.compute(name, (n, old) -> text.isEmpty() ? null : text));
    return copy;
  }

  boolean isText(String name) {
    return !numbers.containsKey(name);
  }

  boolean isInteger(String name) {
    return integers.contains(name);
  }
}
