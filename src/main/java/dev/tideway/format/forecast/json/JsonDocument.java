package dev.tideway.format.forecast.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Mesh;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings.Missing;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.GridLayout;
import dev.tideway.format.text.Degrees;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.format.text.Text;
import dev.tideway.format.text.Timestamps;
import dev.tideway.geo.Times;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** A JSON forecast. It is parsed as a stream, so that it takes little more heap than its values. */
public final class JsonDocument implements Document {
  private static final List<String> REQUIRED =
      List.of("lons", "lats", "times", "eastMps", "northMps");
  private static final List<String> OPTIONAL = List.of("medium", "missing");
  private static final Pattern START = Pattern.compile("(?s)\\s*(?:\\{|/[/*]|#[^{]*\\{).*");
  private static final Pattern OWN_FIELD =
      Pattern.compile("(?i)(lons|lats|times|(east|north)_?mps)['\"]?\\s*:\\s*\\[");
  private static final int PEEK_CHARS = 1 << 14;

  private final Bytes bytes;
  private long values;

  public JsonDocument(Bytes bytes) {
    this.bytes = bytes;
  }

  /** Whether it starts like a JSON object. */
  public static boolean recognises(Bytes bytes) {
    return START.matcher(start(bytes)).matches();
  }

  /** Whether it starts like a forecast, and not like some other JSON. */
  public boolean looksLikeForecast() {
    return OWN_FIELD.matcher(start(bytes)).find();
  }

  private static String start(Bytes bytes) {
    try (var text = Text.reader(bytes.stream())) {
      char[] start = new char[PEEK_CHARS];
      return new String(start, 0, Math.max(0, text.read(start)));
    } catch (IOException | BadInputException notText) {
      return "";
    }
  }

  @Override
  public long heapBytes() {
    return values * Float.BYTES;
  }

  @Override
  public List<GriddedFlow> flows(List<Document> others) {
    Map<String, List<String>> lists = new HashMap<>();
    Map<String, JsonCube> cubes = new HashMap<>();
    try (JsonParser json = Json.parser(bytes.stream())) {
      if (json.nextToken() != JsonToken.START_OBJECT) {
        throw new BadInputException("a JSON forecast must be an object");
      }
      while (json.nextToken() == JsonToken.FIELD_NAME) {
        readField(json, lists, cubes);
      }
      if (json.nextToken() != null) {
        throw new BadInputException("more follows the end of the JSON forecast");
      }
    } catch (IOException e) {
      throw Json.refusal(e);
    }
    List<String> absent =
        REQUIRED.stream()
            .filter(name -> !lists.containsKey(name) && !cubes.containsKey(name))
            .toList();
    if (!absent.isEmpty()) {
      throw new BadInputException("the JSON forecast is missing " + String.join(", ", absent));
    }
    return List.of(
        flow(
            lists,
            Objects.requireNonNull(cubes.get("eastMps")),
            Objects.requireNonNull(cubes.get("northMps"))));
  }

  private static void readField(
      JsonParser json, Map<String, List<String>> lists, Map<String, JsonCube> cubes)
      throws IOException {
    String typed = json.currentName();
    String name =
        Stream.concat(REQUIRED.stream(), OPTIONAL.stream())
            .filter(known -> JsonValue.sameName(known, typed))
            .findFirst()
            .orElse("");
    if (json.nextToken() == JsonToken.VALUE_NULL || name.isEmpty()) {
      json.skipChildren();
    } else if (lists.containsKey(name) || cubes.containsKey(name)) {
      throw new BadInputException(name + " is given twice");
    } else if (name.endsWith("Mps")) {
      cubes.put(name, new JsonCube(name, json));
    } else {
      lists.put(name, scalars(name, json));
    }
  }

  private static List<String> scalars(String name, JsonParser json) throws IOException {
    if (json.currentToken().isScalarValue()) {
      return List.of(json.getText());
    }
    List<String> items = new ArrayList<>();
    while (json.nextToken() != JsonToken.END_ARRAY) {
      if (json.currentToken() == null || !json.currentToken().isScalarValue()) {
        throw new BadInputException(name + " must be a plain list, with nothing nested in it");
      }
      if (items.size() == Mesh.MAX_SIDE) {
        throw new BadInputException(
            "%s has more items than the limit of %,d".formatted(name, Mesh.MAX_SIDE));
      }
      boolean isDecimal =
          json.currentToken() == JsonToken.VALUE_NUMBER_FLOAT
              && Math.abs(json.getDoubleValue()) < 1e18;
      items.add(
          isDecimal ? BigDecimal.valueOf(json.getDoubleValue()).toPlainString() : json.getText());
    }
    return items;
  }

  private GriddedFlow flow(Map<String, List<String>> lists, JsonCube east, JsonCube north) {
    List<Instant> times = each(lists, "times", Timestamps::parse);
    double[] lons = each(lists, "lons", Degrees::longitude).stream().mapToDouble(x -> x).toArray();
    double[] lats = each(lists, "lats", Degrees::latitude).stream().mapToDouble(y -> y).toArray();
    if (times.isEmpty()) {
      throw new BadInputException("times is empty; a forecast needs at least one");
    }
    GridLayout layout = GridLayout.rectilinear(lons, lats);
    east.requireShape(times.size(), lats.length, lons.length);
    north.requireShape(times.size(), lats.length, lons.length);
    values = 2L * times.size() * lats.length * lons.length;
    NavigableMap<Instant, Integer> stepAt = new TreeMap<>();
    for (int step = 0; step < times.size(); step++) {
      if (stepAt.put(Times.instant(Times.seconds(times.get(step))), step) != null) {
        throw new BadInputException("times holds " + times.get(step) + " twice");
      }
    }
    FlowBuilder builder =
        new FlowBuilder(
            choice(lists, "medium", Medium.WATER),
            bytes.heapBytes() > 0,
            choice(lists, "missing", Missing.LAND));
    builder.fact("Format", "JSON");
    builder.fact("Variables", "eastMps and northMps, in m/s");
    int[] steps = stepAt.values().stream().mapToInt(step -> step).toArray();
    FlowSource source =
        (step, query, window, eastOut, northOut) -> {
          east.read(steps[step], window, eastOut);
          north.read(steps[step], window, northOut);
        };
    return builder.finish(layout.mesh(), List.copyOf(stepAt.keySet()), layout.arranged(source));
  }

  private static <T> List<T> each(
      Map<String, List<String>> lists, String name, Function<String, T> parse) {
    List<T> parsed = new ArrayList<>();
    for (String item : lists.getOrDefault(name, List.of())) {
      try {
        parsed.add(parse.apply(item));
      } catch (IllegalArgumentException e) {
        throw new BadInputException("%s[%d]: %s".formatted(name, parsed.size(), e.getMessage()), e);
      }
    }
    return parsed;
  }

  private static <E extends Enum<E>> E choice(
      Map<String, List<String>> lists, String name, E usual) {
    String typed = Text.trim(String.join(",", lists.getOrDefault(name, List.of(usual.name()))));
    E[] choices = usual.getDeclaringClass().getEnumConstants();
    String allowed = (choices[0].name() + " or " + choices[1].name()).toLowerCase(Locale.ROOT);
    return Arrays.stream(choices)
        .filter(choice -> choice.name().equalsIgnoreCase(typed))
        .findFirst()
        .orElseThrow(
            () ->
                new BadInputException(
                    "%s is %s; it must be %s".formatted(name, Text.quote(typed), allowed)));
  }
}
