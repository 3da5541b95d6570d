package dev.tideway.cli.config;

import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.fetch.Fetcher;
import dev.tideway.fetch.http.ClientSettings;
import dev.tideway.fetch.http.Proxies;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.format.BadInputException;
import dev.tideway.format.chart.ChartFile;
import dev.tideway.format.chart.ChartReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.solver.Resolution;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.InstantSource;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * The value of every setting. A flag overrides the environment, which overrides the file, which
 * overrides the default. Each value is checked when it comes in, whether or not it is used.
 */
public final class Configuration {
  /** The defaults alone. */
  public static final Configuration DEFAULT = new Configuration(Map.of(), Sources.NONE, Map.of());

  /**
   * A variable this close to a known one is a slip, and one further off belongs to someone else.
   */
  private static final int SLIP_DISTANCE = 2;

  private final Map<Setting<?>, GivenValue> entries;
  private final Sources sources;
  private final Map<String, String> environment;
  private @Nullable Chart chart;

  private Configuration(
      Map<Setting<?>, GivenValue> entries, Sources sources, Map<String, String> environment) {
    this.sources = sources;
    this.entries = entries;
    this.environment = environment;
  }

  /** Reads the file, if there is one, and then the environment. */
  public static Configuration read(@Nullable Path file, Map<String, String> environment) {
    ConfigFile read = file == null ? null : ConfigFile.read(file);
    Map<Setting<?>, GivenValue> entries = read == null ? new HashMap<>() : read.entries();
    entries.forEach(Configuration::check);
    refuseSlips(environment.keySet());
    for (Setting<?> setting : Settings.all()) {
      String text = environment.get(setting.variable());
      if (text != null) {
        GivenValue entry = new GivenValue(text, setting.variable());
        check(setting, entry);
        entries.put(setting, entry);
      }
    }
    return new Configuration(
        entries, read == null ? Sources.NONE : read.sources(), Map.copyOf(environment));
  }

  /** With one value changed, as if it had been typed; an empty one restores the default. */
  public Configuration with(Setting<?> setting, Object value) {
    return with(setting.key(), value.toString(), setting.key());
  }

  /** With one value changed by a flag, which {@code origin} names for error messages. */
  public Configuration with(String key, String text, String origin) {
    Setting<?> setting = Keys.require(key, origin);
    GivenValue entry = new GivenValue(text, origin);
    check(setting, entry);
    Map<Setting<?>, GivenValue> changed = new HashMap<>(entries);
    changed.put(setting, entry);
    return new Configuration(changed, sources, environment);
  }

  /** The value of a setting that has a default. */
  public <T> T get(Setting<T> setting) {
    return find(setting).orElseThrow(() -> new BadInputException(setting + " must be set"));
  }

  /** The value of a setting that may have none. */
  public <T> Optional<T> find(Setting<T> setting) {
    return Stream.of(entries.get(setting), new GivenValue(setting.fallback(), setting.key()))
        .filter(entry -> entry != null && !entry.text().isEmpty())
        .findFirst()
        .map(setting::read);
  }

  /** A password or token: from the environment, or else from the file that the setting names. */
  public Optional<String> secret(Setting<Path> file) {
    return Secrets.read(file, find(file), environment);
  }

  public PlannerSettings planner() {
    Resolution resolution;
    try {
      resolution =
          new Resolution(
              get(Settings.CELL_M),
              get(Settings.MARGIN_M),
              get(Settings.HORIZON_S),
              get(Settings.HEADINGS),
              get(Settings.LAYERS));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("planner." + e.getMessage(), e);
    }
    PlannerSettings settings =
        PlannerSettings.DEFAULT.withSolver(get(Settings.SOLVER)).withResolution(resolution);
    int threads = get(Settings.THREADS);
    return threads == 0 ? settings : settings.withThreads(threads);
  }

  public ReadSettings reading() {
    return new ReadSettings(
        find(Settings.FORECAST_VARIABLES).map(names -> String.join(",", names)).orElse(null),
        find(Settings.FORECAST_UNITS).orElse(null),
        find(Settings.FORECAST_AXES).orElse(null),
        find(Settings.FORECAST_MEDIUM).orElse(null),
        find(Settings.FORECAST_MISSING).orElse(null));
  }

  @Internal
  public Sources sources() {
    return sources;
  }

  /** A fetcher whose files are each within a size, where splitting by time can make them so. */
  @Internal
  public Fetcher fetcher(long maxFileBytes) {
    String proxy = find(Settings.FETCH_PROXY).orElse("");
    if (proxy.contains("@")) {
      throw new BadInputException(
          "fetch.proxy holds a password; name such a proxy in the environment, as https_proxy");
    }
    ClientSettings client =
        new ClientSettings(
            Duration.ofSeconds(get(Settings.FETCH_TIMEOUT_S)),
            get(Settings.FETCH_ATTEMPTS),
            Duration.ofSeconds(1),
            new Proxies(proxy, environment));
    long maxBytes = get(Settings.FETCH_MAX_MEGABYTES) * 1_000_000L;
    return new Fetcher(client, InstantSource.system(), maxBytes, maxFileBytes);
  }

  /** The shoreline and the files over it. The first call reads them. */
  @Internal
  public synchronized Chart chart() {
    if (chart == null) {
      Chart all = get(Settings.SHORELINE) ? Chart.builtIn() : Chart.NONE;
      for (Path path : find(Settings.CHART_FILES).orElse(List.of())) {
        all = ChartReader.overlay(all, readCharts(path));
      }
      chart = all;
    }
    return chart;
  }

  private static List<ChartFile> readCharts(Path path) {
    try {
      List<ChartFile> files = ChartReader.read(path);
      files.stream()
          .flatMap(file -> file.warnings().stream())
          .distinct()
          .forEach(warning -> LoggerFactory.getLogger(Chart.class).warn("{}: {}", path, warning));
      return files;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public FleetSettings fleet() {
    long memory = (long) get(Settings.SOLVER_MEMORY_MIB) << 20;
    return FleetSettings.DEFAULT
        .withChart(chart())
        .withPlanning(planner(), get(Settings.INTERPOLATION), get(Settings.LEARNING))
        .withWeighedSources(get(Settings.WEIGH_SOURCES))
        .withLimits(
            get(Settings.MAX_VEHICLES),
            memory == 0 ? FleetSettings.DEFAULT.solverMemoryBytes() : memory)
        .withTimeouts(
            Duration.ofSeconds(get(Settings.SOLVE_TIMEOUT_S)),
            Duration.ofSeconds(get(Settings.SILENT_AFTER_S)));
  }

  private static void check(Setting<?> setting, GivenValue entry) {
    if (!entry.text().isEmpty()) {
      setting.read(entry);
    }
  }

  private static void refuseSlips(Set<String> variables) {
    Set<String> known =
        Stream.concat(
                Settings.all().stream().map(Setting::variable),
                Settings.SECRET_FILES.stream().map(Secrets::variable))
            .collect(Collectors.toSet());
    for (String variable : variables) {
      if (variable.startsWith("TIDEWAY_") && !known.contains(variable)) {
        for (String name : known) {
          if (Keys.distance(variable, name) <= SLIP_DISTANCE) {
            throw new BadInputException(
                "there is no setting %s in the environment; did you mean %s?"
                    .formatted(variable, name));
          }
        }
      }
    }
  }
}
