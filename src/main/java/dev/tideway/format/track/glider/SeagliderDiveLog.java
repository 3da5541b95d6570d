package dev.tideway.format.track.glider;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.TextFile;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * Reads the log of one Seaglider dive, {@code pGGGDDDD.log}, whose lines are like {@code $ID,5}.
 */
public final class SeagliderDiveLog {
  private static final Set<String> TAGS =
      Set.of("$ID", "$DIVE", "$GPS1", "$GPS2", "$GPS", "$CURRENT", "$NAV_MODE", "$HEADING");

  /** What follows each tag, where it first stands. */
  private final Map<String, String> values = new HashMap<>();

  private final List<String> notes = new ArrayList<>();

  private SeagliderDiveLog() {}

  /**
   * Reads a whole log. One that is still being written has no end fix yet.
   *
   * @throws BadInputException if it does not name one glider and one dive
   */
  public static SeagliderDive read(Path file) throws IOException {

    SeagliderDiveLog log = new SeagliderDiveLog();
    new TextFile(file).forEachLine((line, number) -> log.accept(line));
    return log.dive();
  }

  static boolean recognises(TextFile text) {
    return Stream.of("$ID,", "$DIVE,")
        .allMatch(
            tag -> text.headLines().stream().anyMatch(line -> Text.trim(line).startsWith(tag)));
  }

  private void accept(String line) {
    String[] parts = line.split(",", 2);
    if (parts.length == 2 && TAGS.contains(parts[0])) {
      String value = Text.trim(parts[1]);
      String first = values.putIfAbsent(parts[0], value);
      if (parts[0].equals("$DIVE") && first != null && !first.equals(value)) {
        throw new BadInputException(
            "the log holds more than one dive; keep each in a file of its own, in one folder");
      }
    }
  }

  private SeagliderDive dive() {
    if (!(number("$ID") >= 0 && number("$DIVE") >= 0)) {
      throw new BadInputException("a Seaglider's dive log has a number in $ID and in $DIVE");
    }
    return new SeagliderDive(
        SeagliderGps.name((int) number("$ID")),
        Stream.of("$GPS1", "$GPS2").flatMap(tag -> fix(tag).stream()).toList(),
        fix("$GPS").map(this::withCurrent).orElse(null),
        SeagliderDive.navMode(number("$NAV_MODE")),
        SeagliderDive.heading(number("$HEADING")),
        notes);
  }

  private Optional<Fix> fix(String tag) {
    if (!values.containsKey(tag)) {
      notes.add("a dive log has no " + tag);
      return Optional.empty();
    }
    try {
      return Optional.of(SeagliderGps.parse(tag + "," + values.get(tag)));
    } catch (BadInputException e) {
      notes.add("a dive log's " + tag + " is left out: it is garbled, undated or holds no fix");
      return Optional.empty();
    }
  }

  /** {@code $CURRENT} is a speed in m/s, the direction towards which it sets, and 1 if valid. */
  private Fix withCurrent(Fix end) {
    if (!values.containsKey("$CURRENT")) {
      notes.add("a dive log has no $CURRENT; the dive's NetCDF file may have the current");
      return end;
    }
    double[] parts =
        Stream.of(values.get("$CURRENT").split(",", -1))
            .mapToDouble(SeagliderDiveLog::parse)
            .toArray();
    if (parts.length < 3 || !(parts[0] >= 0 && Math.abs(parts[1]) <= 360 && parts[2] == 1)) {
      notes.add("a dive log's $CURRENT is left out: it is garbled or not marked valid");
      return end;
    }
    notes.add("a dive log's current is $CURRENT, the glider's own estimate");
    return new Fix(end.time(), end.position(), Velocity.onHeading(parts[1], parts[0]), null);
  }

  private double number(String tag) {
    return parse(values.getOrDefault(tag, ""));
  }

  private static double parse(String text) {
    return Numbers.tryParse(text).orElse(Double.NaN);
  }
}
