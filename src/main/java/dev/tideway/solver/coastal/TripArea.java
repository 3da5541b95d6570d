package dev.tideway.solver.coastal;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Position;
import dev.tideway.solver.Problem;

/** A trip on its plane: the two ends, and the squares that have been measured so far. */
final class TripArea {
  /** The way round a peninsula is looked for this far, in trips and at least in metres. */
  private static final double REACH_TRIPS = 30;

  private static final double LEAST_REACH_M = 300_000;

  /** A passage is resolved to this share of the chart's error, within these limits. */
  private static final double FINEST_SHARE = 1 / 8.0;

  private static final double LEAST_FINEST_M = 2;
  private static final double MOST_FINEST_M = 25;

  final Problem problem;
  final ChartedTerrain terrain;
  final TripCoordinates plane;
  final Square root;
  final SeaRoom room;

  final double startX;
  final double startY;
  final double goalX;
  final double goalY;
  final double radiusM;

  /** Water that squares of this size do not show is too narrow to plan through. */
  final double finestM;

  private final double startRoomM;

  /** The last two arguments are {@link SeaRoom}'s. */
  TripArea(Problem problem, ChartedTerrain terrain, boolean avoidsPassing, double caution) {
    this.problem = problem;
    this.terrain = terrain;
    Position start = problem.start().position();
    Position goal = problem.end().position();
    plane =
        TripCoordinates.around(
            start.towards(goal, 0.5), Math.max(LEAST_REACH_M, REACH_TRIPS * start.distanceM(goal)));
    root = new Square(plane);
    room = new SeaRoom(problem, terrain, plane, avoidsPassing, caution);
    startX = plane.x(start);
    startY = plane.y(start);
    goalX = plane.x(goal);
    goalY = plane.y(goal);
    radiusM = problem.end().radiusM();
    double errorM =
        Math.min(terrain.errorM(start.lat(), start.lon()), terrain.errorM(goal.lat(), goal.lon()));
    finestM = Math.max(LEAST_FINEST_M, Math.min(MOST_FINEST_M, FINEST_SHARE * errorM));
    startRoomM = terrain.shoreDistanceM(start.lat(), start.lon(), start.distanceM(goal));
  }

  /** Whether both ends are on the plane. Only a trip half round the world is not. */
  boolean holdsEnds() {
    return root.contains((int) startX, (int) startY) && root.contains((int) goalX, (int) goalY);
  }

  double toStartM(Square square) {
    return square.distanceM(startX, startY);
  }

  double toGoalM(Square square) {
    return square.distanceM(goalX, goalY);
  }

  /** Whether a measured square is too large to leave the start by, or to find the goal with. */
  boolean isTooLargeForEnds(Square square) {
    double sizeM = square.sizeM();
    if (sizeM > radiusM / 3 && Math.abs(toGoalM(square) - radiusM) < 2 * sizeM) {
      return true;
    }
    // The start's own square has to be open, whatever it is that lies near.
    boolean tight =
        sizeM > startRoomM / 2 || (square.isMixed() && square.contains((int) startX, (int) startY));
    return tight && toStartM(square) < 1.5 * sizeM;
  }
}
