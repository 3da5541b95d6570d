package dev.tideway.format.track.glider;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.PackedDegrees;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.RowSink;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.format.track.TextFile;
import dev.tideway.format.track.TrackFix;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Slocum's data as {@code dbd2asc} writes it: lines of {@code tag: value}, three lines of
 * sensors' names, units and sizes, and a row for each cycle, with NaN for what it did not set. The
 * first row has every sensor's last value, however old. Several files may have been joined.
 */
final class SlocumAscii {
  private static final String FIRST_TAG = "dbd_label:";
  private static final String NAME_TAG = "filename:";
  private static final List<String> NEEDED = List.of("m_present_time", "m_gps_lat", "m_gps_lon");
  private static final Pattern BLANKS = Pattern.compile("\\h+");

  /** A file's name is the glider's, and then its year, day, mission and segment. */
  private static final Pattern SEGMENT = Pattern.compile("[-_]\\d{4}(?:[-_]\\d+){3}$");

  /** A longer time without a fix was a dive. */
  private static final Duration LEAST_DIVE = Duration.ofMinutes(5);

  /** A pressure sensor at the surface may be off by a metre or two. */
  private static final double MAX_SURFACE_DEPTH_M = 5;

  private final RowSink rows;
  private String vehicle = TrackFix.UNNAMED;
  private List<String> sensors = List.of();
  private String currentSensor = "";

  /** How many lines have followed the sensors' names. */
  private long sinceNames;

  private String[] row = {};
  private double currentX = Double.NaN;
  private double currentY = Double.NaN;
  private double variationRad = Double.NaN;
  private @Nullable Fix lastFix;

  // The first fix of this surfacing waits for the last word on its dive's current.
  private @Nullable Fix arrival;
  private long arrivalLine;
  private @Nullable SlocumCurrent arrivalCurrent;
  private @Nullable SlocumCurrent currentWithoutFix;

  private SlocumAscii(RowSink rows) {
    this.rows = rows;
  }

  static boolean recognises(TextFile text) {
    return text.headLines().stream().anyMatch(line -> Text.trim(line).startsWith(FIRST_TAG));
  }

  static void read(TextFile text, RowSink rows) throws IOException {
    SlocumAscii data = new SlocumAscii(rows);
    text.forEachLine(data::accept);
    data.endSurfacing();
    data.dropCurrentWithoutFix();
  }

  private void accept(String line, long number) {
    if (line.startsWith(FIRST_TAG)) {
      sensors = List.of();
    } else if (line.startsWith(NAME_TAG)) {
      name(SEGMENT.matcher(Text.trim(line.substring(NAME_TAG.length()))).replaceFirst(""));
    } else if (sensors.isEmpty()) {
      if (line.contains("_present_time")) {
        startTable(List.of(BLANKS.split(line, -1)));
      }
    } else if (++sinceNames > 2) {
      row = BLANKS.split(line, -1);
      readRow(number, sinceNames == 3);
    }
  }

  private void name(String name) {
    if (!name.equals(vehicle)) {
      endSurfacing();
      dropCurrentWithoutFix();
      vehicle = name;
      lastFix = null;
      variationRad = Double.NaN;
    }
  }

  private void startTable(List<String> names) {
    if (!names.containsAll(NEEDED)) {
      throw new BadInputException(
          "Slocum data needs %s, which are in the flight computer's files; m_lat and m_lon are dead reckoning"
              .formatted(String.join(", ", NEEDED)));
    }
    sensors = names;
    sinceNames = 0;
    currentSensor =
        SlocumCurrent.SENSORS.stream()
            .filter(name -> names.contains(name + "x") && names.contains(name + "y"))
            .findFirst()
            .orElse("");
  }

  private void readRow(long line, boolean isFirst) {
    if (row.length != sensors.size()) {
      rows.skip(line, Reason.GARBLED, "it has not one value for each sensor");
      return;
    }
    double epochS = value("m_present_time", Double.NaN);
    boolean hasFix = !Double.isNaN(value("m_gps_lat", Double.NaN));
    if (!(epochS > 1e8 && epochS < 1e10)) {
      if (hasFix) {
        rows.skip(line, Reason.TIME, "m_present_time is not in epoch seconds");
      }
      return;
    }
    Instant time = Times.instant(epochS);
    if (hasFix) {
      locate(line, time);
    }
    variationRad = value(SlocumCurrent.VARIATION, variationRad);
    double x = value(currentSensor + "x", currentX);
    double y = value(currentSensor + "y", currentY);
    if (!isFirst && (x != currentX || y != currentY)) {
      SlocumCurrent.of(currentSensor, x, y, time).ifPresent(this::measure);
    }
    currentX = x;
    currentY = y;
  }

  private void locate(long line, Instant time) {
    Position position =
        PackedDegrees.position(value("m_gps_lat", Double.NaN), value("m_gps_lon", Double.NaN))
            .orElse(null);
    if (position == null) {
      rows.skip(line, Reason.POSITION, "the glider has no GPS fix");
    } else if (value("m_gps_status", 0) != 0) {
      rows.skip(line, Reason.FLAGGED, "m_gps_status is not 0");
    } else if (value("m_depth", 0) > MAX_SURFACE_DEPTH_M
        || (lastFix != null && lastFix.position().equals(position))) {
      rows.skip(line, Reason.STALE, "m_gps_lat and m_gps_lon are those of an earlier fix");
    } else {
      take(line, new Fix(time, position));
    }
  }

  private void take(long line, Fix fix) {
    if (lastFix != null
        && Duration.between(lastFix.time(), fix.time()).abs().compareTo(LEAST_DIVE) < 0) {
      rows.add(line, vehicle, fix);
    } else {
      endSurfacing();
      arrival = fix;
      arrivalLine = line;
      if (currentWithoutFix != null && currentWithoutFix.belongsTo(fix)) {
        arrivalCurrent = currentWithoutFix;
        currentWithoutFix = null;
      }
      dropCurrentWithoutFix();
    }
    lastFix = fix;
  }

  private void measure(SlocumCurrent current) {
    if (arrival != null && current.belongsTo(arrival)) {
      arrivalCurrent = current;
    } else {
      currentWithoutFix = current;
    }
  }

  private void dropCurrentWithoutFix() {
    if (currentWithoutFix != null) {
      rows.note("a current is left out: no dive ended with a GPS fix when it was worked out");
    }
    currentWithoutFix = null;
  }

  private void endSurfacing() {
    if (arrival != null) {
      rows.add(
          arrivalLine,
          vehicle,
          arrivalCurrent == null
              ? arrival
              : arrivalCurrent.addTo(arrival, variationRad, OptionalDouble.empty(), rows::note));
    }
    arrival = null;
    arrivalCurrent = null;
  }

  private double value(String sensor, double otherwise) {
    int column = sensors.indexOf(sensor);
    return column < 0 ? otherwise : Numbers.tryParse(row[column]).orElse(otherwise);
  }
}
