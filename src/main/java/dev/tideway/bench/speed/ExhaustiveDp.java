package dev.tideway.bench.speed;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Action;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/**
 * The yardstick: plain backward induction over every cell at every time, scalar and on one thread,
 * on a square of 2.4 times the trip. It shares no code with the solvers, and knows no zones.
 */
public final class ExhaustiveDp {
  /** The side of the grid that the benchmarks use. */
  public static final int SIDE = 288;

  private static final int HEADINGS = 32;
  private static final double STEP_CELLS = 1.5;
  private static final double SQUARE_TRIPS = 2.4;
  private static final double HORIZON_TRIPS = 1.3;

  private final FlowField flow;
  private final Goal goal;
  private final Grid grid;
  private final Terrain[] terrain;
  private final List<Action> actions;
  private final float[] commandEast = new float[HEADINGS];
  private final float[] commandNorth = new float[HEADINGS];
  private final double speedMps;
  private final double stepS;
  private final float failureS;

  private ExhaustiveDp(Mission mission, FlowField flow, Position start, double tripS, int side) {
    this.flow = flow;
    goal = mission.goal();
    speedMps = mission.vehicle().topSpeedMps();
    Position middle = start.towards(goal.position(), 0.5);
    double halfM = SQUARE_TRIPS * start.distanceM(goal.position()) / 2;
    grid = Grid.covering(GeoBox.spanning(middle, middle).widened(halfM), side * side);
    terrain = flow.terrain(grid);
    stepS = STEP_CELLS * grid.cellHeightM() / speedMps;
    failureS = (float) (4 * tripS);
    actions =
        IntStream.range(0, HEADINGS)
            .mapToObj(k -> new Action(360.0 * k / HEADINGS, speedMps))
            .toList();
    for (int a = 0; a < HEADINGS; a++) {
      commandEast[a] = (float) actions.get(a).velocity().eastMps();
      commandNorth[a] = (float) actions.get(a).velocity().northMps();
    }
  }

  /**
   * The best policy on a grid of {@code side} squared cells, for a trip known to take {@code
   * tripS}.
   */
  public static Policy solve(
      Mission mission, FlowField flow, Waypoint start, double tripS, int side) {
    return new ExhaustiveDp(mission, flow, start.position(), tripS, side)
        .solve(Times.seconds(start.time()), HORIZON_TRIPS * tripS);
  }

  private Policy solve(double startS, double horizonS) {
    float[] gapS = new float[grid.cells()];
    float[] next = new float[grid.cells()];
    for (int cell = 0; cell < next.length; cell++) {
      gapS[cell] =
          (float) ((grid.centre(cell).distanceM(goal.position()) - goal.radiusM()) / speedMps);
      next[cell] = terrain[cell] == Terrain.OPEN ? Math.min(failureS, 2 * gapS[cell]) : failureS;
    }
    List<Policy.Layer> layers = new ArrayList<>();
    for (int layer = (int) Math.ceil(horizonS / stepS); layer >= 0; layer--) {
      double timeS = startS + layer * stepS;
      byte[] advice = new byte[grid.cells()];
      next = backUp(flow.at(timeS + stepS / 2), next, gapS, advice);
      // Neighbours must round their common edge alike, or they would overlap.
      layers.add(
          new Policy.Layer(
              Times.instant(startS + (layer - 0.5) * stepS),
              Times.instant(startS + (layer + 0.5) * stepS),
              0,
              0,
              grid.nx(),
              grid.ny(),
              advice));
    }
    byte[] last = layers.get(0).cells();
    Collections.reverse(layers);
    return new Policy(grid, actions, last, layers);
  }

  private float[] backUp(FlowSlice slice, float[] next, float[] gapS, byte[] advice) {
    int nx = grid.nx();
    float[] value = new float[next.length];
    Arrays.fill(value, failureS);
    float[] east = new float[nx];
    float[] north = new float[nx];
    float rowsPerMps = (float) (stepS / grid.cellHeightM());
    for (int j = 0; j < grid.ny(); j++) {
      slice.sampleRow(grid.lat(j), grid.lon0(), grid.dLon(), nx, east, north, 0);
      float columnsPerMps = (float) (stepS / grid.cellWidthM(j));
      for (int i = 0; i < nx; i++) {
        int cell = j * nx + i;
        float best = Float.MAX_VALUE;
        for (int a = 0; a < HEADINGS; a++) {
          float x = i + (east[i] + commandEast[a]) * columnsPerMps;
          float y = j + (north[i] + commandNorth[a]) * rowsPerMps;
          float there = read(next, x, y);
          if (there < best) {
            best = there;
            advice[cell] = (byte) a;
          }
        }
        if (terrain[cell] == Terrain.OPEN) {
          value[cell] = gapS[cell] <= 0 ? gapS[cell] : Math.min(failureS, best + (float) stepS);
        }
      }
    }
    return value;
  }

  private float read(float[] value, float x, float y) {
    int nx = grid.nx();
    if (x < 0 || y < 0 || x >= nx - 1 || y >= grid.ny() - 1) {
      return failureS;
    }
    int corner = ((int) y) * nx + (int) x;
    float p = x - (int) x;
    float q = y - (int) y;
    return (1 - q) * ((1 - p) * value[corner] + p * value[corner + 1])
        + q * ((1 - p) * value[corner + nx] + p * value[corner + nx + 1]);
  }
}
