package dev.tideway.plan;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a {@link WayOut} into the policy that leads on from its end. */
final class ExitPolicy {
  private static final int HEADINGS = 32;

  /** An onward grid that would grow past this is too fine for so long a way out. */
  private static final long MAX_CELLS = 1_000_000;

  private ExitPolicy() {}

  /** With no onward policy, the vehicle drifts once it is out, and is led out again if need be. */
  static Policy of(WayOut way, List<Waypoint> route, double speedMps, @Nullable Policy onward) {
    Policy policy = onward == null ? null : covering(onward, way.grid().bounds());
    if (policy == null) {
      policy = drifting(way, speedMps);
    }
    Grid grid = policy.grid();
    byte[] base = policy.base();
    GeoBox area = way.grid().bounds();
    for (int cell = 0; cell < base.length; cell++) {
      int row = cell / grid.nx();
      if (area.contains(grid.lat(row), grid.lon(cell % grid.nx()))) {
        Velocity command = way.command(grid.centre(cell));
        base[cell] = command == null ? base[cell] : nearest(policy.actions(), command);
      }
    }
    // The policy's cells may be coarser than the zone, and the vehicle's own must lead it out.
    base[grid.cellAt(route.get(0).position())] = nearest(policy.actions(), way.firstCommand());
    Policy whole = new Policy(grid, policy.actions(), base, after(route, policy.layers()));
    if (onward == null || onward.patches().isEmpty() || !onward.actions().equals(whole.actions())) {
      return whole;
    }
    List<Policy> patches = new ArrayList<>(List.of(patch(way, whole.actions())));
    patches.addAll(onward.patches());
    return whole.withPatches(patches);
  }

  /** The way out alone, to come before patches that know nothing of it. */
  private static Policy patch(WayOut way, List<Action> actions) {
    byte[] base = new byte[way.grid().cells()];
    for (int cell = 0; cell < base.length; cell++) {
      Velocity command = way.command(way.grid().centre(cell));
      base[cell] = command == null ? (byte) Policy.NO_ADVICE : nearest(actions, command);
    }
    return new Policy(way.grid(), actions, base, List.of());
  }

  /** A solver's first layer may begin before its start, and would hide the way out. */
  private static List<Policy.Layer> after(List<Waypoint> route, List<Policy.Layer> layers) {
    Instant outAt = route.get(route.size() - 1).time();
    return layers.stream()
        .filter(layer -> layer.to().isAfter(outAt))
        .map(layer -> layer.from().isBefore(outAt) ? moved(layer, outAt, 0, 0) : layer)
        .toList();
  }

  private static byte nearest(List<Action> actions, Velocity command) {
    Comparator<Integer> byProgress =
        Comparator.comparingDouble(
            index -> {
              Velocity made = actions.get(index).velocity();
              return made.eastMps() * command.eastMps() + made.northMps() * command.northMps();
            });
    return IntStream.range(0, actions.size()).boxed().max(byProgress).orElseThrow().byteValue();
  }

  private static Policy drifting(WayOut way, double speedMps) {
    List<Action> actions = new ArrayList<>(List.of(Action.IDLE));
    for (int k = 0; k < HEADINGS; k++) {
      actions.add(new Action(360.0 * k / HEADINGS, speedMps));
    }
    return new Policy(way.grid(), actions, new byte[way.grid().cells()], List.of());
  }

  /** The same advice on a grid that also covers an area. In the new cells the vehicle drifts. */
  private static @Nullable Policy covering(Policy policy, GeoBox area) {
    Grid old = policy.grid();
    double westX = old.x(area.west());
    int west = (int) Math.max(0, Math.ceil(-westX));
    int south = (int) Math.max(0, Math.ceil(-old.y(area.south())));
    double nx = west + Math.max(old.nx(), Math.ceil(westX + area.widthDeg() / old.dLon()) + 1);
    double ny = south + Math.max(old.ny(), Math.ceil(old.y(area.north())) + 1);
    if (nx * ny > Math.max(MAX_CELLS, old.cells())) {
      return null;
    }
    Grid grid =
        new Grid(old.lon(-west), old.lat(-south), old.dLon(), old.dLat(), (int) nx, (int) ny);
    byte[] base = new byte[grid.cells()];
    Arrays.fill(base, idle(policy.actions()));
    byte[] known = policy.base();
    for (int j = 0; j < old.ny(); j++) {
      System.arraycopy(known, j * old.nx(), base, (j + south) * grid.nx() + west, old.nx());
    }
    List<Policy.Layer> layers =
        policy.layers().stream().map(layer -> moved(layer, layer.from(), west, south)).toList();
    return new Policy(grid, policy.actions(), base, layers);
  }

  private static byte idle(List<Action> actions) {
    for (int index = 0; index < actions.size(); index++) {
      if (actions.get(index).speedMps() == 0) {
        return (byte) index;
      }
    }
    return (byte) Policy.NO_ADVICE;
  }

  private static Policy.Layer moved(Policy.Layer layer, Instant from, int east, int north) {
    return new Policy.Layer(
        from,
        layer.to(),
        layer.x0() + east,
        layer.y0() + north,
        layer.nx(),
        layer.ny(),
        layer.cells());
  }
}
