package dev.tideway.format.track;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.TimeUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Function;
import java.util.function.LongFunction;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A glider's NetCDF file, in the OceanGliders or the IOOS layout. Such a file has several sets of
 * time and position. If it has depth-averaged currents, the fixes are the set that was made for
 * them, or else the GPS fixes that end their dives; if not, they are the best set that holds
 * anything.
 */
final class GliderSource implements TrackSource {
  /** A Seaglider's file of a whole mission has the end of each dive, as in {@code end_time}. */
  private static final String END = "end";

  /** How the sets' names are marked, best first. */
  private static final List<String> MARKS = List.of("gps", END, "profile", "uv", "");

  private static final List<List<String>> CURRENTS =
      List.of(
          List.of("water_veloc_final_u", "water_veloc_final_v"),
          List.of("watercurrents_u", "watercurrents_v"),
          List.of("wcur_x", "wcur_y"),
          List.of("davg_curr_east", "davg_curr_north"),
          List.of("depth_avg_curr_east", "depth_avg_curr_north"),
          List.of("u", "v"));

  private static final Pattern LIKE_A_CURRENT =
      Pattern.compile(
          "(?i).*(?:curr.*_(?:east|u)|east.*curr.*|water_vx|eastward_sea_water_velocity)");

  /** One set of time, latitude and longitude, with the current's two parts if they go with it. */
  private record Series(String mark, List<Variable> variables) {
    Variable time() {
      return variables.get(0);
    }

    boolean hasCurrents() {
      return variables.size() > 3;
    }

    boolean isAligned() {
      return variables.stream().allMatch(v -> v.dimensions().equals(time().dimensions()));
    }

    /** Whether it has a time and a position for each current, and for nothing else. */
    boolean isOfDives() {
      return mark.equals("uv") || mark.equals(END);
    }

    Series with(List<Variable> currents) {
      return new Series(mark, Stream.concat(variables.stream(), currents.stream()).toList());
    }
  }

  private final NetCdf file;
  private final List<Series> sets;

  private GliderSource(NetCdf file, List<Series> sets) {
    this.file = file;
    this.sets = sets;
  }

  /** In a forecast, time and position are different axes; along a track they share theirs. */
  static Optional<TrackSource> of(NetCdf file) {
    List<Series> sets = new ArrayList<>();
    for (String mark : MARKS) {
      if (mark.equals(END) && file.variable("depth_avg_curr_east").isEmpty()) {
        continue;
      }
      // GPS fixes may lie among the measurements, and share their time.
      Optional<Variable> time =
          marked(file, mark, "time")
              .or(() -> mark.equals("gps") ? marked(file, "", "time") : Optional.empty());
      List<Variable> variables =
          Stream.of(
                  time,
                  marked(file, mark, "latitude", "lat"),
                  marked(file, mark, "longitude", "lon"))
              .flatMap(Optional::stream)
              .toList();
      if (variables.size() == 3 && new Series(mark, variables).isAligned()) {
        sets.add(new Series(mark, variables));
      }
    }
    boolean isTrack =
        file.attributes().word("featureType").contains("trajectory")
            || sets.stream().anyMatch(set -> set.time().dimensions().size() == 1);
    return isTrack ? Optional.of(new GliderSource(file, sets)) : Optional.empty();
  }

  private static Optional<Variable> marked(NetCdf file, String mark, String... names) {
    return Stream.of(names)
        .flatMap(n -> mark.isEmpty() ? Stream.of(n) : Stream.of(n + "_" + mark, mark + "_" + n))
        .flatMap(name -> file.variable(name).stream())
        .filter(variable -> !variable.isText())
        .findFirst();
  }

  @Override
  public String format() {
    return "glider NetCDF";
  }

  @Override
  public void read(RowSink rows) {
    Series series =
        Stream.concat(withCurrents(rows), sets.stream())
            .filter(set -> NetCdfCursor.anyComplete(file, set.variables()))
            .findFirst()
            .orElseThrow(
                () ->
                    new BadInputException(
                        "the NetCDF file has no time, latitude and longitude with values along the"
                            + " same dimensions; its variables are "
                            + Text.printable(names(file.variables()), 400)));
    Optional<Series> gps =
        sets.stream()
            .filter(set -> set.mark().equals("gps") && series.hasCurrents() && !series.isOfDives())
            .filter(
                set ->
                    set.time().shape().length == 1
                        && NetCdfCursor.anyComplete(file, set.variables()))
            .findFirst();
    DiveCurrents dives = gps.isPresent() ? diveCurrents(series, rows) : null;
    Series fixes = dives == null ? series : gps.orElseThrow();
    rows.note("the fixes are from " + names(fixes.variables().subList(0, 3)));
    if (series.hasCurrents()) {
      rows.note("the depth-averaged currents are from " + names(series.variables().subList(3, 5)));
    } else {
      noteCurrentsLeftOut(rows);
    }
    readFixes(fixes, dives, rows);
    if (dives != null && dives.left() > 0) {
      rows.note("currents that are left out, since no GPS fix ends their dives: " + dives.left());
    }
  }

  private void noteCurrentsLeftOut(RowSink rows) {
    List<Variable> currents =
        file.variables().stream()
            .filter(
                v ->
                    Stream.of(v.name(), v.attributes().word("standard_name"))
                        .anyMatch(LIKE_A_CURRENT.asMatchPredicate()))
            .toList();
    if (!currents.isEmpty()) {
      rows.note(
          "no current is kept from %s: it is not known as a dive's mean, or has no value with a time and a position"
              .formatted(Text.printable(names(currents), 200)));
    }
  }

