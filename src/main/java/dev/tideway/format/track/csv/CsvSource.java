package dev.tideway.format.track.csv;

import dev.tideway.format.BadInputException;
import dev.tideway.format.track.RowSink;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.format.track.TextFile;
import dev.tideway.format.track.TrackFix;
import dev.tideway.format.track.TrackSource;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.io.StringReader;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * A table of fixes as ERDDAP, loggers and spreadsheets write it. Its header is the first line that
 * names a latitude and a longitude under some separator; what stands above it is a title.
 */
public final class CsvSource implements TrackSource {
  private static final List<Character> SEPARATORS = List.of(',', ';', '\t', '|', ' ');
  private static final int MAX_TITLE_LINES = 1000;
  private static final int SAMPLE_ROWS = 1000;
  private static final int SAMPLE_FIELDS = 200_000;

  private final TextFile file;
  private final char separator;

  /** How many lines stand above the header. */
  private final int titleLines;

  private CsvSource(TextFile file, char separator, int titleLines) {
    this.file = file;
    this.separator = separator;
    this.titleLines = titleLines;
  }

  public static Optional<TrackSource> of(TextFile file) throws IOException {
    List<String> lines = file.headLines().stream().limit(MAX_TITLE_LINES).toList();
    Optional<TrackSource> untimed = Optional.empty();
    for (char separator : SEPARATORS) {
      for (int k = 0; k < lines.size(); k++) {
        List<String> fields = split(lines.get(k), separator);
        if (isHeader(fields) && (separator != ' ' || !isProse(lines, k))) {
          Optional<TrackSource> source = Optional.of(new CsvSource(file, separator, k));
          if (TimeColumns.isIn(CsvHeader.of(fields)) && startsTable(lines, k, separator)) {
            return source;
          }
          untimed = untimed.or(() -> source);
        }
      }
    }
    // Reading it says what the table lacks.
    return untimed;
  }

  private static List<String> split(String line, char separator) throws IOException {
    if (line.indexOf(separator) < 0) {
      return List.of();
    }
    try (CsvRows rows = new CsvRows(new StringReader(line), separator)) {
      return rows.next();
    } catch (BadInputException strayQuote) {
      return List.of();
    }
  }

  private static boolean isHeader(List<String> fields) {
    CsvHeader header = CsvHeader.of(fields);
    List<Integer> lats = header.candidates(CoordinateColumn.LATITUDE);
    List<Integer> lons = header.candidates(CoordinateColumn.LONGITUDE);
    return !lats.isEmpty()
        && !lons.isEmpty()
        && !lats.equals(lons)
        && fields.stream().noneMatch(field -> field.contains("{") || field.contains("\":"));
  }

  /** Any sentence splits at spaces, so such a header must have rows of its own width under it. */
  private static boolean isProse(List<String> lines, int header) throws IOException {
    return header + 1 == lines.size()
        || split(lines.get(header), ' ').size() != split(lines.get(header + 1), ' ').size();
  }

  /** A title may list the columns too, but then the real header follows it. */
  private static boolean startsTable(List<String> lines, int header, char separator)
      throws IOException {
    for (String line : lines.subList(header + 1, lines.size())) {
      List<String> fields = split(line, separator);
      if (isHeader(fields)) {
        return false;
      }
      if (fields.stream().filter(CsvSource::startsWithNumber).count() >= 2) {
        break;
      }
    }
    return true;
  }

  private static boolean startsWithNumber(String field) {
    return field.matches("(?s)[^\\p{L}\\d]{0,2}[NSEW]? ?\\d.*");
  }

  @Override
  public String format() {
    return "CSV";
  }

  /** The rows from the header on. A title is passed over as plain lines: it need not be CSV. */
  private CsvRows open() throws IOException {
    TextFile.Metered reader = file.open();
    reader.skip(file.lengthOfFirstLines(titleLines));
    return new CsvRows(reader, separator);
  }

  @Override
  public void read(RowSink rows) throws IOException {
    CsvHeader header;
    List<List<String>> sample = new ArrayList<>();
    try (CsvRows table = open()) {
      header = CsvHeader.of(table.next());
      int fields = 0;
      for (List<String> row = table.next(); !row.isEmpty(); row = table.next()) {
        sample.add(row);
        fields += row.size() + row.stream().mapToInt(String::length).sum() / 32;
        if (sample.size() == SAMPLE_ROWS || fields > SAMPLE_FIELDS) {
          break;
        }
      }
    }
    boolean hasUnits = !sample.isEmpty() && isUnits(sample.get(0));
    if (hasUnits) {
      header = header.withUnits(sample.remove(0));
    }
    new Table(header, sample, rows).read(hasUnits ? 2 : 1);
  }

  /** CF writes 1 or 1e-3 for a ratio; any other number, NaN too, makes it a row of data. */
  private static boolean isUnits(List<String> row) {
    return !row.contains("NaN")
        && row.stream()
            .filter(CsvSource::startsWithNumber)
            .allMatch(field -> field.matches("1|1e-\\d+"));
  }

