package dev.tideway.plan;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.util.List;
import java.util.stream.Stream;

/** What a pilot should know of how a plan stands with its chart. */
final class ChartCaveats {
  private static final int PROBES_PER_CELL = 8;
  private static final int MAX_PROBES_PER_LEG = 1000;

  private ChartCaveats() {}

  /** Adds them to a plan that was asked for with some mission and start. */
  static Plan addedTo(Plan plan, Mission asked, Position start, FlowField flow) {
    TerrainMap terrain = flow.terrainMap();
    ChartedTerrain charted = terrain.charted();
    if (charted == null) {
      return terrain.ignoresChart() ? plan.withCaveat(Caveat.CHART_IGNORED) : plan;
    }
    List<Goal> goals = asked.goals();
    boolean moved =
        Stream.concat(
                Stream.of(start),
                goals.stream()
                    .skip(goals.size() - plan.mission().goals().size())
                    .filter(goal -> asked.transect().isEmpty())
                    .map(Goal::position))
            .anyMatch(place -> Quays.waterFor(place, terrain).isPresent());
    Plan told = moved ? plan.withCaveat(Caveat.MOVED_TO_WATER) : plan;
    return usesUnforecastWater(plan.route(), charted, flow)
        ? told.withCaveat(Caveat.NO_FORECAST_HERE)
        : told;
  }

  private static boolean usesUnforecastWater(
      List<Waypoint> route, ChartedTerrain charted, FlowField flow) {
    for (int leg = 1; leg < route.size(); leg++) {
      Position from = route.get(leg - 1).position();
      Position to = route.get(leg).position();
      double cells = from.distanceM(to) / flow.resolutionM(from.lat(), from.lon());
      int probes = 1 + (int) Math.min(MAX_PROBES_PER_LEG, PROBES_PER_CELL * cells);
      for (int k = 0; k <= probes; k++) {
        Position place = from.towards(to, (double) k / probes);
        if (charted.isUnforecast(place.lat(), place.lon())) {
          return true;
        }
      }
    }
    return false;
  }
}
