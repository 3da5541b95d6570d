package dev.tideway.fleet;

import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.flow.Interpolation;
import dev.tideway.plan.PlannerSettings;
import java.time.Duration;

/**
 * How a fleet works.
 *
 * @param planner its {@code threads} is also how many vehicles are planned at once
 * @param learning whether fixes correct the forecast
 * @param maxVehicles how many vehicles are kept; a further one is refused
 * @param solverMemoryBytes how much is kept for warm starts; past it, the longest unused goes
 * @param solveTimeout how long one vehicle's solve may run
 * @param silentAfter how long a vehicle under way may send nothing before it is flagged
 * @param chart internal: the land and the zones that bind the whole fleet
 * @param weighSources whether sources that cover one place are averaged by their skill
 */
public record FleetSettings(
    PlannerSettings planner,
    Interpolation interpolation,
    boolean learning,
    int maxVehicles,
    long solverMemoryBytes,
    Duration solveTimeout,
    Duration silentAfter,
    Chart chart,
    boolean weighSources) {
  public static final FleetSettings DEFAULT =
      new FleetSettings(
          PlannerSettings.DEFAULT,
          Interpolation.GP,
          true,
          20_000,
          Runtime.getRuntime().maxMemory() / 2,
          Duration.ofMinutes(2),
          Duration.ofHours(12));

  @Internal
  public FleetSettings {
    require(maxVehicles > 0, "maxVehicles", maxVehicles);
    require(solverMemoryBytes > 0, "solverMemoryBytes", solverMemoryBytes);
    require(solveTimeout.compareTo(Duration.ZERO) > 0, "solveTimeout", solveTimeout);
    require(silentAfter.compareTo(Duration.ZERO) > 0, "silentAfter", silentAfter);
  }

  /** Settings with no chart, so that each forecast's own coast is all there is. */
  public FleetSettings(
      PlannerSettings planner,
      Interpolation interpolation,
      boolean learning,
      int maxVehicles,
      long solverMemoryBytes,
      Duration solveTimeout,
      Duration silentAfter) {
    this(
        planner,
        interpolation,
        learning,
        maxVehicles,
        solverMemoryBytes,
        solveTimeout,
        silentAfter,
        Chart.NONE,
        false);
  }

  @Internal
  @Override
  public Chart chart() {
    return chart;
  }

  @Internal
  public FleetSettings withChart(Chart chart) {
    return new FleetSettings(
        planner,
        interpolation,
        learning,
        maxVehicles,
        solverMemoryBytes,
        solveTimeout,
        silentAfter,
        chart,
        weighSources);
  }

  /** These settings, averaging the sources that cover one place or else choosing among them. */
  public FleetSettings withWeighedSources(boolean weighSources) {
    return new FleetSettings(
        planner,
        interpolation,
        learning,
        maxVehicles,
        solverMemoryBytes,
        solveTimeout,
        silentAfter,
        chart,
        weighSources);
  }

  private static void require(boolean positive, String name, Object value) {
    if (!positive) {
      throw new IllegalArgumentException(name + " is " + value + "; it must be above zero");
    }
  }

  /** These settings with another way of planning. */
  public FleetSettings withPlanning(
      PlannerSettings planner, Interpolation interpolation, boolean learning) {
    return new FleetSettings(
        planner,
        interpolation,
        learning,
        maxVehicles,
        solverMemoryBytes,
        solveTimeout,
        silentAfter,
        chart,
        weighSources);
  }

  /** These settings with other bounds on the fleet's size. */
  public FleetSettings withLimits(int maxVehicles, long solverMemoryBytes) {
    return new FleetSettings(
        planner,
        interpolation,
        learning,
        maxVehicles,
        solverMemoryBytes,
        solveTimeout,
        silentAfter,
        chart,
        weighSources);
  }

  /** These settings with more or less patience. */
  public FleetSettings withTimeouts(Duration solveTimeout, Duration silentAfter) {
    return new FleetSettings(
        planner,
        interpolation,
        learning,
        maxVehicles,
        solverMemoryBytes,
        solveTimeout,
        silentAfter,
        chart,
        weighSources);
  }
}
