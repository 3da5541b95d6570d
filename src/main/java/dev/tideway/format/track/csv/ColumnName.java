package dev.tideway.format.track.csv;

import dev.tideway.format.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The name of a column, taken apart.
 *
 * @param typed as the file has it
 * @param words in lower case, without the unit
 * @param unit what stood in brackets, or in a row of units; empty if nothing did
 */
public record ColumnName(String typed, List<String> words, String unit) {
  private static final int MAX_CHARS = 200;
  private static final Pattern BRACKETS = Pattern.compile("[(\\[]([^()\\[\\]]*)[)\\]]");
  private static final Pattern WORD = Pattern.compile("\\p{L}+|\\p{N}+");
  private static final Pattern HUMP = Pattern.compile("(?<=\\p{Ll})(?=\\p{Lu})");

  /** What people write where they have no unit to give. */
  private static final Pattern NO_UNIT =
      Pattern.compile("(?i)[\\p{Pd}−_.?/ ]*|n/?a|none|null|unknown");

  public ColumnName {
    unit = NO_UNIT.matcher(unit).matches() ? "" : unit;
  }

  public static ColumnName of(String text) {
    String typed = Text.printable(Text.composed(Text.trim(text)), MAX_CHARS);
    Matcher brackets = BRACKETS.matcher(typed);
    String unit = brackets.find() ? Text.trim(brackets.group(1)) : "";
    String name = HUMP.matcher(brackets.replaceAll(" ")).replaceAll(" ").toLowerCase(Locale.ROOT);
    return new ColumnName(
        typed, WORD.matcher(name).results().map(word -> word.group()).toList(), unit);
  }

  /** The name with neither case nor punctuation: {@code Date_UTC} is {@code dateutc}. */
  String key() {
    return String.join("", words);
  }

  ColumnName withUnit(String text) {
    String bare = Text.printable(Text.trim(text), MAX_CHARS).replaceAll("^[(\\[]|[)\\]]$", "");
    return unit.isEmpty() ? new ColumnName(typed, words, bare) : this;
  }

  String quoted() {
    return Text.quote(typed);
  }
}
