package dev.tideway.format.track.glider;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.track.RowSink;
import dev.tideway.format.track.TrackFix;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads the NetCDF file that a base station makes of one Seaglider dive, {@code pGGGDDDD.nc}. Its
 * {@code latitude} and {@code longitude} are estimates under water, and are not used.
 */
public final class SeagliderDiveNetCdf {
  /** The flags of the three fixes in {@code log_gps_*}: two before the dive, and one after it. */
  private static final List<String> FIX_FLAGS = List.of("GPS1_qc", "GPS2_qc", "GPSE_qc");

  /** Probably bad, bad and missing. */
  private static final List<Double> BAD_FLAGS = List.of(3.0, 4.0, 9.0);

  private final NetCdf file;
  private final List<String> notes = new ArrayList<>();

  private SeagliderDiveNetCdf(NetCdf file) {
    this.file = file;
  }

  /**
   * Reads a whole file.
   *
   * @throws BadInputException if it is not that of one dive, or is not all there yet
   */
  public static SeagliderDive read(Path path) throws IOException {
    NetCdf file = NetCdf.open(Bytes.map(path));
    if (!recognises(file)) {
      throw new BadInputException(
          "a Seaglider dive's NetCDF file has three values in log_gps_time, _lat and _lon");
    }

    return new SeagliderDiveNetCdf(file).dive();
  }

  static boolean recognises(NetCdf file) {
    return Stream.of("log_gps_time", "log_gps_lat", "log_gps_lon")
        .allMatch(
            name ->
                file.variable(name)
                    .filter(values -> !values.isText() && values.size() == FIX_FLAGS.size())
                    .isPresent());
  }

  private SeagliderDive dive() {
    return new SeagliderDive(
        name(),
        Stream.of(0, 1).flatMap(index -> fix(index).stream()).toList(),
        fix(2).map(this::withCurrent).orElse(null),
        SeagliderDive.navMode(number("log_NAV_MODE")),
        SeagliderDive.heading(number("log_HEADING")),
        notes);
  }

  /** As the glider's logs spell it. The file's {@code trajectory} is the dive's number. */
  private String name() {
    double serial = file.attributes().number("glider").orElse(number("log_ID"));
    String platform = file.attributes().text("platform_id").toLowerCase(Locale.ROOT);
    if (serial >= 0) {
      return SeagliderGps.name((int) serial);
    }
    return platform.isEmpty() ? TrackFix.UNNAMED : platform;
  }

  private Optional<Fix> fix(int index) {
    double epochS = number("log_gps_time", index);
    double lat = number("log_gps_lat", index);
    double lon = number("log_gps_lon", index);
    boolean isPlace = Math.abs(lat) <= 90 && Math.abs(lon) <= 360 && (lat != 0 || lon != 0);
    if (isPlace && epochS > 0 && epochS < 1e10 && !isBad(FIX_FLAGS.get(index))) {
      return Optional.of(new Fix(Times.instant(epochS), RowSink.position(lat, lon)));
    }
    notes.add("a dive's fix is left out: it is missing, or flagged by " + FIX_FLAGS.get(index));
    return Optional.empty();
  }

  /** The hydrodynamic model's current, or failing that the glide slope model's. */
  private Fix withCurrent(Fix end) {
    if (isBad("depth_avg_curr_qc")) {
      notes.add("a dive's current is left out: depth_avg_curr_qc flags it");
      return end;
    }
    for (String model : List.of("", "_gsm")) {
      String east = "depth_avg_curr_east" + model;
      String north = "depth_avg_curr_north" + model;
      Velocity flow = RowSink.flow(speedMps(east), speedMps(north));
      if (flow != null) {
        notes.add("the depth-averaged currents are from " + east + ", " + north);
        return new Fix(end.time(), end.position(), flow, null);
      }
    }
    notes.add("a dive's NetCDF file has no speed in depth_avg_curr_east and _north");
    return end;
  }

  private double speedMps(String name) {
    String units = file.variable(name).map(speed -> speed.attributes().text("units")).orElse("");
    return number(name) * (units.isEmpty() ? 1 : SpeedUnits.toMps(units).orElse(Double.NaN));
  }

  private boolean isBad(String flag) {
    return BAD_FLAGS.contains(number(flag));
  }

  private double number(String name) {
    return number(name, 0);
  }

  /** NaN if there is none. Flags are digits in some files and numbers in others. */
  private double number(String name, int index) {
    Variable variable = file.variable(name).orElse(null);
    if (variable == null || variable.size() <= index) {
      return Double.NaN;
    }
    return variable.isText()
        ? Numbers.tryParse(String.join("", variable.strings())).orElse(Double.NaN)
        : variable.values()[index];
  }
}
