package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Setting;
import dev.tideway.cli.config.Settings;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;

/** The flags of every command that reads the configuration. */
@Internal
public class ConfigOptions {
  private record Flag(String text, String name) {}

  private final Map<String, String> sets = new LinkedHashMap<>();
  private final Map<String, Flag> flags = new LinkedHashMap<>();
  private @Nullable Configuration configuration;

  @Option(
      names = "--config",
      paramLabel = "FILE",
      order = 80,
      description = "The settings file (default: $TIDEWAY_CONFIG, or else config/tideway.yaml).")
  private @Nullable Path file;

  @Option(
      names = "--set",
      paramLabel = "KEY=VALUE",
      order = 81,
      description = "Override any setting of that file, such as log.level=debug.")
  final void set(Map<String, String> values) {
    sets.putAll(values);
  }

  /** Those of a command, or, if it has none, the default file and the environment. */
  public static ConfigOptions of(CommandSpec command) {
    return command.mixins().values().stream()
        .map(CommandSpec::userObject)
        .filter(ConfigOptions.class::isInstance)
        .map(ConfigOptions.class::cast)
        .findFirst()
        .orElseGet(ConfigOptions::new);
  }

  /** Notes a flag that stands for a setting. */
  public final void override(Setting<?> setting, String flag, @Nullable Object value) {
    if (value != null) {
      flags.put(setting.key(), new Flag(value.toString(), flag));
      configuration = null;
    }
  }

  /** Whether a flag on this command line sets this setting. */
  public final boolean overrides(Setting<?> setting) {
    return flags.containsKey(setting.key()) || sets.containsKey(setting.key());
  }

  /** The file, then the environment, then {@code --set}, then the other flags. */
  public final Configuration configuration() {
    if (configuration == null) {
      Configuration read = withFlags(Configuration.read(file(), System.getenv()));
      Logging.configure(read.get(Settings.LOG_LEVEL));
      configuration = read;
    }
    return configuration;
  }

  /** Other settings, such as a recording's, with this command line's flags on top. */
  public final Configuration withFlags(Configuration base) {
    Configuration result = base;
    for (Map.Entry<String, String> set : sets.entrySet()) {
      result = result.with(set.getKey(), set.getValue(), "--set " + set.getKey());
    }
    for (Map.Entry<String, Flag> flag : flags.entrySet()) {
      result = result.with(flag.getKey(), flag.getValue().text(), flag.getValue().name());
    }
    return result;
  }

  private @Nullable Path file() {
    if (file != null) {
      return file;
    }
    String named = System.getenv().getOrDefault("TIDEWAY_CONFIG", "");
    if (!named.isBlank()) {
      return Path.of(named);
    }
    String home = System.getProperty("tideway.home");
    Path shipped = home == null ? null : Path.of(home, "config", "tideway.yaml");
    return shipped != null && Files.exists(shipped) ? shipped : null;
  }
}
