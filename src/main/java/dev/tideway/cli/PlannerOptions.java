package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.cli.config.Settings;
import dev.tideway.flow.Interpolation;
import dev.tideway.plan.PlannerSettings;
import picocli.CommandLine.Option;

/** The flags of every command that plans. They include {@link ConfigOptions}. */
@Internal
public class PlannerOptions extends ConfigOptions {
  @Option(
      names = "--solver",
      paramLabel = "NAME",
      order = 10,
      description = "corridor (the default), tvmdp, dtmdp, atmdp or mdp.")
  final void solver(String value) {
    override(Settings.SOLVER, "--solver", value);
  }

  @Option(
      names = "--interpolation",
      paramLabel = "NAME",
      order = 11,
      description = "Between a forecast's times: gp (the default) or linear.")
  public final void interpolation(String value) {
    override(Settings.INTERPOLATION, "--interpolation", value);
  }

  @Option(
      names = "--cell-m",
      paramLabel = "METRES",
      order = 12,
      description = "The side of a policy cell (default: automatic).")
  final void cell(String value) {
    override(Settings.CELL_M, "--cell-m", value);
  }

  @Option(
      names = "--margin-m",
      paramLabel = "METRES",
      order = 13,
      description = "How far the domain reaches past start and goal (default: automatic).")
  final void margin(String value) {
    override(Settings.MARGIN_M, "--margin-m", value);
  }

  @Option(
      names = "--horizon-s",
      paramLabel = "SECONDS",
      order = 14,
      description = "How far ahead time is resolved (default: automatic).")
  final void horizon(String value) {
    override(Settings.HORIZON_S, "--horizon-s", value);
  }

  @Option(
      names = "--headings",
      paramLabel = "N",
      order = 15,
      description = "How many headings a vehicle may take (default: automatic).")
  final void headings(String value) {
    override(Settings.HEADINGS, "--headings", value);
  }

  @Option(
      names = "--layers",
      paramLabel = "N",
      order = 16,
      description = "The time layers of dtmdp (default: automatic).")
  final void layers(String value) {
    override(Settings.LAYERS, "--layers", value);
  }

  @Option(
      names = "--threads",
      paramLabel = "N",
      order = 17,
      description = "Threads for solving (default: one for each core).")
  final void threads(String value) {
    override(Settings.THREADS, "--threads", value);
  }

  public final PlannerSettings settings() {
    return configuration().planner();
  }

  public final Interpolation interpolation() {
    return configuration().get(Settings.INTERPOLATION);
  }
}
