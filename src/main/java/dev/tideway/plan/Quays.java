package dev.tideway.plan;

import dev.tideway.Internal;
import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.TerrainMap;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import java.util.Optional;

/**
 * Moves a start or a goal from a chart's land to its water, if it lies within the chart's error of
 * that. Such a place is a quay, or is afloat where the chart is wrong.
 */
@Internal
public final class Quays {
  /**
   * It is moved on from the shore by up to this share of the chart's error, where there is room.
   */
  private static final double OFF_SHORE_ERRORS = 0.25;

  private static final int BEARINGS = 16;
  private static final int STEPS = 3;

  /** A goal stays as it is if its centre is no further from water than this share of its radius. */
  private static final double ENOUGH_WATER = 0.5;

  private Quays() {}

  /** The water that stands for a place on a quay. Empty for a place afloat, or further inland. */
  static Optional<Position> waterFor(Position place, TerrainMap terrain) {
    ChartedTerrain charted = terrain.charted();
    if (charted == null || !charted.isChartedLand(place.lat(), place.lon())) {
      return Optional.empty();
    }
    double errorM = charted.errorM(place.lat(), place.lon());
    return charted
        .nearestWater(place, errorM)
        .map(water -> offShore(water, OFF_SHORE_ERRORS * errorM, charted))
        .filter(water -> terrain.at(water.lat(), water.lon()) == Terrain.OPEN);
  }

  private static Position offShore(Position water, double reachM, ChartedTerrain charted) {
    Position best = water;
    double mostM = charted.shoreDistanceM(water.lat(), water.lon(), reachM);
    for (int k = 0; k < STEPS * BEARINGS; k++) {
      Velocity step = Velocity.onHeading(360.0 * k / BEARINGS, reachM / (1 << (k / BEARINGS)));
      Position off = water.moved(step.eastMps(), step.northMps());
      double roomM = charted.shoreDistanceM(off.lat(), off.lon(), 2 * reachM);
      if (roomM > mostM && charted.isOpenBetween(water, off)) {
        best = off;
        mostM = roomM;
      }
    }
    return best;
  }

  /**
   * A mission with its goals afloat: itself, unless the circle of one on a quay holds too little
   * water.
   */
  public static Mission afloat(Mission mission, TerrainMap terrain) {
    return mission.withGoalsMoved(goal -> afloat(goal, terrain));
  }

  private static Goal afloat(Goal goal, TerrainMap terrain) {
    return waterFor(goal.position(), terrain)
        .filter(water -> water.distanceM(goal.position()) > ENOUGH_WATER * goal.radiusM())
        .map(water -> new Goal(water, goal.radiusM(), goal.window()))
        .orElse(goal);
  }
}
