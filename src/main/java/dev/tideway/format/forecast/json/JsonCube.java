package dev.tideway.format.forecast.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import java.io.IOException;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Collectors;

/** One component of a JSON forecast: lists nested as [time][lat][lon]. */
final class JsonCube {
  static final int MAX_VALUES = 16_000_000;

  /** Faster than any wind: most likely a fill value that should have been null. */
  private static final double MAX_SPEED_MPS = 200;

  private static final List<String> AXES = List.of("times", "lats", "lons");

  private final String name;
  private final int[] shape = {-1, -1, -1};
  private final int[] index = new int[3];
  private float[] values = new float[1024];
  private int count;

  /** Reads the value that a parser is at. */
  JsonCube(String name, JsonParser json) throws IOException {
    this.name = name;
    readList(json, 0);
    values = Arrays.copyOf(values, count);
  }

  private void readList(JsonParser json, int depth) throws IOException {
    if (json.currentToken() != JsonToken.START_ARRAY) {
      throw new BadInputException(
          path(depth) + " is not a list; " + name + " must be [time][lat][lon]");
    }
    for (index[depth] = 0; json.nextToken() != JsonToken.END_ARRAY; index[depth]++) {
      if (depth < 2) {
        readList(json, depth + 1);
      } else {
        add(number(json));
      }
    }
    if (shape[depth] >= 0 && shape[depth] != index[depth]) {
      throw new BadInputException(
          "%s has %d items, but the lists before it have %d"
              .formatted(path(depth), index[depth], shape[depth]));
    }
    shape[depth] = index[depth];
  }

  private float number(JsonParser json) throws IOException {
    JsonToken token = json.currentToken();
    double value;
    if (token.isNumeric()) {
      value = json.getDoubleValue();
    } else if (token == JsonToken.VALUE_NULL
        || Text.trim(json.getText()).matches("(?i)|nan|null")) {
      value = Double.NaN;
    } else {
      value = Numbers.tryParse(json.getText()).orElse(Double.POSITIVE_INFINITY);
    }
    if (Math.abs(value) > MAX_SPEED_MPS) {
      throw new BadInputException(
          "%s is %s; it must be a speed of up to %.0f m/s, or null for land"
              .formatted(path(3), Text.quote(json.getText()), MAX_SPEED_MPS));
    }
    return (float) value;
  }

  private void add(float value) {
    if (count == MAX_VALUES) {
      throw new BadInputException(
          "%s has more values than the limit of %,d; send NetCDF or GRIB"
              .formatted(name, MAX_VALUES));
    }
    if (count == values.length) {
      values = Arrays.copyOf(values, Math.min(MAX_VALUES, 2 * count));
    }
    values[count++] = value;
  }

  private String path(int depth) {
    return name
        + Arrays.stream(index, 0, depth).mapToObj(k -> "[" + k + "]").collect(Collectors.joining());
  }

  void requireShape(int... lengths) {
    for (int depth = 0; depth < lengths.length; depth++) {
      if (shape[depth] != lengths[depth]) {
        throw new BadInputException(
            "%s%s has %d items, but %s has %d; it must be [time][lat][lon]"
                .formatted(
                    name, "[0]".repeat(depth), shape[depth], AXES.get(depth), lengths[depth]));
      }
    }
  }

  void read(int step, Window window, float[] into) {
    for (int j = 0; j < window.ny(); j++) {
      int from = (step * shape[1] + window.y0() + j) * shape[2] + window.x0();
      System.arraycopy(values, from, into, j * window.nx(), window.nx());
    }
  }
}
