package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The flags of every command that reads forecasts. Few files need any. */
@Internal
public final class ForecastOptions {
  @Spec(Spec.Target.MIXEE)
  private CommandSpec command;

  @Option(
      names = "--forecast-variables",
      paramLabel = "U,V",
      description = "The NetCDF variables to read, eastward or x first.")
  private @Nullable String variables;

  @Option(
      names = "--forecast-units",
      paramLabel = "UNITS",
      description = "Their units, such as cm/s, in place of what the file says.")
  private @Nullable String units;

  @Option(
      names = "--forecast-axes",
      paramLabel = "earth|grid",
      description = "Whether they point east and north, or along the grid.")
  private ReadSettings.@Nullable Axes axes;

  @Option(
      names = "--forecast-medium",
      paramLabel = "water|air",
      description = "Whether they are a current or a wind, if the file does not say.")
  private @Nullable Medium medium;

  @Option(
      names = "--forecast-missing",
      paramLabel = "land|gap",
      description = "Whether a missing value is land, or a gap for other forecasts to fill.")
  private ReadSettings.@Nullable Missing missing;

  /** Joins these flags to their settings. Call it before the configuration is read. */
  public void override(ConfigOptions options) {
    options.override(Settings.FORECAST_VARIABLES, "--forecast-variables", variables);
    options.override(Settings.FORECAST_UNITS, "--forecast-units", units);
    options.override(Settings.FORECAST_AXES, "--forecast-axes", axes);
    options.override(Settings.FORECAST_MEDIUM, "--forecast-medium", medium);
    options.override(Settings.FORECAST_MISSING, "--forecast-missing", missing);
  }

  /** The configuration, with these flags on top. */
  public Configuration over(ConfigOptions options) {
    override(options);
    return options.configuration();
  }

  public ReadSettings settings() {
    return over(ConfigOptions.of(command)).reading();
  }

  public ForecastReader reader() {
    return new ForecastReader(settings());
  }
}
