package dev.tideway.solver.corridor.grid;

import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import dev.tideway.solver.Obstacles;
import dev.tideway.solver.Problem;
import java.util.List;
import java.util.function.BiPredicate;

/** Whether a straight line is clear of the true coast and the lasting zones, not of a grid's. */
public final class LineOfSight implements BiPredicate<Position, Position> {
  private final Obstacles obstacles;
  private final List<Zone> zones;

  public LineOfSight(Problem problem) {
    zones =
        problem.mission().avoid().stream()
            .filter(z -> ObstacleSchedule.lasts(z, problem.startS()))
            .toList();
    obstacles = new Obstacles(problem.flow(), zones);
  }

  @Override
  public boolean test(Position from, Position to) {
    return zones.stream().noneMatch(zone -> zone.touches(from, to))
        && !obstacles.crossesLand(from, to);
  }
}
