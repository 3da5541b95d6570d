package dev.tideway.cli.config;

import java.util.Locale;
import java.util.function.Function;

/**
 * One key of the configuration. All of them are in {@link Settings}.
 *
 * @param <T> the type of its value
 */
public final class Setting<T> {
  private final String key;
  private final String fallback;
  private final Function<GivenValue, T> reader;

  /**
   * Declares a setting.
   *
   * @param fallback the default as it would be typed, or empty if there is none
   */
  Setting(String key, String fallback, Function<GivenValue, T> reader) {
    this.key = key;
    this.fallback = fallback;
    this.reader = reader;
  }

  /** The name in the file, with a dot after its section: {@code planner.cellM}. */
  public String key() {
    return key;
  }

  /** The name in the environment: {@code TIDEWAY_PLANNER_CELL_M}. */
  public String variable() {
    return "TIDEWAY_"
        + key.replaceAll("([a-z])([A-Z])", "$1_$2").replace('.', '_').toUpperCase(Locale.ROOT);
  }

  String fallback() {
    return fallback;
  }

  T read(GivenValue entry) {
    return reader.apply(entry);
  }

  @Override
  public String toString() {
    return key;
  }
}
