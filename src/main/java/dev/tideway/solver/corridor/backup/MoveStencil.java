package dev.tideway.solver.corridor.backup;

import dev.tideway.geo.Velocity;
import dev.tideway.solver.corridor.grid.ActionSet;
import dev.tideway.solver.corridor.grid.Lattice;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Where each action takes a vehicle in one step through still water, in cells of one row of a
 * lattice. It is the same for every node of the row, which is what lets a backup use vectors.
 */
final class MoveStencil {
  /** Rows share their moves while their cells differ less than this in width. */
  private static final double WIDTH_TOLERANCE = 0.005;

  final int count;
  final byte[] action;

  /** What idling costs, which is move 0, and how much more each move does. */
  final float idleCost;

  final float[] surcharge;
  final float[] dx;
  final float[] dy;

  /** The south-west node of the four round the move's end, as an offset from its start. */
  final int[] corner;

  /** The shares of the eastern and of the northern nodes. */
  final float[] eastShare;

  final float[] northShare;

  /** The square of the longest move. */
  final float longestSquared;

  /** All the moves but idling. */
  final MovePair[] pairs;

  private MoveStencil(
      ActionSet actionSet, int[] actions, double columnsPerMps, double rowsPerMps, int stride) {
    count = actions.length;
    action = new byte[count];
    idleCost = actionSet.rate(actionSet.idle());
    surcharge = new float[count];
    dx = new float[count];
    dy = new float[count];
    corner = new int[count];
    eastShare = new float[count];
    northShare = new float[count];
    for (int m = 0; m < count; m++) {
      Velocity velocity = actionSet.actions.get(actions[m]).velocity();
      action[m] = (byte) actions[m];
      surcharge[m] = actionSet.rate(actions[m]) - idleCost;
      dx[m] = (float) (velocity.eastMps() * columnsPerMps);
      dy[m] = (float) (velocity.northMps() * rowsPerMps);
      int column = (int) Math.floor(dx[m]);
      int row = (int) Math.floor(dy[m]);
      corner[m] = row * stride + column;
      eastShare[m] = dx[m] - column;
      northShare[m] = dy[m] - row;
    }
    float longest = 0;
    for (int m = 0; m < count; m++) {
      longest = Math.max(longest, dx[m] * dx[m] + dy[m] * dy[m]);
    }
    longestSquared = longest;
    pairs = paired();
  }

  /** Moves are in order of gear and heading, so only neighbours can share their nodes. */
  private MovePair[] paired() {
    List<MovePair> found = new ArrayList<>();
    int move = 1;
    while (move < count) {
      int next = Math.min(move + 1, count - 1);
      int partner =
          corner[next] == corner[move] && surcharge[next] == surcharge[move] ? next : move;
      found.add(
          new MovePair(
              (int) Math.floor(dx[move]),
              (int) Math.floor(dy[move]),
              surcharge[move],
              end(move),
              end(partner)));
      move = partner + 1;
    }
    return found.toArray(MovePair[]::new);
  }

  private MovePair.End end(int move) {
    return new MovePair.End(move, eastShare[move], northShare[move]);
  }

  /** The moves of each row, with only every {@code skip}th heading. */
  static MoveStencil[] ofRows(Lattice lattice, ActionSet actionSet, double stepS, int skip) {
    // Idle comes first, so that it wins a tie: a vehicle that has to wait does so for free.
    int[] actions =
        IntStream.concat(
                IntStream.of(actionSet.idle()),
                IntStream.range(0, actionSet.idle())
                    .filter(a -> a % actionSet.headings % skip == 0))
            .toArray();
    MoveStencil[] rows = new MoveStencil[lattice.grid.ny()];
    double sharedWidthM = 0;
    for (int j = 0; j < rows.length; j++) {
      double widthM = lattice.grid.cellWidthM(j);
      if (Math.abs(widthM - sharedWidthM) > WIDTH_TOLERANCE * widthM) {
        rows[j] =
            new MoveStencil(
                actionSet, actions, stepS / widthM, stepS / lattice.cellM(), lattice.stride);
        sharedWidthM = widthM;
      } else {
        rows[j] = rows[j - 1];
      }
    }
    return rows;
  }

  /** The cost of one move from a node, plus the value where it ends. */
  float outcome(int move, float[] value, int node, int stride) {
    return idleCost
        + surcharge[move]
        + bilinear(value, node + corner[move], stride, eastShare[move], northShare[move]);
  }

  static float bilinear(float[] value, int corner, int stride, float east, float north) {
    float south = value[corner] + east * (value[corner + 1] - value[corner]);
    float upper =
        value[corner + stride] + east * (value[corner + stride + 1] - value[corner + stride]);
    return south + north * (upper - south);
  }
}
