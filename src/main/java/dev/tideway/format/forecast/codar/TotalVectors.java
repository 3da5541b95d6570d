package dev.tideway.format.forecast.codar;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.gridded.ScatteredPoints;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import java.io.BufferedReader;
import java.io.IOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The first table of a file of total vectors, and the keywords before it. */
final class TotalVectors {
  private static final Pattern KEYWORD = Pattern.compile("%(\\w+):?\\s*(.*)");
  private static final Pattern AFTER_QUOTE = Pattern.compile("\"[^\"]*\"\\s+(\\S+).*");
  private static final List<String> COLUMNS = List.of("LOND", "LATD", "VELU", "VELV");

  /**
   * Flags of a disabled point, a speed past the limit, a bad solution or angle, a hidden vector.
   */
  private static final int NOT_TO_BE_USED = 1 | 32 | 64 | 128 | 256 | 512;

  /** A measurement, in degrees and m/s. */
  record Vector(double lon, double lat, float east, float north) {}

  private final Map<String, String> keywords = new HashMap<>();
  private final List<Vector> vectors = new ArrayList<>();
  private int rows;

  TotalVectors(Bytes bytes) {
    try (BufferedReader text = Text.reader(bytes.stream())) {
      int number = 0;
      for (String line = text.readLine(); line != null; line = text.readLine()) {
        number++;
        String content = Text.trim(line);
        Matcher keyword = KEYWORD.matcher(content);
        if (keyword.matches()) {
          if (keyword.group(1).equalsIgnoreCase("TableEnd")) {
            requireAllRows();
            return;
          }
          keywords.put(keyword.group(1).toLowerCase(Locale.ROOT), keyword.group(2));
        } else if (!content.isEmpty()
            && !content.startsWith("%")
            && keywords.containsKey("tablestart")) {
          addRow(content, number);
        }
      }
    } catch (IOException e) {
      throw new BadInputException("it cannot be read: " + e.getMessage(), e);
    }
    throw new BadInputException("it is truncated: its CODAR table has no end");
  }

  private void requireAllRows() {
    if (firstNumber("TableRows").orElse(rows) != rows) {
      throw new BadInputException(
          "its CODAR table has %,d rows, but %%TableRows is %s"
              .formatted(rows, Text.quote(keyword("TableRows"))));
    }
  }

  private void addRow(String row, int line) {
    if (++rows > ScatteredPoints.MAX_POINTS) {
      ScatteredPoints.requireCount(rows);
    }
    List<String> types = List.of(words(required("TableColumnTypes").toUpperCase(Locale.ROOT)));
    if (!types.containsAll(COLUMNS)) {
      throw new BadInputException(
          "its CODAR table lacks one of the columns " + String.join(", ", COLUMNS));
    }
    String[] cells = words(row);
    if (cells.length != types.size()) {
      throw new BadInputException(
          "line %d has %d values, but %%TableColumnTypes names %d"
              .formatted(line, cells.length, types.size()));
    }
    double[] values =
        COLUMNS.stream().mapToDouble(type -> number(cells[types.indexOf(type)], line)).toArray();
    int flags = types.contains("VFLG") ? (int) number(cells[types.indexOf("VFLG")], line) : 0;
    double toMps = numberAfterLabel("UVUnits").orElse(0.01);
    double speedMps = toMps * Math.hypot(values[2], values[3]);
    // 999 stands for a value that could not be worked out.
    boolean isSound = speedMps <= firstNumber("CurrentVelocityLimit").orElse(900) / 100;
    if (isSound && (flags & NOT_TO_BE_USED) == 0) {
      vectors.add(
          new Vector(
              values[0], values[1], (float) (toMps * values[2]), (float) (toMps * values[3])));
    }
  }

  private static double number(String cell, int line) {
    if (cell.equalsIgnoreCase("nan")) {
      return Double.NaN;
    }
    return Numbers.tryParse(cell)
        .orElseThrow(
            () ->
                new BadInputException(
                    "line %d: %s is not a number".formatted(line, Text.quote(cell))));
  }

  private static String[] words(String text) {
    return text.split("\\h+", -1);
  }

  private String keyword(String name) {
    return keywords.getOrDefault(name.toLowerCase(Locale.ROOT), "");
  }

  private String required(String name) {
    if (keyword(name).isEmpty()) {
      throw new BadInputException("its CODAR header has no %" + name);
    }
    return keyword(name);
  }

  private OptionalDouble firstNumber(String name) {
    return Numbers.tryParse(words(keyword(name))[0]);
  }

  /** The number in a keyword such as {@code "PDT" -7.000 1}; empty if there is no such keyword. */
  private OptionalDouble numberAfterLabel(String name) {
    if (keyword(name).isEmpty()) {
      return OptionalDouble.empty();
    }
    Matcher parts = AFTER_QUOTE.matcher(keyword(name));
    OptionalDouble number = Numbers.tryParse(parts.matches() ? parts.group(1) : "");
    if (number.isEmpty()) {
      throw new BadInputException(
          "its %%%s is %s; it must be a label in quotes and a number"
              .formatted(name, Text.quote(keyword(name))));
    }
    return number;
  }

  Instant time() {
    String stamp = required("TimeStamp");
    String[] parts = words(stamp);
    if (parts.length != 6) {
      throw new BadInputException(
          "its %TimeStamp is " + Text.quote(stamp) + "; write it like 2024 07 01  13 00 00");
    }
    try {
      int[] n = Arrays.stream(parts).mapToInt(Integer::parseInt).toArray();
      int offsetS = (int) Math.round(3600 * numberAfterLabel("TimeZone").orElse(0));
      return LocalDateTime.of(n[0], n[1], n[2], n[3], n[4], n[5])
          .toInstant(ZoneOffset.ofTotalSeconds(offsetS));
    } catch (NumberFormatException | DateTimeException e) {
      throw new BadInputException("its %TimeStamp " + Text.quote(stamp) + " is no time", e);
    }
  }

  /** The name of the network of radars. */
  String site() {
    return words(keyword("Site"))[0];
  }

  /** The vectors that the file does not itself mark as bad. */
  List<Vector> vectors() {
    return vectors;
  }

  int leftOut() {
    return rows - vectors.size();
  }
}
