package dev.tideway.format.track.csv;

import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.track.RowSink;
import dev.tideway.format.track.glider.SlocumCurrent;
import dev.tideway.geo.Position;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import java.time.Instant;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** What a CSV file may hold beside fixes: the measured flow, and the motion through it. */
final class VelocityColumns {
  private static final String FLOW = "(?:flow|current|water|dac|watercurrents)";
  private static final Pattern EAST =
      Pattern.compile(
          "u|eastmps|wcurx|mwatervx|eastwardseawatervelocity|" + FLOW + "(?:u|e|east|eastmps)");
  private static final Pattern NORTH =
      Pattern.compile(
          "v|northmps|wcury|mwatervy|northwardseawatervelocity|" + FLOW + "(?:v|n|north|northmps)");

  // Only a fix's own names: a column called speed or course is nearly always over the ground.
  private static final Pattern HEADING = Pattern.compile("headingdeg");
  private static final Pattern SPEED = Pattern.compile("speedmps");

  private static final Pattern VARIATION = Pattern.compile("mgpsmagvar");
  private static final Pattern DEGREES = Pattern.compile("(?i)deg|°");

  private final int east;
  private final int north;
  private final int heading;
  private final int speed;
  private final double eastToMps;
  private final double northToMps;

  /** A Slocum's own sensors are relative to magnetic north. */
  private final boolean isMagnetic;

  private final int variation;
  private final double variationToRad;
  private final RowSink rows;

  VelocityColumns(CsvHeader header, RowSink rows) {
    east = header.named(EAST);
    north = header.named(NORTH);
    heading = header.named(HEADING);
    speed = header.named(SPEED);
    boolean hasFlow = east != CsvHeader.NONE && north != CsvHeader.NONE;
    this.rows = rows;
    isMagnetic = hasFlow && header.at(east).key().equals("mwatervx");
    variation = header.named(VARIATION);
    // The glider gives radians, which a server or a script may have converted.
    boolean inDegrees =
        variation != CsvHeader.NONE && DEGREES.matcher(header.at(variation).unit()).lookingAt();
    variationToRad = inDegrees ? Math.PI / 180 : 1;
    if (hasFlow) {
      rows.note("the measured flow is from " + header.quoted(List.of(east, north)));
    }
    eastToMps = hasFlow ? toMps(header.at(east), rows) : Double.NaN;
    northToMps = hasFlow ? toMps(header.at(north), rows) : Double.NaN;
  }

  private static double toMps(ColumnName column, RowSink rows) {
    if (column.unit().isEmpty()) {
      if (!column.key().endsWith("mps")) {
        rows.note("the flow has no unit, and is taken as m/s");
      }
      return 1;
    }
    OptionalDouble factor = SpeedUnits.toMps(column.unit());
    if (factor.isEmpty()) {
      rows.note("the flow is left out: the unit of " + column.quoted() + " is not a speed");
    }
    return factor.orElse(Double.NaN);
  }

  /** Whether a row that ends in this column has a flow or a motion that depends on it. */
  boolean endsIn(int column) {
    return column == Math.max(east, north)
        || column == Math.max(heading, speed)
        || (isMagnetic && column == variation);
  }

  /** A row's fix, with whatever velocities it has. */
  Fix fix(List<String> row, Instant time, Position position, double accuracyM) {
    double eastMps = number(row, east) * eastToMps;
    double northMps = number(row, north) * northToMps;
    Fix fix =
        new Fix(
            time,
            position,
            isMagnetic ? null : RowSink.flow(eastMps, northMps),
            motion(row),
            accuracyM,
            null);
    return isMagnetic
        ? SlocumCurrent.of("m_water_v", eastMps, northMps, time)
            .map(
                current ->
                    current.addTo(
                        fix,
                        number(row, variation) * variationToRad,
                        OptionalDouble.empty(),
                        rows::note))
            .orElse(fix)
        : fix;
  }

  private @Nullable Action motion(List<String> row) {
    double headingDeg = number(row, heading);
    double speedMps = number(row, speed);
    boolean plausible = Math.abs(headingDeg) <= 360 && speedMps >= 0 && speedMps <= 400;
    return plausible ? new Action(headingDeg, speedMps) : null;
  }

  private static double number(List<String> row, int column) {
    return column == CsvHeader.NONE
        ? Double.NaN
        : Numbers.tryParse(CsvHeader.field(row, column)).orElse(Double.NaN);
  }
}
