package dev.tideway.format.forecast.cf;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.netcdf.TimeUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Text;
import dev.tideway.format.text.Timestamps;
import dev.tideway.geo.Times;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.function.Predicate;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The times of a NetCDF variable in rising order, and for each the indexes at which its values are.
 *
 * @param dimensions those that time runs along: one as a rule, none for a single step, and two for
 *     an archive of runs and their lead times
 */
record TimeAxis(NavigableMap<Instant, Map<String, Integer>> steps, List<String> dimensions) {
  private static final String DIGITS_AS_DATE = "day as %y%m%d.%f";
  private static final List<String> GLOBAL_TIMES =
      List.of("time_coverage_start", "valid_time", "field_date");

  /**
   * Finds a component's times.
   *
   * @param horizontal the dimensions that time cannot run along
   * @param assume is told of each assumption
   */
  static TimeAxis of(Component component, Set<String> horizontal, Consumer<String> assume) {
    return of(component, horizontal, assume, FlowBuilder::requireSteps);
  }

  /** The same under another limit, which throws if it is given too many steps. */
  static TimeAxis of(
      Component component, Set<String> horizontal, Consumer<String> assume, LongConsumer limit) {
    Variable variable = component.variable();
    List<Variable> fitting =
        component.file().variables().stream()
            .filter(
                other ->
                    axesOf(other).stream()
                        .allMatch(
                            d ->
                                other.length(d) == 1
                                    || (variable.dimensions().contains(d)
                                        && !horizontal.contains(d))))
            .filter(other -> axesOf(other).size() <= 2)
            .toList();
    Optional<Variable> best =
        fitting.stream()
            .filter(other -> isTime(other, variable))
            .min(
                Comparator.comparing((Variable other) -> -steps(other))
                    .thenComparing(TimeAxis::isReference)
                    .thenComparing(other -> other.isText() || TimeUnits.of(other).isEmpty())
                    .thenComparing(other -> !other.name().matches("valid_time|time_centered"))
                    .thenComparing(other -> !variable.dimensions().contains(other.name()))
                    .thenComparing(
                        other -> !other.attributes().word("standard_name").equals("time")));
    if (best.isEmpty()) {
      return fromAttributes(component, fitting, assume);
    }
    limit.accept(steps(best.get()));
    Variable time = exact(best.get(), fitting, variable);

    Optional<Variable> lead = fitting.stream().filter(TimeAxis::isLead).findFirst();
    boolean addsLead =
        lead.isPresent()
            && (isReference(time)
                || (steps(lead.get()) > 1
                    && Collections.disjoint(axesOf(time), axesOf(lead.get()))));
    return inOrder(variable, time, addsLead ? lead.orElseThrow() : null, assume, limit);
  }

  /** FVCOM's days as a float are minutes off; it gives the same times exactly as text. */
  private static Variable exact(Variable time, List<Variable> fitting, Variable variable) {
    if (!time.isSinglePrecision() || isReference(time) || TimeUnits.of(time).isEmpty()) {
      return time;
    }
    return fitting.stream()
        .filter(
            text ->
                text.isText()
                    && isTime(text, variable)
                    && axesOf(text).equals(axesOf(time))
                    && agree(time, text))
        .findFirst()
        .orElse(time);
  }

  private static boolean agree(Variable rough, Variable text) {
    TimeUnits units = TimeUnits.of(rough).orElseThrow();
    double[] values = rough.coordinates();
    try {
      double[] timesS = epochSeconds(text);
      return timesS.length == values.length
          && IntStream.range(0, values.length)
              .allMatch(
                  k ->
                      Math.abs(units.epochS(values[k]) - timesS[k])
                          <= 1 + Math.ulp((float) values[k]) * units.unitS());
    } catch (BadInputException notTimes) {
      return false;
    }
  }

  private static TimeAxis inOrder(
      Variable variable,
      Variable time,
      @Nullable Variable lead,
      Consumer<String> assume,
      LongConsumer limit) {
    Map<String, Integer> lengths = new LinkedHashMap<>();
    Stream.concat(Stream.of(time), Stream.ofNullable(lead))
        .forEach(v -> axesOf(v).forEach(d -> lengths.merge(d, v.length(d), Math::min)));
    lengths.keySet().retainAll(variable.dimensions());
    // Along a growing dimension, a file may have more times than values, or fewer.
    lengths.replaceAll((dimension, length) -> Math.min(length, variable.length(dimension)));
    long count =
        lengths.values().stream()
            .mapToLong(length -> length)
            .reduce(1, (a, b) -> Math.min(Integer.MAX_VALUE, a * b));
    limit.accept(count);
    double[] timesS = epochSeconds(time);
    double[] leadsS =
        lead == null
            ? new double[] {0}
            : Arrays.stream(lead.coordinates()).map(value -> value * leadUnitS(lead)).toArray();
    NavigableMap<Instant, Map<String, Integer>> steps = new TreeMap<>();
    for (int step = 0; step < count; step++) {
      Map<String, Integer> at = new HashMap<>();
      int stride = (int) count;
      for (Map.Entry<String, Integer> dimension : lengths.entrySet()) {
        stride /= dimension.getValue();
        at.put(dimension.getKey(), step / stride % dimension.getValue());
      }
      double timeS = timesS[flatIndex(time, at)] + leadsS[lead == null ? 0 : flatIndex(lead, at)];
      if (!(Math.abs(timeS) < 1e12)) {
        assume.accept("steps without a time are left out");
      } else if (steps.put(Instant.ofEpochSecond(Math.round(timeS)), Map.copyOf(at)) != null) {
        assume.accept("some times come twice; the later step of each is used");
      }
    }
    if (steps.isEmpty()) {
      throw new BadInputException("it holds no steps: " + time.name() + " has no values");
    }
    if (steps.size() == 1 && count > 2 && Arrays.stream(timesS).allMatch(Double::isFinite)) {
      throw new BadInputException(
          "all %d of its steps have the time %s".formatted(count, steps.firstKey()));
    }
    return new TimeAxis(steps, List.copyOf(lengths.keySet()));
  }

