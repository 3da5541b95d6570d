package dev.tideway.format.forecast;

import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Mesh;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastAssembler.Entry;
import dev.tideway.format.forecast.archive.Unpacker;
import dev.tideway.format.forecast.archive.Unpacker.Member;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.cf.CfDocument;
import dev.tideway.format.forecast.codar.CodarDocument;
import dev.tideway.format.forecast.grib.GribFile;
import dev.tideway.format.forecast.json.JsonDocument;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.zarr.ZarrStore;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads forecasts: JSON, NetCDF, GRIB, Zarr, S-111 and CODAR, plain or in gzip, bzip2, xz, zip or
 * tar, told apart by their content. It checks a forecast and reads its grid and times. The values
 * of a large one stay in the file until a plan needs them. Any thread may use a reader.
 *
 * <p>Every method throws {@link BadInputException} for what cannot be read, with the cause.
 */
public final class ForecastReader {
  /** The largest forecast that is taken as an array. A file may be of any size. */
  public static final int MAX_PAYLOAD_BYTES = 255 << 20;

  private static final long MAX_UNPACKED_PAYLOAD_BYTES = 512L << 20;
  private static final long MAX_UNPACKED_FILE_BYTES = 4L << 30;
  private static final int MAX_FILES = 10_000;
  private static final int MAX_FOLDER_DEPTH = 4;
  private static final int ID_BYTES = 6;

  private final ReadSettings settings;

  public ForecastReader() {
    this(ReadSettings.DEFAULTS);
  }

  public ForecastReader(ReadSettings settings) {
    this.settings = settings;
  }

  /** The id that the forecast in a payload has. */
  public static String idOf(byte[] payload) {
    return idOf(Bytes.of(payload));
  }

  private static String idOf(Bytes bytes) {
    return shortened(bytes.sha256());
  }

  private static String shortened(byte[] digest) {
    return HexFormat.of().formatHex(digest, 0, ID_BYTES);
  }

  /** Whether a file is in a format of forecasts. It may still turn out to hold none. */
  public static boolean recognises(Path file) {
    if (ZarrStore.isStore(file)) {
      return true;
    }
    Bytes bytes = map(file);
    return Unpacker.isPacked(bytes)
        || NetCdf.recognises(bytes)
        || GribFile.recognises(bytes)
        || !CodarDocument.fileType(bytes).isEmpty()
        || (JsonDocument.recognises(bytes) && new JsonDocument(bytes).looksLikeForecast());
  }

  /** Reads a payload. The forecast keeps the array, which must not change. */
  public Forecast read(byte[] payload) {
    List<Entry> entries = open(payload);
    return joined(ForecastAssembler.forecasts(entries), entries.get(0).id());
  }

  /** Reads a file, or all that is in a folder. */
  public Forecast read(Path file) {
    List<Forecast> forecasts = readAll(List.of(file));
    return joined(forecasts, forecasts.get(forecasts.size() - 1).id());
  }

  /**
   * Reads files and folders, oldest first: in the order given, and a folder's forecasts by their
   * first times. What a folder holds that is no forecast is passed over.
   */
  public List<Forecast> readAll(List<Path> paths) {
    List<Entry> entries = new ArrayList<>();
    for (Path path : paths) {
      int before = entries.size();
      for (Path file : Files.isDirectory(path) ? filesIn(path) : List.of(path)) {
        entries.addAll(
            Files.isDirectory(file)
                ? List.of(ForecastAssembler.named(file.toString(), () -> openZarr(file)))
                : open(file.toString(), map(file), MAX_UNPACKED_FILE_BYTES, !file.equals(path)));
      }
      if (entries.size() == before) {
        throw Files.isDirectory(path)
            ? new BadInputException(path + ": the folder holds no forecast")
            : ForecastFormats.refusal(path + ": ", map(path));
      }
    }
    if (entries.isEmpty()) {
      throw new BadInputException("no forecast file was given");
    }
    List<Forecast> forecasts = new ArrayList<>(ForecastAssembler.forecasts(entries));
    if (paths.stream().allMatch(path -> Files.isDirectory(path) && !ZarrStore.isStore(path))
        || forecasts.stream().allMatch(f -> f.start().equals(f.end()))) {
      forecasts.sort(Comparator.comparing(Forecast::start));
    }
    return forecasts;
  }

  /** Reads files and folders into one set; see {@link #merge}. */
  public ForecastSet load(List<Path> paths, Interpolation interpolation) {
    return merge(readAll(paths), interpolation);
  }

