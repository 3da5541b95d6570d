package dev.tideway.format.forecast.zarr;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.json.JsonMapper;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.format.text.Json;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.DigestOutputStream;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The arrays at the top of a Zarr store whose dimensions have names, as xarray writes them. Opening
 * reads only metadata. Any thread may read the values.
 */
public final class ZarrStore {
  /** The largest object that is read whole: a chunk that did not compress. */
  public static final int MAX_OBJECT_BYTES = ZarrArray.MAX_CHUNK_BYTES + (1 << 20);

  private static final int MAX_ARRAYS = 10_000;
  private static final List<String> GROUP_KEYS = List.of(".zmetadata", "zarr.json", ".zgroup");

  /** Python writes NaN among attributes as a bare word. */
  /** Apart, since every forecast is asked whether it is a store, and a mapper is slow to make. */
  private static final class Mapper {
    static final JsonMapper JSON =
        JsonMapper.builder().enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS).build();
  }

  private final NetCdf dataset;
  private final Map<String, ZarrArray> arrays = new HashMap<>();

  private ZarrStore(ZarrObjects objects, int version, JsonNode about, List<ArrayMetadata> found) {
    if (found.isEmpty()) {
      throw new BadInputException(
          "it is a Zarr store, but no array of numbers with named dimensions was found at its top;"
              + " if they are in a group, give that group");
    }
    List<Variable> variables = new ArrayList<>();
    for (ArrayMetadata array : found) {
      ZarrArray values = new ZarrArray(objects, array);
      arrays.put(array.name(), values);
      variables.add(
          new Variable(
              array.name(),
              array.dimensions(),
              array.shape(),
              array.attributes(),
              array.element().type(),
              values,
              null));
    }
    dataset = new NetCdf("Zarr " + version, ArrayMetadata.attributes(about), variables);
  }

  /** Whether a folder is the top of a store, or of a group in one. */
  public static boolean isStore(Path folder) {
    return GROUP_KEYS.stream().map(folder::resolve).anyMatch(Files::isRegularFile);
  }

  /**
   * Opens a store on disk.
   *
   * @throws BadInputException if it is none, or is damaged
   */
  public static NetCdf open(Path folder) {
    return open(new FolderObjects(folder))
        .orElseThrow(() -> new BadInputException("it is not a Zarr store"))
        .dataset;
  }

  /** Opens the store among the members of an archive; empty if there is none. */
  public static Optional<NetCdf> open(Map<String, Bytes> members) {
    return members.keySet().stream()
        .filter(name -> GROUP_KEYS.contains(name.substring(name.lastIndexOf('/') + 1)))
        .map(name -> name.substring(0, name.lastIndexOf('/') + 1))
        .distinct()
        .sorted()
        .reduce(
            (outer, other) -> {
              if (!other.startsWith(outer)) {
                throw new BadInputException("it holds several Zarr stores; unpack it first");
              }
              return outer;
            })
        .flatMap(prefix -> open(new ArchiveObjects(members, prefix)))
        .map(ZarrStore::dataset);
  }

  /** Opens a store anywhere; empty if the objects have no group at their top. */
  public static Optional<ZarrStore> open(ZarrObjects objects) {
    return json(objects, ".zmetadata")
        .map(all -> consolidated(objects, all.path("metadata")))
        .or(() -> json(objects, "zarr.json").map(group -> version3(objects, group)))
        .or(
            () ->
                json(objects, ".zgroup")
                    .map(group -> version2(objects, objects.children(), k -> json(objects, k))));
  }

  /** The SHA-256 of the names and contents of a store's files. */
  public static byte[] sha256(Path folder) {
    try (Stream<Path> all = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      OutputStream sink = new DigestOutputStream(OutputStream.nullOutputStream(), digest);
      for (Path file : all.filter(Files::isRegularFile).sorted().toList()) {
        digest.update((folder.relativize(file) + "\0").replace('\\', '/').getBytes(UTF_8));
        Files.copy(file, sink);
      }
      return digest.digest();
    } catch (IOException | UncheckedIOException e) {
      throw new BadInputException("it cannot be read: " + e.getMessage(), e);
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException("every Java platform has SHA-256", e);
    }
  }

  public NetCdf dataset() {
    return dataset;
  }

  /** The lengths of the blocks in which a variable is stored. */
  public int[] chunkShape(String variable) {
    return array(variable).metadata().chunkShape().clone();
  }

  /**
   * Whether a chunk that was read is absent at one index of the variable's first dimension, and
   * present at another. Along time, that is how a store looks while it is being written.
   */
  public boolean isUnevenlyWritten(String variable) {
    return array(variable).isUnevenlyWritten();
  }

  private ZarrArray array(String name) {
    return Objects.requireNonNull(arrays.get(name));
  }

  private static ZarrStore consolidated(ZarrObjects objects, JsonNode metadata) {
    List<String> names =
        metadata.properties().stream()
            .map(Map.Entry::getKey)
            .filter(key -> key.endsWith("/.zarray"))
            .map(key -> key.substring(0, key.lastIndexOf('/')))
            .toList();
    return version2(objects, names, key -> Optional.ofNullable(metadata.get(key)));
  }

  private static ZarrStore version2(
      ZarrObjects objects, List<String> names, Function<String, Optional<JsonNode>> documents) {
    Function<String, JsonNode> attributes =
        key -> documents.apply(key).orElse(Mapper.JSON.missingNode());
    return new ZarrStore(
        objects,
        2,
        attributes.apply(".zattrs"),
        arrays(
            names,
            name ->
                documents
                    .apply(name + "/.zarray")
                    .flatMap(
                        array ->
                            ArrayMetadata.ofVersion2(
                                name, array, attributes.apply(name + "/.zattrs")))));
  }

  private static ZarrStore version3(ZarrObjects objects, JsonNode group) {
    if (!group.path("node_type").asText().equals("group")) {
      throw new BadInputException("it is one array of a Zarr store; give the store that holds it");
    }
    JsonNode listed = group.at("/consolidated_metadata/metadata");
    List<String> names =
        listed.isObject()
            ? listed.properties().stream().map(Map.Entry::getKey).toList()
            : objects.children();
    Function<String, Optional<JsonNode>> documents =
        name ->
            listed.isObject()
                ? Optional.ofNullable(listed.get(name))
                : json(objects, name + "/zarr.json");
    return new ZarrStore(
        objects,
        3,
        group.path("attributes"),
        arrays(
            names,
            name ->
                documents
                    .apply(name)
                    .filter(node -> node.path("node_type").asText().equals("array"))
                    .flatMap(array -> ArrayMetadata.ofVersion3(name, array))));
  }

  /** The named arrays and those that they name, which a store that cannot be listed leaves out. */
  private static List<ArrayMetadata> arrays(
      List<String> names, Function<String, Optional<ArrayMetadata>> reader) {
    Deque<String> waiting = new ArrayDeque<>(names);
    Set<String> seen = new HashSet<>();
    List<ArrayMetadata> arrays = new ArrayList<>();
    while (!waiting.isEmpty()) {
      String name = waiting.remove();
      // A name becomes part of a path or an address, and must not lead out of the store.
      if (!name.matches("[^./\\\\:\\p{Cntrl}][^/\\\\:\\p{Cntrl}]*") || !seen.add(name)) {
        continue;
      }
      if (seen.size() > MAX_ARRAYS) {
        throw new BadInputException("it has more than %,d arrays".formatted(MAX_ARRAYS));
      }
      reader
          .apply(name)
          .ifPresent(
              array -> {
                arrays.add(array);
                waiting.addAll(array.dimensions());
                Stream.of("coordinates", "grid_mapping", "formula_terms")
                    .flatMap(key -> Stream.of(array.attributes().text(key).split("\\s+", -1)))
                    .forEach(waiting::add);
              });
    }
    return arrays;
  }

  private static Optional<JsonNode> json(ZarrObjects objects, String key) {
    return objects.read(key, null, ZarrStore::parse);
  }

  private static JsonNode parse(byte[] bytes) {
    if (bytes.length > Json.MAX_BYTES) {
      throw new DamagedObjectException("it has over %,d bytes".formatted(Json.MAX_BYTES));
    }
    try {
      JsonNode document = Mapper.JSON.readTree(bytes);
      if (document.isObject()) {
        return document;
      }
      throw new DamagedObjectException("it is not a JSON object");
    } catch (IOException e) {
      throw new DamagedObjectException("it is not valid JSON");
    }
  }
}
