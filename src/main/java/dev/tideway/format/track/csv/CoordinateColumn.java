package dev.tideway.format.track.csv;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Degrees;
import dev.tideway.format.text.Text;
import java.util.List;
import java.util.Locale;
import java.util.function.ToDoubleFunction;
import java.util.regex.Pattern;

/** The latitude or the longitude of a CSV file, with its hemisphere wherever the file puts it. */
final class CoordinateColumn {
  static final Pattern LATITUDE = Pattern.compile("lat|latitude|latitud|breite|breitengrad");
  static final Pattern LONGITUDE =
      Pattern.compile("lon|long|lng|longitude|longitud|länge|laenge|längengrad");

  private static final String SIDE = "(?:dir|direction|hem|hemisphere|ref)";
  private static final Pattern NORTH_SOUTH =
      Pattern.compile("(?:lat|latitude)?ns|lat(?:itude)?" + SIDE);
  private static final Pattern EAST_WEST =
      Pattern.compile("(?:lon|long|longitude)?ew|lon(?:g|gitude)?" + SIDE);
  private static final Pattern OTHER_UNIT = Pattern.compile("rad|radians?|d+mm.*|semicircles?|k?m");

  private final int column;
  private final int sideColumn;
  private final ColumnName heading;
  private final boolean reversed;
  private final ToDoubleFunction<String> parser;

  private CoordinateColumn(
      CsvHeader header,
      int column,
      Pattern sideNames,
      String negativeSide,
      ToDoubleFunction<String> parser) {
    this.column = column;
    this.parser = parser;
    sideColumn = header.named(sideNames);
    heading = header.at(column);
    String unit = heading.unit().toLowerCase(Locale.ROOT);
    String lastWord = heading.words().get(heading.words().size() - 1);
    if (OTHER_UNIT.matcher(unit).matches() || OTHER_UNIT.matcher(lastWord).matches()) {
      throw new BadInputException("the column " + heading.quoted() + " is not in degrees");
    }
    Pattern negative = Pattern.compile("(?:deg(?:rees?)?|°|º)?[ _]*" + negativeSide);
    reversed = negative.matcher(unit).matches() || negative.matcher(lastWord).matches();
  }

  static CoordinateColumn latitude(CsvHeader header) {
    int column = header.only(header.candidates(LATITUDE), "latitude");
    return new CoordinateColumn(header, column, NORTH_SOUTH, "s(?:outh)?", Degrees::latitude);
  }

  static CoordinateColumn longitude(CsvHeader header) {
    int column = header.only(header.candidates(LONGITUDE), "longitude");
    return new CoordinateColumn(header, column, EAST_WEST, "w(?:est)?", Degrees::longitude);
  }

  int column() {
    return column;
  }

  /** Degrees north or east. */
  double read(List<String> row) {
    String text = CsvHeader.field(row, column);
    double degrees = parser.applyAsDouble(Text.trim(text + " " + CsvHeader.field(row, sideColumn)));
    if (reversed && degrees < 0) {
      throw new BadInputException(
          "%s under %s gives its hemisphere twice".formatted(Text.quote(text), heading.quoted()));
    }
    return reversed ? -degrees : degrees;
  }
}
