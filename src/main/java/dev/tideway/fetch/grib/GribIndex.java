package dev.tideway.fetch.grib;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fetch.http.ByteRange;
import dev.tideway.fetch.http.FetchException;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.Text;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Where each field of a GRIB file lies. NOAA's index has a line such as {@code
 * 588:4130:d=2024030100:UGRD:10 m above ground:anl:} for each, and ECMWF's a JSON object.
 *
 * @param fields in the order of the file
 */
record GribIndex(List<GribIndex.Field> fields) {
  private static final Pattern LINE =
      Pattern.compile("\\d+(?:\\.\\d+)?:(\\d{1,18}):(d=\\d+):([^:]*:[^:]*:.*)");

  private static final List<String> WIND =
      List.of("UGRD:10 m above ground", "VGRD:10 m above ground", "10u", "10v");
  private static final List<String> CURRENT = List.of("UOGRD", "VOGRD");

  /** A field's description is its name, its level and the rest, each followed by a colon. */
  record Field(String description, String issued, ByteRange range) {
    boolean is(String wanted) {
      return description.regionMatches(true, 0, wanted + ":", 0, wanted.length() + 1);
    }
  }

  static boolean startsAsIndex(String start) {
    return LINE.matcher(start).lookingAt() || start.matches("(?s)\\{.*\"(_offset|param)\".*");
  }

  static GribIndex parse(byte[] content) {
    String text = new String(content, UTF_8);
    List<String> lines = text.lines().filter(line -> !line.isBlank()).toList();
    if (lines.isEmpty()) {
      throw FetchException.badReply("the index is empty");
    }
    return new GribIndex(text.startsWith("{") ? ofEcmwf(lines) : ofNoaa(lines));
  }

  private static List<Field> ofEcmwf(List<String> lines) {
    List<Field> fields = new ArrayList<>();
    try {
      for (String line : lines) {
        JsonValue field = Json.read(line);
        Function<String, String> text =
            name -> field.get(name).optional(JsonValue::text).orElse("");
        fields.add(
            new Field(
                text.apply("param") + ":" + text.apply("levelist") + ":",
                text.apply("date") + text.apply("time"),
                new ByteRange(
                    field.get("_offset").integer(0, Long.MAX_VALUE / 2),
                    field.get("_length").integer(1, Integer.MAX_VALUE))));
      }
    } catch (BadInputException e) {
      throw FetchException.badReply("the index is damaged: " + e.getMessage());
    }
    return fields;
  }

  /** A message ends where the next begins. Fields that share a message share its offset. */
  private static List<Field> ofNoaa(List<String> lines) {
    List<Matcher> matched = lines.stream().map(line -> LINE.matcher(line.strip())).toList();
    if (!matched.stream().allMatch(Matcher::matches)) {
      throw FetchException.badReply("the index is damaged or cut off");
    }
    NavigableSet<Long> offsets = new TreeSet<>();
    matched.forEach(line -> offsets.add(Long.parseLong(line.group(1))));
    List<Field> fields = new ArrayList<>();
    for (Matcher line : matched) {
      long offset = Long.parseLong(line.group(1));
      Long next = offsets.higher(offset);
      ByteRange range = new ByteRange(offset, next == null ? ByteRange.TO_END : next - offset);
      fields.add(new Field(line.group(3), line.group(2), range));
    }
    return fields;
  }

  /**
   * The messages that hold the named fields or, if none is named, the current or the wind at 10 m.
   *
   * @param medium which of those two, if the file has both; null for the current
   */
  List<ByteRange> rangesOf(List<String> named, @Nullable Medium medium) {
    List<String> usual = medium == Medium.AIR || matching(CURRENT).isEmpty() ? WIND : CURRENT;
    List<ByteRange> ranges = matching(named.isEmpty() ? usual : named);
    if (ranges.isEmpty() || named.stream().anyMatch(name -> matching(List.of(name)).isEmpty())) {
      String some =
          fields.stream()
              .map(field -> field.description.replaceFirst("^([^:]*(:[^:]+)?).*", "$1"))
              .sorted(Comparator.comparing(name -> !name.matches("(?i)\\d*[uv].*")))
              .distinct()
              .limit(8)
              .collect(Collectors.joining(", "));
      throw new BadInputException(
          "its index lacks %s; name the fields to take, of such as %s"
              .formatted(
                  named.isEmpty() ? "a current and a wind at 10 m" : "one of " + named,
                  Text.printable(some, 300)));
    }
    return ranges;
  }

  private List<ByteRange> matching(List<String> names) {
    return fields.stream()
        .filter(field -> names.stream().anyMatch(field::is))
        .map(Field::range)
        .distinct()
        .toList();
  }
}
