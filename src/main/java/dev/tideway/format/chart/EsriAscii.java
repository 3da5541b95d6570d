package dev.tideway.format.chart;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import java.io.BufferedOutputStream;
import java.io.BufferedReader;
import java.io.ByteArrayOutputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;

/** Heights in ESRI's ASCII grid: a few named numbers, then the rows from the north. */
final class EsriAscii {
  private static final Pattern KEY =
      Pattern.compile("(?i)ncols|nrows|[xy]ll(corner|center)|cellsize|d[xy]|nodata(_value)?");
  private static final int MAX_WORD = 64;

  /** The values of a larger grid go to a temporary file, which is mapped and at once deleted. */
  private static final int MAX_CELLS_ON_HEAP = 4_000_000;

  /** What the format takes for a missing value when its header names none. */
  private static final double USUAL_NO_DATA = -9999;

  private final BufferedReader text;
  private final Map<String, Double> header = new HashMap<>();
  private final StringBuilder word = new StringBuilder();
  private final char[] buffer = new char[1 << 14];
  private int at;
  private int filled;

  private EsriAscii(BufferedReader text) {
    this.text = text;
  }

  static boolean recognises(Bytes bytes) {
    return ChartInput.start(bytes, 256).matches("(?is)\\s*(ncols|nrows)\\s.*");
  }

  static ChartFile read(ChartInput input) throws IOException {
    try (BufferedReader text = Text.reader(input.content().stream())) {
      return new EsriAscii(text).raster(input).toChart(input, "ESRI ASCII grid", -1);
    }
  }

  private Raster raster(ChartInput input) throws IOException {
    while (nextWord() && KEY.matcher(word).matches()) {
      String key = word.toString().toLowerCase(Locale.ROOT).replace("_value", "");
      nextWord();
      if (header.put(key, number(key)) != null) {
        throw new BadInputException("its header gives " + key + " twice");
      }
    }
    double columns = required("ncols");
    double rows = required("nrows");
    if (!(columns >= 1 && rows >= 1 && columns % 1 == 0 && rows % 1 == 0)) {
      throw new BadInputException("a grid cannot have %s by %s cells".formatted(columns, rows));
    }
    if (2 * columns * rows > input.content().size() || 4 * columns > Bytes.MAX_SLICE) {
      throw new BadInputException(
          "it is truncated: it is too short for %.0f by %.0f values".formatted(columns, rows));
    }
    int nx = (int) columns;
    int ny = (int) rows;
    double dx = header.containsKey("dx") ? required("dx") : required("cellsize");
    double dy = header.containsKey("dy") ? required("dy") : required("cellsize");
    if (!(dx > 0 && dy > 0)) {
      throw new BadInputException("its cellsize must be above zero");
    }
    Bytes floats = values((long) nx * ny);
    return new Raster(
        input.statedCrs().orElse(Crs.DEGREES),
        centre("xll", dx),
        centre("yll", dy) + (ny - 1) * dy,
        dx,
        -dy,
        nx,
        ny,
        (column, row, width, height) -> {
          float[] values = new float[width * height];
          for (int j = 0; j < height; j++) {
            long first = (long) (row + j) * nx + column;
            floats.slice(4 * first, 4L * width).asFloatBuffer().get(values, j * width, width);
          }
          return values;
        });
  }

  private double centre(String axis, double step) {
    return header.containsKey(axis + "center")
        ? required(axis + "center")
        : required(axis + "corner") + step / 2;
  }

  private double required(String key) {
    Double value = header.get(key);
    if (value == null) {
      throw new BadInputException("its header lacks " + key);
    }
    return value;
  }

  private Bytes values(long count) throws IOException {
    if (count <= MAX_CELLS_ON_HEAP) {
      ByteArrayOutputStream out = new ByteArrayOutputStream(4 * (int) count);
      copyValues(count, out);
      return Bytes.of(out.toByteArray());
    }
    try (FileChannel spill =
        FileChannel.open(
            Files.createTempFile("tideway-", ".depths"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      copyValues(count, Channels.newOutputStream(spill));
      return Bytes.map(spill);
    }
  }

  /** From the word that ended the header on. */
  private void copyValues(long count, OutputStream to) throws IOException {
    DataOutputStream out = new DataOutputStream(new BufferedOutputStream(to, 1 << 16));
    float missing = header.getOrDefault("nodata", USUAL_NO_DATA).floatValue();
    long found = 0;
    for (; word.length() > 0; nextWord()) {
      float value = (float) number("a value");
      out.writeFloat(value == missing ? Float.NaN : value);
      found++;
    }
    if (found != count) {
      throw new BadInputException(
          "it has %,d values, but its header promises %,d".formatted(found, count));
    }
    out.flush();
  }

  private double number(String what) {
    String spelled = word.toString();
    char last = spelled.isEmpty() ? ' ' : spelled.charAt(spelled.length() - 1);
    try {
      if (last >= '0' && last <= '9') {
        return Double.parseDouble(spelled);
      }
    } catch (NumberFormatException perhapsADecimalComma) {
      // The slower reading below knows more spellings.
    }
    if (spelled.matches("(?i)-?nan")) {
      return Double.NaN;
    }
    return Numbers.tryParse(spelled)
        .orElseThrow(
            () -> new BadInputException(what + " is " + Text.quote(spelled) + ", not a number"));
  }

  private boolean nextWord() throws IOException {
    word.setLength(0);
    while (word.length() < MAX_WORD) {
      if (at == filled) {
        at = 0;
        filled = Math.max(0, text.read(buffer));
        if (filled == 0) {
          break;
        }
      }
      char next = buffer[at++];
      if (next > ' ' && next != '\u00a0') {
        word.append(next);
      } else if (word.length() > 0) {
        break;
      }
    }
    return word.length() > 0;
  }
}
