package dev.tideway.cli.fetch;

import dev.tideway.cli.config.SourceDefinition;
import dev.tideway.flow.Medium;
import dev.tideway.model.Mission;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that stand for the keys of a source. Most addresses need none. */
final class FetchSourceOptions {
  @Option(
      names = "--protocol",
      paramLabel = "NAME",
      description = "dap, zarr, stac, grib or file, if the address does not show which.")
  private @Nullable String protocol;

  @Option(
      names = "--runs",
      paramLabel = "HOURS",
      description = "The hours that {HH} takes, such as 0,12 or 0-18/6 (default: any).")
  private @Nullable String runs;

  @Option(
      names = "--steps",
      paramLabel = "HOURS",
      description = "The hours that {step} takes, such as 0-120/3.")
  private @Nullable String steps;

  @Option(
      names = "--fields",
      paramLabel = "U,V",
      description =
          "The entries of a GRIB index to take (default: the current, or the wind at 10 m).")
  private @Nullable String fields;

  @Option(
      names = "--forecast-variables",
      paramLabel = "U,V",
      description = "The variables to take, eastward or x first.")
  private @Nullable String variables;

  @Option(
      names = "--forecast-units",
      paramLabel = "UNITS",
      description = "Their units, in place of what the server says.")
  private @Nullable String units;

  @Option(
      names = "--forecast-axes",
      paramLabel = "earth|grid",
      description = "Whether they point east and north, or along the grid.")
  private @Nullable String axes;

  @Option(
      names = "--forecast-medium",
      paramLabel = "water|air",
      description = "Which to take if the server has both, or what it has if it does not say.")
  private @Nullable String medium;

  @Option(names = "--user", paramLabel = "NAME", description = "Your name with the server.")
  private @Nullable String user;

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description = "Holds that user's password.")
  private @Nullable String passwordFile;

  @Option(names = "--token-file", paramLabel = "FILE", description = "Holds a bearer token.")
  private @Nullable String tokenFile;

  /** A source with these flags on top. A mission's medium counts where nothing else names one. */
  SourceDefinition over(SourceDefinition source, @Nullable Mission mission) {
    Medium felt = mission == null || source.medium().isPresent() ? null : mission.flow().medium();
    return source
        .with("protocol", "--protocol", protocol)
        .with("runs", "--runs", runs)
        .with("steps", "--steps", steps)
        .with("fields", "--fields", fields)
        .with("variables", "--forecast-variables", variables)
        .with("units", "--forecast-units", units)
        .with("axes", "--forecast-axes", axes)
        .with("medium", "the mission's medium", felt)
        .with("medium", "--forecast-medium", medium)
        .with("user", "--user", user)
        .with("passwordFile", "--password-file", passwordFile)
        .with("tokenFile", "--token-file", tokenFile);
  }
}
