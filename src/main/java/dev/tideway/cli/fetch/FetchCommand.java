package dev.tideway.cli.fetch;

import dev.tideway.cli.ConfigOptions;
import dev.tideway.cli.Documents;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.Wording;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.SourceDefinition;
import dev.tideway.fetch.Estimate;
import dev.tideway.fetch.Fetch;
import dev.tideway.fetch.WorkFolder;
import dev.tideway.fetch.subset.Areas;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.fetch.subset.OutsideCoverageException;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Timestamps;
import dev.tideway.geo.GeoBox;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.DirectoryNotEmptyException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "fetch",
    description = {
      "Get a part of a forecast from its server.",
      "It speaks OPeNDAP, Zarr and indexed GRIB, and cuts plain files once it has them.",
      "If it is stopped, the same command goes on from there."
    },
    footer = {
      "%nExamples:",
      "  tideway fetch espc --mission glider.json --out forecast",
      "  tideway fetch gfs --area=40,-12,52,3 --to 2026-06-05 --out wind",
      "  tideway fetch 'https://example.org/{yyyyMMdd}/uv.nc' --area=21,-98,23,-96 --out gulf"
    })
public final class FetchCommand implements Callable<Integer> {
  private static final long MAX_FILE_BYTES = 1L << 30;

  /** Hidden, so that readers of the folder pass over it. */
  private static final String WORK_FOLDER = ".tideway-fetch";

  @Spec private CommandSpec spec;

  @Parameters(
      arity = "0..1",
      paramLabel = "URL|PRESET",
      description = "An address, which may hold {yyyyMMdd}, {HH} and {step}; or a preset's name.")
  private @Nullable String what;

  @Option(
      names = "--area",
      paramLabel = "S,W,N,E",
      description = "The area, in degrees: south, west, north and east.")
  private @Nullable String area;

  @Option(
      names = "--mission",
      paramLabel = "FILE",
      description = "Take the area, the depth and the first time from this mission.")
  private @Nullable Path missionFile;

  @Option(
      names = "--from",
      paramLabel = "TIME",
      description = "The first time (default: the present).")
  private @Nullable String from;

  @Option(
      names = "--to",
      paramLabel = "TIME",
      description = "The last time (default: as far as the forecast goes).")
  private @Nullable String to;

  @Option(
      names = "--depth",
      paramLabel = "METRES",
      description = "Only the levels down to this; 0 for the surface (default: all).")
  private @Nullable String depth;

  @Option(names = "--out", paramLabel = "DIR", description = "The folder to save it in.")
  private @Nullable Path out;

  @Option(names = "--dry-run", description = "Show what would be fetched and its size, and stop.")
  private boolean dryRun;

  @Option(
      names = "--list",
      description = "List the presets: those that cover the area, if one is given.")
  private boolean list;

  @Mixin private FetchSourceOptions source;
  @Mixin private ConfigOptions options;

