package dev.tideway.format.track.csv;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.dataformat.csv.CsvFactory;
import com.fasterxml.jackson.dataformat.csv.CsvParser;
import com.fasterxml.jackson.dataformat.csv.CsvSchema;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.TextFile;
import java.io.Closeable;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;

/** Splits text into rows of trimmed fields, and passes over the rows that hold nothing. */
final class CsvRows implements Closeable {
  private static final CsvFactory CSV =
      CsvFactory.builder().enable(CsvParser.Feature.TRIM_SPACES).build();

  private final Reader reader;
  private final CsvParser parser;
  private final char separator;
  private long line;

  /** With a space as the separator, a run of them counts as one. */
  CsvRows(Reader reader, char separator) throws IOException {
    this.reader = reader;
    this.separator = separator;
    parser = CSV.createParser(reader);
    parser.setSchema(CsvSchema.emptySchema().withColumnSeparator(separator));
  }

  /** The next row, without its trailing empty fields; empty at the end. */
  List<String> next() throws IOException {
    List<String> row = new ArrayList<>();
    try {
      for (JsonToken token = parser.nextToken(); token != null; token = parser.nextToken()) {
        if (token == JsonToken.VALUE_STRING) {
          if (row.isEmpty()) {
            line = parser.currentTokenLocation().getLineNr();
          }
          String field = Text.trim(parser.getText());
          if (separator != ' ' || !field.isEmpty()) {
            row.add(field);
          }
        } else if (token == JsonToken.END_ARRAY && endRow(row)) {
          break;
        }
      }
    } catch (JsonProcessingException e) {
      throw new BadInputException(
          "the CSV's quotes do not pair up near line %d: %s"
              .formatted(line, Text.printable(String.valueOf(e.getOriginalMessage()), 200)),
          e);
    }
    return row;
  }

  private boolean endRow(List<String> row) {
    if (reader instanceof TextFile.Metered metered) {
      metered.endPiece();
    }
    while (!row.isEmpty() && row.get(row.size() - 1).isEmpty()) {
      row.remove(row.size() - 1);
    }
    return !row.isEmpty();
  }

  /** The line on which the last row began. */
  long line() {
    return line;
  }

  @Override
  public void close() throws IOException {
    parser.close();
    reader.close();
  }
}
