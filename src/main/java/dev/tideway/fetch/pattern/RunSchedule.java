package dev.tideway.fetch.pattern;

import dev.tideway.fetch.http.FetchException;
import dev.tideway.fetch.http.FetchException.Kind;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * When a centre publishes, and so which of a pattern's addresses to take.
 *
 * @param runHours the hours of the day, in UTC, at which runs start; empty to try them all
 * @param stepHours the hours after a run's start that each have a file; empty if a run is one file
 */
public record RunSchedule(AddressPattern pattern, List<Integer> runHours, List<Integer> stepHours) {
  private static final Duration LOOK_BACK = Duration.ofDays(3);
  private static final int MAX_FILES = 2000;
  private static final Pattern HOURS =
      Pattern.compile("(\\d{1,4})(?:-(\\d{1,4})(?:/([1-9]\\d?))?)?");

  public RunSchedule {
    if (pattern.hasStep() == stepHours.isEmpty()) {
      throw new BadInputException(
          pattern.hasStep()
              ? "the address has {step}, so say which steps there are, as in 0-120/3"
              : "steps are given, but the address has no {step}");
    }
    if (runHours.stream().anyMatch(hour -> hour > 23)) {
      throw new BadInputException("a run starts at an hour from 0 to 23");
    }
  }

  /** Reads a list such as {@code 0-120/3, 126-240/6}: hours, and ranges with their strides. */
  public static List<Integer> hours(String text) {
    NavigableSet<Integer> hours = new TreeSet<>();
    for (String item : text.replaceAll("\\s*([-/\u2013])\\s*", "$1").strip().split("[,\\s]+", -1)) {
      Matcher range = HOURS.matcher(item.replace('\u2013', '-'));
      int first = range.matches() ? Integer.parseInt(range.group(1)) : -1;
      int last = first < 0 || range.group(2) == null ? first : Integer.parseInt(range.group(2));
      if (first < 0 || last < first) {
        throw new BadInputException(Text.quote(text) + " is not hours such as 0,12 or 0-120/3");
      }
      int stride = range.group(3) == null ? 1 : Integer.parseInt(range.group(3));
      IntStream.iterate(first, hour -> hour <= last, hour -> hour + stride).forEach(hours::add);
    }
    return List.copyOf(hours);
  }

  /**
   * The addresses that hold an extent, in the order of their times.
   *
   * @param exists asks the server whether it has an address
   */
  public List<URI> find(Extent extent, Instant now, Predicate<URI> exists) {
    if (!pattern.hasDate()) {
      return pattern.hasStep()
          ? stepHours.stream().map(step -> pattern.at(now, step)).toList()
          : List.of(pattern.example());
    }
    Instant start = extent.start(now);
    boolean isPresent = extent.from() == null && extent.end(start).isAfter(now);
    Instant latest = isPresent || start.isAfter(now) ? now : start;
    Map<URI, Boolean> asked = new HashMap<>();
    Predicate<URI> once = address -> asked.computeIfAbsent(address, exists::test);
    List<URI> found =
        pattern.hasStep()
            ? stepsOfNewestRun(extent, now, latest, once)
            : datedFiles(latest, extent.end(start), now, once);
    if (found.isEmpty()) {
      throw new FetchException(
          Kind.ABSENT,
          "%s: no %s was found from %s to %s"
              .formatted(
                  pattern.shown(),
                  pattern.hasStep() ? "run with all the steps that are wanted" : "file",
                  latest.minus(LOOK_BACK).truncatedTo(ChronoUnit.HOURS),
                  latest.truncatedTo(ChronoUnit.HOURS)));
    }
    return found;
  }

  /** A run is written step by step, so it is there once the last step that is wanted is. */
  private List<URI> stepsOfNewestRun(
      Extent extent, Instant now, Instant latest, Predicate<URI> exists) {
    for (Instant run : runs(latest.minus(LOOK_BACK), latest).descendingSet()) {
      NavigableMap<Instant, URI> steps = new TreeMap<>();
      stepHours.forEach(step -> steps.put(run.plus(Duration.ofHours(step)), pattern.at(run, step)));
      List<URI> wanted = List.copyOf(extent.stepsAmong(steps, now).values());
      if (exists.test(wanted.get(wanted.size() - 1))) {
        return wanted;
      }
    }
    return List.of();
  }

  /** The newest file that is dated by the start, and those after it, which replace it in turn. */
  private List<URI> datedFiles(Instant start, Instant end, Instant now, Predicate<URI> exists) {
    Set<URI> found = new LinkedHashSet<>();
    runs(start.minus(LOOK_BACK), start).descendingSet().stream()
        .map(run -> pattern.at(run, 0))
        .filter(exists)
        .findFirst()
        .ifPresent(found::add);
    for (Instant run : runs(start, end)) {
      if (exists.test(pattern.at(run, 0))) {
        found.add(pattern.at(run, 0));
      } else if (run.isAfter(now)) {
        break;
      }
    }
    return List.copyOf(found);
  }

  private NavigableSet<Instant> runs(Instant first, Instant last) {
    NavigableSet<Instant> runs = new TreeSet<>();
    for (Instant hour = first.truncatedTo(ChronoUnit.HOURS);
        !hour.isAfter(last);
        hour = hour.plus(Duration.ofHours(1))) {
      int ofDay = hour.atZone(ZoneOffset.UTC).getHour();
      boolean isRun =
          runHours.isEmpty() ? pattern.hasHour() || ofDay == 0 : runHours.contains(ofDay);
      if (isRun && !hour.isBefore(first) && runs.add(hour) && runs.size() > MAX_FILES) {
        throw new BadInputException(
            "the times asked for span more than %,d files".formatted(MAX_FILES));
      }
    }
    return runs;
  }
}
