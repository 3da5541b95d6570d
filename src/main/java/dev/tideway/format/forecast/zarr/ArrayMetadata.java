package dev.tideway.format.forecast.zarr;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.text.Text;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.jspecify.annotations.Nullable;

/**
 * What either version of Zarr says about an array, in one form.
 *
 * @param chunkShape of what is decoded at once: in a sharded array, of an inner chunk
 * @param axisOrder the dimensions as a chunk stores them, the slowest first
 * @param fill the value of a chunk that is absent
 */
@SuppressWarnings("ArrayRecordComponent")
record ArrayMetadata(
    String name,
    List<String> dimensions,
    int[] shape,
    int[] chunkShape,
    int[] axisOrder,
    ElementType element,
    double fill,
    Codecs codecs,
    KeyEncoding keys,
    @Nullable Shards shards,
    Attributes attributes) {

  private static final int MAX_RANK = 16;

  /** How the indexes of a chunk, or of a shard, are spelt in its key. */
  record KeyEncoding(boolean startsWithC, String separator) {
    String of(int[] index) {
      Stream<String> numbers = Arrays.stream(index).mapToObj(String::valueOf);
      String key =
          Stream.concat(startsWithC ? Stream.of("c") : Stream.empty(), numbers)
              .collect(Collectors.joining(separator));
      return key.isEmpty() ? "0" : key;
    }
  }

  /** An array of Zarr 2; empty if it holds no plain numbers, or its dimensions have no names. */
  static Optional<ArrayMetadata> ofVersion2(String name, JsonNode array, JsonNode attributes) {
    int[] shape = lengths(name, array.path("shape"), 0);
    List<String> dimensions = names(attributes.path("_ARRAY_DIMENSIONS"));
    Optional<ElementType> element = ElementType.ofNumpy(array.path("dtype").asText());
    if (element.isEmpty() || dimensions.size() != shape.length) {
      return Optional.empty();
    }
    List<JsonNode> codecs = new ArrayList<>();
    array.path("filters").forEach(codecs::add);
    if (array.path("compressor").isObject()) {
      codecs.add(array.path("compressor"));
    }
    boolean isFortran = array.path("order").asText().equals("F");
    double fill = element.get().fillValue(array.path("fill_value"));
    return Optional.of(
        new ArrayMetadata(
            name,
            dimensions,
            shape,
            chunkLengths(name, array.path("chunks"), shape.length),
            IntStream.range(0, shape.length)
                .map(d -> isFortran ? shape.length - 1 - d : d)
                .toArray(),
            element.get(),
            fill,
            new Codecs(name, codecs),
            new KeyEncoding(false, separator(array.path("dimension_separator"), ".")),
            null,
            attributes(attributes, element.get(), fill)));
  }

  /** An array of Zarr 3; empty as for {@link #ofVersion2}. */
  static Optional<ArrayMetadata> ofVersion3(String name, JsonNode array) {
    int[] shape = lengths(name, array.path("shape"), 0);
    int rank = shape.length;
    int[] chunkShape = chunkLengths(name, array.at("/chunk_grid/configuration/chunk_shape"), rank);
    JsonNode chain = array.path("codecs");
    Shards shards = null;
    if (chain.size() == 1 && Codecs.nameOf(chain.path(0)).equals("sharding_indexed")) {
      JsonNode sharding = chain.path(0).path("configuration");
      int[] inner = chunkLengths(name, sharding.path("chunk_shape"), rank);
      shards = Shards.of(name, chunkShape, inner, sharding);
      chunkShape = inner;
      chain = sharding.path("codecs");
    }
    int[] axisOrder = IntStream.range(0, rank).toArray();
    boolean isBigEndian = false;
    List<JsonNode> codecs = new ArrayList<>();
    for (JsonNode codec : chain) {
      switch (Codecs.nameOf(codec)) {
        case "transpose" -> axisOrder = transposed(name, axisOrder, codec);
        case "bytes" -> isBigEndian = codec.at("/configuration/endian").asText().equals("big");
        default -> codecs.add(codec);
      }
    }
    array.path("storage_transformers").forEach(codecs::add);
    List<String> dimensions =
        names(
            array.hasNonNull("dimension_names")
                ? array.path("dimension_names")
                : array.at("/attributes/_ARRAY_DIMENSIONS"));
    Optional<ElementType> element = ElementType.ofVersion3(array.path("data_type"), isBigEndian);
    if (element.isEmpty() || dimensions.size() != rank) {
      return Optional.empty();
    }
    JsonNode encoding = array.path("chunk_key_encoding");
    boolean asVersion2 = Codecs.nameOf(encoding).equals("v2");
    double fill = element.get().fillValue(array.path("fill_value"));
    return Optional.of(
        new ArrayMetadata(
            name,
            dimensions,
            shape,
            chunkShape,
            axisOrder,
            element.get(),
            fill,
            new Codecs(name, codecs),
            new KeyEncoding(
                !asVersion2,
                separator(encoding.at("/configuration/separator"), asVersion2 ? "." : "/")),
            shards,
            attributes(array.path("attributes"), element.get(), fill)));
  }

  /** The attributes of a group or an array that are text or numbers. */
  static Attributes attributes(JsonNode json) {
    Attributes attributes = new Attributes();
    for (Map.Entry<String, JsonNode> field : json.properties()) {
      JsonNode value = field.getValue();
      List<JsonNode> items =
          value.isArray()
              ? StreamSupport.stream(value.spliterator(), false).toList()
              : List.of(value);
      if (field.getKey().equals("_ARRAY_DIMENSIONS") || items.isEmpty()) {
        continue;
      }
      if (items.stream().allMatch(JsonNode::isNumber)) {
        attributes.put(
            field.getKey(),
            items.stream().mapToDouble(JsonNode::asDouble).toArray(),
            items.stream().allMatch(JsonNode::isIntegralNumber));
      } else if (items.stream().allMatch(item -> item.isTextual() || item.isBoolean())) {
        attributes.put(
            field.getKey(), items.stream().map(JsonNode::asText).collect(Collectors.joining(" ")));
      }
    }
    return attributes;
  }

  private static Attributes attributes(JsonNode json, ElementType element, double fill) {
    Attributes attributes = attributes(json);
    if (!element.timeUnits().isEmpty()) {
      attributes.put("units", element.timeUnits());
    }
    // In Zarr 3, xarray writes a float's _FillValue as the base64 of a little-endian double.
    String encoded = attributes.text("_FillValue");
    if (encoded.matches("[A-Za-z0-9+/]{11}=")) {
      ByteBuffer bits = ByteBuffer.wrap(Base64.getDecoder().decode(encoded));
      attributes.put(
          "_FillValue", new double[] {bits.order(ByteOrder.LITTLE_ENDIAN).getDouble()}, false);
    }
    // In Zarr 2 it writes it as the array's fill. Zero is the library's default, and a real speed.
    if (fill != 0 && !Double.isNaN(fill) && attributes.number("_FillValue").isEmpty()) {
      attributes.put("_FillValue", new double[] {fill}, element.type().isInteger());
    }
    return attributes;
  }

  private static int[] transposed(String name, int[] axes, JsonNode codec) {
    int[] order = lengths(name, codec.at("/configuration/order"), 0);
    if (!Arrays.equals(
        Arrays.stream(order).sorted().toArray(), IntStream.range(0, axes.length).toArray())) {
      throw malformed(name, "its transposition is no order of its dimensions");
    }
    return Arrays.stream(order).map(d -> axes[d]).toArray();
  }

  private static String separator(JsonNode stated, String usual) {
    return stated.asText().matches("[./]") ? stated.asText() : usual;
  }

  private static List<String> names(JsonNode list) {
    return StreamSupport.stream(list.spliterator(), false)
        .filter(JsonNode::isTextual)
        .map(JsonNode::asText)
        .toList();
  }

  private static int[] chunkLengths(String name, JsonNode list, int rank) {
    if (!list.isArray() || list.size() != rank) {
      throw malformed(name, "its chunks are not a regular grid over its dimensions");
    }
    return lengths(name, list, 1);
  }

  private static int[] lengths(String name, JsonNode list, int least) {
    if (!list.isArray() || list.size() > MAX_RANK) {
      throw malformed(name, "it has no shape of up to " + MAX_RANK + " dimensions");
    }
    int[] lengths = new int[list.size()];
    for (int d = 0; d < lengths.length; d++) {
      if (!list.get(d).isInt() || list.get(d).asInt() < least) {
        throw malformed(name, "it has the length " + Text.quote(list.get(d).toString()));
      }
      lengths[d] = list.get(d).asInt();
    }
    return lengths;
  }

  static BadInputException malformed(String name, String cause) {
    return new BadInputException(
        "the Zarr array %s cannot be read: %s".formatted(Text.printable(name, 64), cause));
  }
}