  /** The columns of one file, applied to its rows. */
  private final class Table {
    private final CsvHeader header;
    private final RowSink rows;
    private final TimeColumns time;
    private final CoordinateColumn lat;
    private final CoordinateColumn lon;
    private final Optional<VehicleColumn> vehicle;
    private final VelocityColumns velocities;
    private final ArgosColumns argos;
    private final AccuracyColumn accuracy;
    private boolean orderSought;
    private boolean anyFix;

    Table(CsvHeader whole, List<List<String>> sample, RowSink rows) {
      this.header = whole;
      this.rows = rows;
      argos = new ArgosColumns(whole, sample);
      CsvHeader header = argos.narrow(whole, rows);
      time = new TimeColumns(header, sample);
      lat = CoordinateColumn.latitude(header);
      lon = CoordinateColumn.longitude(header);
      rows.note(
          "the time is from %s; the position from %s"
              .formatted(time.names(), header.quoted(List.of(lat.column(), lon.column()))));
      vehicle =
          VehicleColumn.choose(
              header.headings(), k -> sample.stream().map(row -> CsvHeader.field(row, k)).toList());
      vehicle.ifPresent(column -> rows.note(column.note()));
      velocities = new VelocityColumns(header, rows);
      accuracy = new AccuracyColumn(header, rows);
      if (vehicle.isEmpty()) {
        noteMixedTracks(sample);
      }
    }

    private void noteMixedTracks(List<List<String>> sample) {
      MixedTracks tracks = new MixedTracks();
      for (List<String> row : sample) {
        try {
          tracks.add(row, new Fix(time.read(row), RowSink.position(lat.read(row), lon.read(row))));
        } catch (IllegalArgumentException e) {
          // It is counted when the whole file is read.
        }
      }
      tracks
          .separatingColumn(
              IntStream.range(0, header.size()).filter(k -> k != lat.column() && k != lon.column()))
          .ifPresent(
              k ->
                  rows.note(
                      "the rows are read as one track, but jump about as if %s told vehicles apart; if it does, call it vehicle"
                          .formatted(header.at(k).quoted())));
    }

    void read(int headerRows) throws IOException {
      try (CsvRows table = open()) {
        for (int k = 0; k < headerRows; k++) {
          table.next();
        }
        int widthBefore = 0;
        for (List<String> row = table.next(); !row.isEmpty(); ) {
          long line = titleLines + table.line();
          List<String> next = table.next();
          if (row.size() > header.size()) {
            rows.skip(line, Reason.GARBLED, "it has more fields than the header has names");
          } else if (next.isEmpty() && row.size() < widthBefore && endsInFix(row)) {
            rows.skip(line, Reason.GARBLED, "the file ends in the middle of it");
          } else {
            readRow(line, row);
          }
          widthBefore = row.size();
          row = next;
        }
      }
    }

    /** Whether a row's last field is part of the fix, so that a cut in it changes the fix. */
    private boolean endsInFix(List<String> row) throws IOException {
      int lastUsed = Math.max(time.lastColumn(), Math.max(lat.column(), lon.column()));
      int last = row.size() - 1;
      boolean used =
          last <= lastUsed
              || last == accuracy.column()
              || velocities.endsIn(last)
              || vehicle.filter(column -> column.index() == last).isPresent();
      return used && !file.endsWithLineBreak();
    }

    private void readRow(long line, List<String> row) throws IOException {
      if (time.needsOrder(row) && !orderSought) {
        seekOrder();
      }
      time.requireUnambiguous(row);
      if (argos.isInvalid(row)) {
        rows.skip(line, Reason.FLAGGED, "its Argos location class is Z");
        return;
      }
      Reason fault = Reason.TIME;
      Fix fix;
      try {
        Instant when = time.read(row);
        fault = Reason.POSITION;
        Position where = RowSink.position(lat.read(row), lon.read(row));
        fix = velocities.fix(row, when, where, accuracy.metres(row).orElse(argos.accuracyM(row)));
      } catch (IllegalArgumentException e) {
        requireSameColumns(line, row);
        rows.skip(line, fault, e.getMessage());
        return;
      }
      if (!anyFix && time.isPacked()) {
        rows.note(
            "the times are read as year, month, day and hour; if they are epoch seconds, call the column epoch");
      }
      if (!anyFix && time.assumesUtc(row)) {
        rows.note("the times name no zone, and are taken as UTC");
      }
      anyFix = true;
      rows.add(
          line,
          vehicle.map(c -> c.vehicle(CsvHeader.field(row, c.index()))).orElse(TrackFix.UNNAMED),
          fix);
    }

    private void seekOrder() throws IOException {
      orderSought = true;
      try (CsvRows table = open()) {
        for (List<String> row = table.next(); !row.isEmpty(); row = table.next()) {
          time.learnOrder(row);
        }
      }
    }

    /** Files that were joined repeat their header, which is harmless only if it is the same. */
    private void requireSameColumns(long line, List<String> row) {
      boolean namesLatitude = row.toString().matches("(?is).*(lat|breite).*");
      if (namesLatitude
          && isHeader(row)
          && !CsvHeader.of(row).keys().equals(header.keys())
          && TimeColumns.isIn(CsvHeader.of(row))) {
        throw new BadInputException(
            "line " + line + " starts a second table with other columns; give each its own file");
      }
    }
  }
}
