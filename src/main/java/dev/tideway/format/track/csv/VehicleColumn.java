package dev.tideway.format.track.csv;

import dev.tideway.format.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * The column that tells vehicles apart.
 *
 * @param fallback the vehicle of a row that leaves it blank; empty if that could be any of several
 */
public record VehicleColumn(int index, ColumnName heading, String fallback) {
  private static final String SUFFIX = "(?:id|name|code|number|no|nr|num|serial|identifier)";

  /** Names that can mean nothing else, the most telling first. */
  private static final List<Pattern> CERTAIN =
      List.of(
          Pattern.compile("vehicle" + SUFFIX + "?"),
          Pattern.compile(
              "(?:trajectory|glider|drifter|buoy|float|vessel|ship|boat|drone|saildrone|auv|usv)"
                  + SUFFIX
                  + "?|mmsi"),
          Pattern.compile("(?:platform|device|tracker|asset|unit|track)" + SUFFIX + "{1,2}"),
          Pattern.compile("wmo(?:platform)?" + SUFFIX + "?|imei|esn|ptt|callsign|tid"),
          Pattern.compile("platform|device|deployment" + SUFFIX + "?"));

  /** Names of what is tracked, unless they label single rows or something else does better. */
  private static final Pattern LIKELY =
      Pattern.compile(
          "instrument|tag|tracker|transmitter|beacon|logger|animal|individual|aircraft|uav|asv|robot"
              + "|individuallocalidentifier");

  /** A name that ends so may as well number the rows, so its values decide. */
  private static final Pattern POSSIBLE = Pattern.compile(SUFFIX);

  /** What is numbered along one vehicle's track. */
  private static final Set<String> PARTS =
      Set.of(
          "profile",
          "dive",
          "cast",
          "cycle",
          "segment",
          "seg",
          "leg",
          "lap",
          "station",
          "sample",
          "row",
          "record",
          "point",
          "waypoint",
          "wpt",
          "fix",
          "message",
          "msg",
          "event",
          "sat",
          "sats",
          "satellite",
          "satellites",
          "sensor",
          "status",
          "error",
          "quality",
          "qc",
          "file",
          "phase",
          "mode",
          "state",
          "day",
          "week",
          "battery",
          "mission",
          "source",
          "type");

  private static final Set<String> BLANKS = Set.of("", "nan", "na", "n/a", "null", "none");

  /** Chooses among columns, given the values of each in a file's first rows. */
  public static Optional<VehicleColumn> choose(
      List<ColumnName> headings, IntFunction<List<String>> sample) {
    for (Pattern name : CERTAIN) {
      for (int k = 0; k < headings.size(); k++) {
        if (name.matcher(headings.get(k).key()).matches() && !names(sample.apply(k)).isEmpty()) {
          return Optional.of(at(k, headings.get(k), sample.apply(k)));
        }
      }
    }
    for (int k = 0; k < headings.size(); k++) {
      List<String> words = headings.get(k).words();
      if (!words.isEmpty()
          && POSSIBLE.matcher(words.get(words.size() - 1)).matches()
          && words.stream().noneMatch(PARTS::contains)
          && namesFew(sample.apply(k))) {
        return Optional.of(at(k, headings.get(k), sample.apply(k)));
      }
    }
    return IntStream.range(0, headings.size())
        .filter(k -> LIKELY.matcher(headings.get(k).key()).matches() && namesFew(sample.apply(k)))
        .mapToObj(k -> at(k, headings.get(k), sample.apply(k)))
        .findFirst();
  }

  /** Whether most rows have a name, and most names have several rows. */
  static boolean namesFew(List<String> values) {
    long named = values.stream().filter(value -> !isBlank(value)).count();
    return 2 * named > values.size() && 3L * names(values).size() <= 2 * named;
  }

  private static VehicleColumn at(int index, ColumnName heading, List<String> values) {
    List<String> names = names(values);
    return new VehicleColumn(index, heading, names.size() == 1 ? names.get(0) : "");
  }

  private static List<String> names(List<String> values) {
    return values.stream().filter(value -> !isBlank(value)).map(Text::composed).distinct().toList();
  }

  private static boolean isBlank(String value) {
    return BLANKS.contains(value.toLowerCase(Locale.ROOT));
  }

  /** The vehicle of a row with this value; empty if it cannot be told. */
  public String vehicle(String value) {
    return isBlank(value) ? fallback : value;
  }

  public String note() {
    return "vehicles are told apart by " + heading.quoted();
  }
}
