package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * What to do from anywhere, at any time, with no further contact. Immutable.
 *
 * <p>Each cell holds one byte: an index into {@link #actions}, or {@link #NO_ADVICE}. The layer
 * whose time it is decides where it has advice, and the base decides everywhere else. Where the way
 * is too narrow for these cells, finer {@link #patches} come before both.
 */
public final class Policy {
  public static final int NO_ADVICE = 255;

  /** Advice for a box of the grid, from one time up to but not including another. */
  public static final class Layer {
    private final double fromS;
    private final double toS;
    private final int x0;
    private final int y0;
    private final int nx;
    private final int ny;
    private final byte[] cells;

    /** The box starts at cell (x0, y0); {@code cells} runs row by row from its south-west. */
    public Layer(Instant from, Instant to, int x0, int y0, int nx, int ny, byte[] cells) {
      if (!from.isBefore(to)) {
        throw new IllegalArgumentException("a layer ends at " + to + ", not after " + from);
      }
      if (nx < 1 || ny < 1 || (long) nx * ny != cells.length) {
        throw new IllegalArgumentException(
            "a layer of %d by %d cells holds %d".formatted(nx, ny, cells.length));
      }
      this.fromS = Times.seconds(from);
      this.toS = Times.seconds(to);
      this.x0 = x0;
      this.y0 = y0;
      this.nx = nx;
      this.ny = ny;
      this.cells = cells.clone();
    }

    public Instant from() {
      return Times.instant(fromS);
    }

    public Instant to() {
      return Times.instant(toS);
    }

    public int x0() {
      return x0;
    }

    public int y0() {
      return y0;
    }

    public int nx() {
      return nx;
    }

    public int ny() {
      return ny;
    }

    /** A copy of the cells. */
    public byte[] cells() {
      return cells.clone();
    }

    /** The advice for cell (i, j) of the policy's grid; none outside the box. */
    public int advice(int i, int j) {
      int x = i - x0;
      int y = j - y0;
      return x >= 0 && x < nx && y >= 0 && y < ny ? cells[y * nx + x] & 0xff : NO_ADVICE;
    }
  }

  private final Grid grid;
  private final List<Action> actions;
  private final byte[] base;
  private final List<Layer> layers;
  private final List<Policy> patches;

  /** The layers must be in order of time, and must not overlap. */
  public Policy(Grid grid, List<Action> actions, byte[] base, List<Layer> layers) {
    if (actions.isEmpty() || actions.size() > NO_ADVICE) {
      throw new IllegalArgumentException(
          "a policy has from 1 to " + NO_ADVICE + " actions, not " + actions.size());
    }
    if (base.length != grid.cells()) {
      throw new IllegalArgumentException(
          "the base holds " + base.length + " cells, but the grid has " + grid.cells());
    }
    this.grid = grid;
    this.actions = List.copyOf(actions);
    this.base = base.clone();
    this.layers = List.copyOf(layers);
    this.patches = List.of();
    requireListedActions(this.base);
    double lastEndS = Double.NEGATIVE_INFINITY;
    for (Layer layer : this.layers) {
      if (layer.fromS < lastEndS) {
        throw new IllegalArgumentException(
            "the layer from " + layer.from() + " starts before the one before it ends");
      }
      requireListedActions(layer.cells);
      lastEndS = layer.toS;
    }
  }

  private Policy(Policy cells, List<Action> actions, List<Policy> patches) {
    this.grid = cells.grid;
    this.actions = actions;
    this.base = cells.base;
    this.layers = cells.layers;
    this.patches = patches;
  }

  /** This policy with other patches. Each must list the same actions, and have no patches. */
  public Policy withPatches(List<Policy> patches) {
    for (Policy patch : patches) {
      if (!patch.actions.equals(actions) || !patch.patches.isEmpty()) {
        throw new IllegalArgumentException(
            "a patch must have its policy's actions, and no patches of its own");
      }
    }
    return new Policy(this, actions, List.copyOf(patches));
  }

  /** The same cells, patches too, with each action replaced by the one at its index. */
  @Internal
  public Policy withActions(List<Action> others) {
    if (others.size() != actions.size()) {
      throw new IllegalArgumentException(
          others.size() + " actions cannot stand for " + actions.size());
    }
    List<Action> copy = List.copyOf(others);
    return new Policy(this, copy, patches.stream().map(p -> p.withActions(copy)).toList());
  }

  private void requireListedActions(byte[] cells) {
    int count = actions.size();
    for (byte cell : cells) {
      // Adding one turns NO_ADVICE into zero, so one comparison serves.
      if (((cell + 1) & 0xff) > count) {
        throw new IllegalArgumentException(
            "a cell names action " + (cell & 0xff) + ", but only " + count + " are listed");
      }
    }
  }

  /** Which heading here and now; empty off the grid and inland. */
  public Optional<Action> actionAt(Position place, Instant time) {
    for (Policy patch : patches) {
      Optional<Action> action = patch.actionAt(place, time);
      if (action.isPresent()) {
        return action;
      }
    }
    int cell = grid.cellAt(place);
    if (cell == Grid.OUTSIDE) {
      return Optional.empty();
    }
    int advice = advice(cell % grid.nx(), cell / grid.nx(), layerAt(Times.seconds(time)));
    return advice == NO_ADVICE ? Optional.empty() : Optional.of(actions.get(advice));
  }

  /** The index of the layer in force at a time in epoch seconds, or -1 if there is none. */
  public int layerAt(double timeS) {
    int low = 0;
    int high = layers.size() - 1;
    while (low <= high) {
      int middle = (low + high) >>> 1;
      Layer layer = layers.get(middle);
      if (timeS < layer.fromS) {
        high = middle - 1;
      } else if (timeS >= layer.toS) {
        low = middle + 1;
      } else {
        return middle;
      }
    }
    return -1;
  }

  /**
   * The advice for cell (i, j), which must be on the grid, under what {@link #layerAt} gave. It
   * leaves the patches out.
   */
  public int advice(int i, int j, int layer) {
    int advice = layer < 0 ? NO_ADVICE : layers.get(layer).advice(i, j);
    return advice != NO_ADVICE ? advice : base[j * grid.nx() + i] & 0xff;
  }

  public Grid grid() {
    return grid;
  }

  public List<Action> actions() {
    return actions;
  }

  /** A copy of the base, which covers the whole grid. */
  public byte[] base() {
    return base.clone();
  }

  public List<Layer> layers() {
    return layers;
  }

  /** Policies for parts of the area. The first that has advice for a place and time decides. */
  public List<Policy> patches() {
    return patches;
  }

  /** How many bytes its cells take in memory. */
  public long cellBytes() {
    return base.length
        + layers.stream().mapToLong(layer -> layer.cells.length).sum()
        + patches.stream().mapToLong(Policy::cellBytes).sum();
  }
}