  /** Null if the values are not those of dives. */
  private @Nullable DiveCurrents diveCurrents(Series series, RowSink rows) {
    TimeUnits units = timeUnits(series);
    Function<NetCdfCursor, @Nullable Velocity> flows = flows(series, rows);
    DiveCurrents dives = new DiveCurrents();
    for (NetCdfCursor row = new NetCdfCursor(file, series.variables()); row.next(); ) {
      Velocity flow = flows.apply(row);
      if (flow != null
          && !row.isMissing(0)
          && !dives.add(Times.instant(units.epochS(row.value(0))), flow)) {
        return null;
      }
    }
    return dives;
  }

  private static Function<NetCdfCursor, @Nullable Velocity> flows(Series series, RowSink rows) {
    if (!series.hasCurrents()) {
      return row -> null;
    }
    double eastToMps = toMps(series.variables().get(3), rows);
    double northToMps = toMps(series.variables().get(4), rows);
    return row -> {
      if (!row.isMissing(3) && (row.isBad(3) || row.isBad(4))) {
        rows.note("currents that quality control flags are left out");
        return null;
      }
      return RowSink.flow(row.value(3) * eastToMps, row.value(4) * northToMps);
    };
  }

  private static TimeUnits timeUnits(Series series) {
    return TimeUnits.of(series.time())
        .orElseThrow(
            () ->
                new BadInputException(
                    series.time().name() + " has no units like \"seconds since 1970-01-01\""));
  }

  /** The sets that the currents could go with; the one made for them first. */
  private Stream<Series> withCurrents(RowSink rows) {
    List<Series> paired = new ArrayList<>();
    for (List<String> pair : CURRENTS) {
      List<Variable> currents =
          pair.stream().flatMap(name -> file.variable(name).stream()).toList();
      if (currents.size() == 2) {
        List<Series> aligned =
            sets.stream().map(set -> set.with(currents)).filter(Series::isAligned).toList();
        aligned.stream().filter(Series::isOfDives).forEach(paired::add);
        aligned.stream().filter(set -> set.mark().isEmpty()).forEach(paired::add);
        aligned.stream().filter(set -> set.mark().equals("profile")).forEach(paired::add);
        if (aligned.isEmpty()) {
          rows.note(names(currents) + " are left out: no time and position go with them");
        }
      }
    }
    return paired.stream();
  }

  private void readFixes(Series series, @Nullable DiveCurrents dives, RowSink rows) {
    TimeUnits units = timeUnits(series);
    Function<NetCdfCursor, @Nullable Velocity> flows = flows(series, rows);
    boolean needsCurrent = series.hasCurrents() && !series.isOfDives();
    LongFunction<String> vehicles = vehicles(series.time());
    for (NetCdfCursor row = new NetCdfCursor(file, series.variables()); row.next(); ) {
      // Sparse variables are padded with fill values, and padding is no row.
      if ((row.isMissing(1) && row.isMissing(2)) || (needsCurrent && row.isMissing(3))) {
        continue;
      }
      if (row.isBad(0) || row.isBad(1) || row.isBad(2)) {
        rows.skip(row.number(), Reason.FLAGGED, "quality control flags its time or position");
        continue;
      }

      Reason fault = Reason.POSITION;
      Fix fix;
      try {
        Position position = RowSink.position(row.value(1), row.value(2));
        fault = Reason.TIME;
        Instant time = RowSink.instant(units, row.value(0));
        fix = new Fix(time, position, dives == null ? flows.apply(row) : dives.endedBy(time), null);
      } catch (IllegalArgumentException e) {
        rows.skip(row.number(), fault, e.getMessage());
        continue;
      }
      rows.add(row.number(), vehicles.apply(row.number() - 1), fix);
    }
  }

  private static double toMps(Variable current, RowSink rows) {
    String units = current.attributes().text("units");
    if (units.isEmpty()) {
      rows.note(current.name() + " has no units, and is taken as m/s");
      return 1;
    }
    OptionalDouble factor = SpeedUnits.toMps(units);
    return factor.orElseThrow(
        () ->
            new BadInputException(
                "%s is in %s, which is not a speed".formatted(current.name(), Text.quote(units))));
  }

  /** Whose each value is: one name serves all, or there is one for each index of the first axis. */
  private LongFunction<String> vehicles(Variable time) {
    // A Seaglider's base station makes each dive a trajectory.
    String platform = file.attributes().word("platform_id");
    if (platform.matches("sg\\d+")
        && file.variable("trajectory").filter(Variable::isText).isEmpty()) {
      return index -> platform;
    }
    Optional<Variable> named =
        file.variables().stream()
            .filter(variable -> variable.attributes().word("cf_role").equals("trajectory_id"))
            .findFirst()
            .or(() -> file.variable("trajectory"));
    List<String> names = named.map(GliderSource::strings).orElse(List.of());
    if (names.stream().distinct().count() <= 1) {
      String name = names.isEmpty() || names.get(0).isEmpty() ? TrackFix.UNNAMED : names.get(0);
      return index -> name;
    }
    if (time.shape().length == 0 || time.shape()[0] != names.size()) {
      throw new BadInputException(
          "the NetCDF file holds %d trajectories as a ragged array; save one to a file"
              .formatted(names.size()));
    }
    long each = time.size() / names.size();
    return index -> names.get((int) (index / each));
  }

  private static List<String> strings(Variable variable) {
    return variable.isText()
        ? variable.strings()
        : Arrays.stream(variable.values())
            .mapToObj(id -> Double.isFinite(id) ? Numbers.plain(id) : "")
            .toList();
  }

  private static String names(List<Variable> variables) {
    return String.join(", ", variables.stream().map(Variable::name).toList());
  }
}
