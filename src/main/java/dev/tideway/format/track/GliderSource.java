package dev.tideway.format.track;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.TimeUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.LongFunction;
import java.util.stream.Stream;

/**
 * A glider's NetCDF file, in the OceanGliders or the IOOS layout. Such a file has several sets of
 * time and position. If it has depth-averaged currents, the fixes are the set that goes with them;
 * if not, they are the best set that holds anything.
 */
final class GliderSource implements TrackSource {
  /** How the sets' names are marked, best first. */
  private static final List<String> MARKS = List.of("gps", "profile", "uv", "");

  private static final List<List<String>> CURRENTS =
      List.of(
          List.of("water_veloc_final_u", "water_veloc_final_v"),
          List.of("watercurrents_u", "watercurrents_v"),
          List.of("wcur_x", "wcur_y"),
          List.of("u", "v"));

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

  static boolean isNetCdf(Path path) throws IOException {
    return NetCdf.recognises(Bytes.map(path));
  }

  /** In a forecast, time and position are different axes; along a track they share theirs. */
  static Optional<TrackSource> of(Path path) throws IOException {
    NetCdf file = NetCdf.open(Bytes.map(path));
    List<Series> sets = new ArrayList<>();
    for (String mark : MARKS) {
      List<Variable> variables =
          Stream.of(
                  marked(file, mark, "time"),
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
    rows.note("the fixes are from " + names(series.variables().subList(0, 3)));
    if (series.hasCurrents()) {
      rows.note("the depth-averaged currents are from " + names(series.variables().subList(3, 5)));
    }
    readFixes(series, rows);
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
        aligned.stream().filter(set -> set.mark().equals("uv")).forEach(paired::add);
        aligned.stream().filter(set -> set.mark().isEmpty()).forEach(paired::add);
        aligned.stream().filter(set -> set.mark().equals("profile")).forEach(paired::add);
        if (aligned.isEmpty()) {
          rows.note(names(currents) + " are left out: no time and position go with them");
        }
      }
    }
    return paired.stream();
  }

  private void readFixes(Series series, RowSink rows) {
    TimeUnits units =
        TimeUnits.of(series.time())
            .orElseThrow(
                () ->
                    new BadInputException(
                        series.time().name() + " has no units like \"seconds since 1970-01-01\""));
    double eastToMps = series.hasCurrents() ? toMps(series.variables().get(3), rows) : 0;
    double northToMps = series.hasCurrents() ? toMps(series.variables().get(4), rows) : 0;
    boolean needsCurrent = series.hasCurrents() && !series.mark().equals("uv");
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
      Velocity flow =
          series.hasCurrents() && !row.isBad(3) && !row.isBad(4)
              ? RowSink.flow(row.value(3) * eastToMps, row.value(4) * northToMps)
              : null;
      Reason fault = Reason.POSITION;
      Fix fix;
      try {
        Position position = RowSink.position(row.value(1), row.value(2));
        fault = Reason.TIME;
        fix = new Fix(RowSink.instant(units, row.value(0)), position, flow, null);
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