  private static int flatIndex(Variable variable, Map<String, Integer> at) {
    return axesOf(variable).stream()
        .reduce(0, (index, d) -> index * variable.length(d) + at.getOrDefault(d, 0), Integer::sum);
  }

  private static double[] epochSeconds(Variable time) {
    if (time.size() == 0) {
      throw new BadInputException("it holds no steps: " + time.name() + " has no values");
    }
    if (time.isText()) {
      double[] timesS =
          time.strings().stream()
              .mapToDouble(text -> Times.seconds(Timestamps.parse(text.replace('_', 'T'))))
              .toArray();
      return Arrays.copyOf(timesS, (int) steps(time));
    }
    DoubleStream values = Arrays.stream(time.coordinates());
    Optional<TimeUnits> units = TimeUnits.of(time);
    if (units.isEmpty()) {
      return values.map(TimeAxis::digitsAsDate).toArray();
    }
    return values
        .map(
            value -> {
              // A float holds a time only roughly, and the whole minute is what was meant.
              double timeS = units.get().epochS(value);
              double roundingS =
                  time.isSinglePrecision() ? Math.ulp((float) value) * units.get().unitS() / 2 : 0;
              return DoubleStream.of(3600, 60)
                  .map(unitS -> unitS * Math.rint(timeS / unitS))
                  .filter(round -> Math.abs(round - timeS) <= roundingS)
                  .findFirst()
                  .orElse(timeS);
            })
        .toArray();
  }

  private static double digitsAsDate(double value) {
    int digits = (int) value;
    try {
      return 86_400
          * (LocalDate.of(digits / 10_000, digits / 100 % 100, digits % 100).toEpochDay()
              + value
              - digits);
    } catch (DateTimeException e) {
      throw new BadInputException("the time " + value + " is no date", e);
    }
  }

  private static TimeAxis fromAttributes(
      Component component, List<Variable> fitting, Consumer<String> assume) {
    for (Variable other : fitting) {
      if (other.name().toLowerCase(Locale.ROOT).contains("time") && !isLead(other)) {
        throw new BadInputException(
            "%s has the units %s; times need units such as \"hours since 2024-01-01 00:00\""
                .formatted(other.name(), Text.quote(other.attributes().text("units"))));
      }
    }
    for (String name : GLOBAL_TIMES) {
      String text = component.file().attributes().text(name);
      if (!text.isEmpty()) {
        assume.accept("it has no variable of time, so its attribute " + name + " is used");
        return new TimeAxis(new TreeMap<>(Map.of(Timestamps.parse(text), Map.of())), List.of());
      }
    }
    throw new BadInputException(
        "no time was found for %s: no variable has units such as \"hours since 2024-01-01 00:00\""
            .formatted(component.variable()));
  }

  /** A variable's dimensions, less the one along which the characters of a text run. */
  private static List<String> axesOf(Variable variable) {
    List<String> all = variable.dimensions();
    return variable.isCharacters() && !all.isEmpty() ? all.subList(0, all.size() - 1) : all;
  }

  private static long steps(Variable variable) {
    return axesOf(variable).stream().mapToLong(variable::length).reduce(1, (a, b) -> a * b);
  }

  private static boolean isTime(Variable other, Variable variable) {
    String name = other.name().toLowerCase(Locale.ROOT);
    if (other.isText()) {
      return name.matches("(valid_|date_?)?times?");
    }
    boolean isOwn =
        axesOf(other).stream().anyMatch(variable.dimensions()::contains)
            && axesOf(other).stream()
                .allMatch(d -> variable.dimensions().contains(d) || other.length(d) == 1);
    boolean named =
        name.matches(".*(time|date).*")
            || other.attributes().word("standard_name").endsWith("time");
    return (isOwn || named)
        && (TimeUnits.of(other).isPresent()
            || other.attributes().word("units").equals(DIGITS_AS_DATE));
  }

  private static boolean isReference(Variable time) {
    return time.attributes().word("standard_name").equals("forecast_reference_time")
        || time.name().matches("(?i)ref_?time.*|.*reference_time|.*_run");
  }

  private static boolean isLead(Variable other) {
    return !other.isText()
        && (other.attributes().word("standard_name").equals("forecast_period")
            || other.name().matches("step|forecast_period|lead_?time"))
        && leadUnitS(other) > 0
        && other.size() > 0;
  }

  private static double leadUnitS(Variable lead) {
    return TimeUnits.durationS(lead.attributes().text("units")).orElse(0);
  }

  /** The steps whose indexes a test accepts. */
  TimeAxis only(Predicate<Map<String, Integer>> isWanted) {
    NavigableMap<Instant, Map<String, Integer>> kept = new TreeMap<>(steps);
    kept.values().removeIf(isWanted.negate());
    if (kept.isEmpty()) {
      throw new BadInputException("its grid has a place at which it has no time");
    }
    return new TimeAxis(kept, dimensions);
  }

  /** The indexes of some of its times. */
  List<Map<String, Integer>> at(List<Instant> times) {
    return times.stream().map(time -> Objects.requireNonNull(steps.get(time))).toList();
  }

  List<Instant> times() {
    return List.copyOf(steps.keySet());
  }
}