  /**
   * The set of some forecasts, oldest first, in which each grid counts as a source. So files on one
   * grid join into one series of steps, and a finer grid lies over a coarser.
   */
  public static ForecastSet merge(List<Forecast> forecasts, Interpolation interpolation) {
    ForecastSet set = ForecastSet.unbounded(interpolation);
    Map<Mesh, String> sources = new HashMap<>();
    for (Forecast forecast : forecasts) {
      sources.putIfAbsent(forecast.flows().get(0).mesh(), "grid " + sources.size());
      set = set.with(Objects.requireNonNull(sources.get(forecast.flows().get(0).mesh())), forecast);
    }
    return set;
  }

  /** Opens the files in a payload; there is at least one. */
  List<Entry> open(byte[] payload) {
    if (payload.length > MAX_PAYLOAD_BYTES) {
      throw new BadInputException(
          "the forecast has %,d bytes; the limit is %,d"
              .formatted(payload.length, MAX_PAYLOAD_BYTES));
    }
    List<Entry> entries = open("", Bytes.of(payload), MAX_UNPACKED_PAYLOAD_BYTES, false);
    if (entries.isEmpty()) {
      throw ForecastFormats.refusal("", Bytes.of(payload));
    }
    return entries;
  }

  private List<Entry> open(String name, Bytes bytes, long maxUnpackedBytes, boolean inFolder) {
    List<Entry> entries = new ArrayList<>();
    List<Member> members =
        new ArrayList<>(
            ForecastAssembler.named(
                name, () -> Unpacker.unpack(bytes, maxUnpackedBytes, ForecastFormats::recognises)));
    members.sort(Comparator.comparing(Member::name));
    // An archive is hashed once, however many files it holds.
    String id = members.isEmpty() ? "" : idOf(bytes);
    Map<String, Bytes> byName = new HashMap<>();
    members.forEach(member -> byName.put(member.name(), member.content()));
    Optional<NetCdf> zarr = ForecastAssembler.named(name, () -> ZarrStore.open(byName));
    if (zarr.isPresent()) {
      long heapBytes = byName.values().stream().mapToLong(Bytes::heapBytes).sum();
      return List.of(new Entry(name, new CfDocument(zarr.get(), heapBytes, settings), id));
    }
    boolean amongOthers = inFolder || members.size() > 1;
    for (Member member : members) {
      String fullName =
          name.isEmpty() || member.name().isEmpty()
              ? name + member.name()
              : name + "/" + member.name();
      ForecastAssembler.named(fullName, () -> ForecastFormats.open(member.content(), settings))
          .filter(
              document ->
                  !(amongOthers
                      && document instanceof JsonDocument json
                      && !json.looksLikeForecast()))
          .map(document -> new Entry(fullName, document, id))
          .ifPresent(entries::add);
    }
    return entries;
  }

  private Entry openZarr(Path store) {
    CfDocument document = new CfDocument(ZarrStore.open(store), 0, settings);
    return new Entry(store.toString(), document, shortened(ZarrStore.sha256(store)));
  }

  private static Forecast joined(List<Forecast> forecasts, String id) {
    List<GriddedFlow> flows =
        forecasts.stream()
            .sorted(Comparator.comparing(Forecast::start))
            .flatMap(forecast -> forecast.flows().stream())
            .toList();
    return new Forecast(id, flows, forecasts.stream().mapToLong(Forecast::heapBytes).sum());
  }

  private static Bytes map(Path file) {
    try {
      return Bytes.map(file);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  /** The files and Zarr stores in a folder, by name, less those that are hidden. */
  private static List<Path> filesIn(Path folder) {
    List<Path> found = new ArrayList<>();
    collect(folder, 0, found);
    if (found.size() > MAX_FILES) {
      throw new BadInputException("%s holds more than %,d files".formatted(folder, MAX_FILES));
    }
    Collections.sort(found);
    return found;
  }

  private static void collect(Path path, int depth, List<Path> found) {
    if (Files.isRegularFile(path) || ZarrStore.isStore(path)) {
      found.add(path);
    } else if (Files.isDirectory(path) && depth < MAX_FOLDER_DEPTH) {
      try (Stream<Path> children = Files.list(path)) {
        children
            .filter(child -> !child.getFileName().toString().startsWith("."))
            .takeWhile(child -> found.size() <= MAX_FILES)
            .forEach(child -> collect(child, depth + 1, found));
      } catch (IOException | UncheckedIOException e) {
        throw unreadable(path, e);
      }
    }
  }

  private static BadInputException unreadable(Path path, Exception fault) {
    String cause =
        fault instanceof NoSuchFileException
            ? "there is no such file"
            : fault instanceof AccessDeniedException
                ? "permission to read it is denied"
                : "it cannot be read: " + fault.getMessage();
    return new BadInputException(path + ": " + cause, fault);
  }
}
