package dev.tideway.format.track.csv;

import dev.tideway.format.track.RowSink;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** What an export of Argos locations adds to a table: a class for each, and a mirror solution. */
final class ArgosColumns {
  private static final Pattern CLASS =
      Pattern.compile("(?:argos)?(?:loc|location)(?:quality|class)|argos(?:lc|class|quality)");

  /** These mean a location's class only beside one of {@link #SIGNS}, or over its letters. */
  private static final Pattern PLAIN_CLASS = Pattern.compile("lc|quality|class");

  private static final Pattern SIGNS = Pattern.compile("ptt|errorradius");
  private static final String SOLUTION = "(?:argos)?(?:lat|latitude|lon|long|longitude)(?:sol)?";
  private static final Pattern FIRST_SOLUTION = Pattern.compile(SOLUTION + "1");
  private static final Pattern SECOND_SOLUTION = Pattern.compile(SOLUTION + "2");
  private static final Pattern MESSAGE_TIME = Pattern.compile("(?:msg|message)(?:date|time)+");

  /**
   * Argos bounds the error of G, 3, 2 and 1. The others are as Boyd and Brightsmith (2013, PLoS ONE
   * 8, e63051) measured them.
   */
  private static final Map<String, Integer> ACCURACY_M =
      Map.of("G", 100, "3", 250, "2", 500, "1", 1500, "A", 2000, "0", 10_000, "B", 10_000);

  private final int classColumn;

  ArgosColumns(CsvHeader header, List<List<String>> sample) {
    int plain = header.named(PLAIN_CLASS);
    boolean isArgos =
        header.named(SIGNS) != CsvHeader.NONE
            || (plain != CsvHeader.NONE
                && header.at(plain).key().equals("lc")
                && sample.stream()
                    .allMatch(row -> CsvHeader.field(row, plain).matches("(?i)[0-3ABGZ]?")));
    int named = header.named(CLASS);
    classColumn = named == CsvHeader.NONE && isArgos ? plain : named;
  }

  /** The header without the columns that could be taken for the location's time or place. */
  CsvHeader narrow(CsvHeader header, RowSink rows) {
    if (classColumn == CsvHeader.NONE) {
      return header;
    }
    rows.note("the Argos location classes are from " + header.at(classColumn).quoted());
    if (header.named(SECOND_SOLUTION) != CsvHeader.NONE) {
      rows.note("the second Argos solution is not used");
    }
    CsvHeader narrowed = header.without(SECOND_SOLUTION);
    if (TimeColumns.isIn(narrowed.without(MESSAGE_TIME))) {
      narrowed = narrowed.without(MESSAGE_TIME);
    }
    CsvHeader chosenOnly = narrowed.without(FIRST_SOLUTION);
    return chosenOnly.candidates(CoordinateColumn.LATITUDE).isEmpty() ? narrowed : chosenOnly;
  }

  boolean isInvalid(List<String> row) {
    return locationClass(row).equals("Z");
  }

  /** 0 if the row has no class. */
  double accuracyM(List<String> row) {
    return ACCURACY_M.getOrDefault(locationClass(row), 0);
  }

  private String locationClass(List<String> row) {
    return CsvHeader.field(row, classColumn).toUpperCase(Locale.ROOT);
  }
}