  @Override
  public Integer call() throws IOException {
    Configuration config = options.configuration();
    PrintWriter err = spec.commandLine().getErr();
    Mission mission = missionFile == null ? null : Documents.mission(missionFile, err);
    if (list || what == null) {
      listPresets(config, mission, list ? spec.commandLine().getOut() : err);
      if (list) {
        return ExitCode.DONE;
      }
      throw new BadInputException("give an address, or the name of a preset");
    }
    SourceDefinition definition =
        source
            .over(
                what.contains("/")
                    ? new SourceDefinition("forecast", "the source")
                        .with("url", "the address", what)
                    : config.sources().named(what),
                mission)
            .with("area", "--area", area)
            .with("depthM", "--depth", depth);
    Extent extent = extent(definition, mission);
    if (out == null && !dryRun) {
      throw new BadInputException("give a folder to save the forecast in, with --out");
    }
    try (FetchDisplay display = new FetchDisplay(err)) {
      if (!definition.covers().intersects(extent.area())) {
        throw new OutsideCoverageException(extent.area(), definition.covers());
      }
      Fetch fetch = config.fetcher(MAX_FILE_BYTES).prepare(definition.source(), extent, display);
      if (out == null || dryRun) {
        spec.commandLine().getOut().println("Would fetch " + fetch.estimate());
      } else {
        Fetch.Result saved = save(fetch, out);
        display.close();
        report(saved, out, definition);
      }
    } catch (OutsideCoverageException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    return ExitCode.DONE;
  }

  /** What the flags say comes first, then the mission, and then the source's own settings. */
  private Extent extent(SourceDefinition definition, @Nullable Mission mission) {
    GeoBox box =
        definition
            .area()
            .filter(given -> area != null || mission == null)
            .or(() -> areaOf(mission))
            .orElseThrow(
                () ->
                    new BadInputException(
                        "give the area, as --area=SOUTH,WEST,NORTH,EAST, or a --mission"));
    double depthM =
        mission != null && depth == null
            ? mission.flow().depthM()
            : definition.depthM().orElse(Extent.ALL_DEPTHS);
    Instant start =
        from != null || mission == null
            ? time("--from", from)
            : mission.start().map(Waypoint::time).orElse(null);
    return new Extent(box, depthM, start, time("--to", to));
  }

  private static Optional<GeoBox> areaOf(@Nullable Mission mission) {
    return Optional.ofNullable(mission)
        .map(given -> Areas.of(given, null))
        .map(trip -> trip.widened(Areas.marginM(trip)));
  }

  private static @Nullable Instant time(String flag, @Nullable String text) {
    try {
      return text == null
          ? null
          : text.equalsIgnoreCase("now") ? Instant.now() : Timestamps.parseTyped(text);
    } catch (BadInputException e) {
      throw new BadInputException(flag + ": " + e.getMessage(), e);
    }
  }

  /** Nothing appears in the folder until all of it has been fetched and read. */
  private static Fetch.Result save(Fetch fetch, Path folder) throws IOException {
    Path work = Files.createDirectories(folder).resolve(WORK_FOLDER).resolve(fetch.tag());
    Fetch.Result result;
    try {
      result = fetch.run(work);
    } catch (OutsideCoverageException e) {
      removeWork(work);
      throw e;
    }
    List<Path> saved = new ArrayList<>();
    for (Path file : result.files()) {
      saved.add(
          Files.move(file, folder.resolve(file.getFileName()), StandardCopyOption.ATOMIC_MOVE));
    }
    removeWork(work);
    return new Fetch.Result(saved, result.medium(), result.start(), result.end());
  }

  private static void removeWork(Path work) throws IOException {
    WorkFolder.remove(work);
    try {
      Files.deleteIfExists(Objects.requireNonNull(work.getParent()));
    } catch (DirectoryNotEmptyException e) {
      // Another fetch is under way there, or waits to be resumed.
    }
  }

  private void report(Fetch.Result saved, Path folder, SourceDefinition definition) {
    PrintWriter screen = spec.commandLine().getOut();
    List<Path> files = saved.files();
    screen.printf(
        "Saved the %s from %s to %s UTC in %s (%s)%n",
        saved.medium() == Medium.AIR ? "wind" : "current",
        Wording.clock(saved.start()),
        Wording.clock(saved.end()),
        files.size() == 1 ? files.get(0) : files.size() + " files in " + folder,
        Estimate.size((double) files.stream().mapToLong(file -> file.toFile().length()).sum()));
    if (!definition.credit().isEmpty()) {
      screen.println("Data: " + definition.credit());
    }
    screen.println(
        missionFile == null
            ? "Next: tideway inspect " + folder
            : "Next: tideway plan --forecast " + folder + " --mission " + missionFile);
  }

  private void listPresets(Configuration config, @Nullable Mission mission, PrintWriter screen) {
    GeoBox wanted = area != null ? Areas.parse(area) : areaOf(mission).orElse(GeoBox.WORLD);
    for (SourceDefinition preset : config.sources().presets().values()) {
      if (preset.covers().intersects(wanted)) {
        String medium = preset.medium().map(m -> m == Medium.AIR ? "wind" : "current").orElse("");
        screen.printf("%-18s %-8s %s%n", preset.name(), medium, preset.title());
      }
    }
  }
}
