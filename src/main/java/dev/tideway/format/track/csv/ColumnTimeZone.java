package dev.tideway.format.track.csv;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** The time zone that the headings of a CSV file's time columns name, if they name one. */
final class ColumnTimeZone {
  private static final Pattern UTC = Pattern.compile("(?i)UTC|GMT");

  /** After UTC or GMT, hours with minutes or a fraction. Alone, only the full form of ISO 8601. */
  private static final Pattern OFFSET =
      Pattern.compile(
          "(?i)(?:UTC|GMT|(?<![\\w-])(?=[+-]\\d\\d:?\\d\\d))[ _]*(?<sign>[+-]) *(?<hours>\\d\\d?)"
              + "(?::?(?<minutes>[0-5]\\d)|[.,](?<fraction>\\d\\d?))?(?!\\d)");

  private static final Pattern LOCAL =
      Pattern.compile(
          "(?i)(?<![a-z])(?:lo[ck]ale?|lt|(?:[ecmpahnbijk]|ak|ae|ac|aw|nz|sa)[sd]t|[cewm]es?[tz]"
              + "|msk|hkt|sgt|brt|wib"
              + "|(?:africa|america|asia|atlantic|australia|europe|pacific|us)/\\w+)(?![a-z])");

  private final String names;
  private final boolean isStated;
  private final boolean isLocal;
  private final long offsetS;

  ColumnTimeZone(List<ColumnName> headings, String names) {
    this.names = names;
    String label =
        headings.stream()
            .map(h -> String.join(" ", h.typed(), h.unit(), String.join(" ", h.words())))
            .collect(Collectors.joining(" "))
            .replace('\u2212', '-')
            .replace('\u2013', '-');
    Matcher offset = OFFSET.matcher(label);
    boolean hasOffset = offset.find();
    offsetS = hasOffset ? seconds(offset) : 0;
    isStated = hasOffset || UTC.matcher(label).find();
    isLocal = !hasOffset && LOCAL.matcher(label).find();
  }

  private static long seconds(Matcher offset) {
    String minutes = offset.group("minutes");
    String fraction = offset.group("fraction");
    double hours =
        Double.parseDouble(offset.group("hours") + (fraction == null ? "" : "." + fraction));
    long seconds =
        Math.round(3600 * hours) + (minutes == null ? 0 : 60L * Integer.parseInt(minutes));
    if (seconds > ZoneOffset.MAX.getTotalSeconds()) {
      throw new BadInputException(Text.quote(offset.group()) + " is not the offset of a time zone");
    }
    return offset.group("sign").equals("-") ? -seconds : seconds;
  }

  /** Whether they say UTC, or an offset from it. */
  boolean isStated() {
    return isStated;
  }

  /** The instant of a clock's reading, which was read as if it were UTC. */
  Instant place(Instant reading) {
    if (isLocal) {
      throw new BadInputException(
          "the times under %s are local; name their offset, as in \"time (UTC+2)\""
              .formatted(names));
    }
    return reading.minusSeconds(offsetS);
  }
}
