package dev.tideway.format.track.csv;

import dev.tideway.format.forecast.netcdf.SpeedUnits;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.track.RowSink;
import java.util.List;
import java.util.OptionalDouble;
import java.util.regex.Pattern;

/** The column that says how far off a position may be, if a file has one. */
final class AccuracyColumn {
  private static final Pattern NAMES = Pattern.compile("accuracym|(?:argos)?errorradius");
  private static final double MAX_M = 20_000_000;

  private final int column;
  private final double toMetres;

  AccuracyColumn(CsvHeader header, RowSink rows) {
    column = header.named(NAMES);
    String unit = column == CsvHeader.NONE ? "" : header.at(column).unit();
    toMetres = unit.isEmpty() ? 1 : SpeedUnits.toMetres(unit).orElse(Double.NaN);
    if (column != CsvHeader.NONE) {
      rows.note(
          (Double.isNaN(toMetres)
                  ? "the accuracy is left out: the unit of %s is not a length"
                  : "the accuracy is from %s")
              .formatted(header.at(column).quoted()));
    }
  }

  int column() {
    return column;
  }

  OptionalDouble metres(List<String> row) {
    double metres = Numbers.tryParse(CsvHeader.field(row, column)).orElse(0) * toMetres;
    return metres > 0 && metres < MAX_M ? OptionalDouble.of(metres) : OptionalDouble.empty();
  }
}
