package dev.tideway.solver.corridor.grid;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.geo.Grid;
import dev.tideway.solver.Problem;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The nodes of a lattice that hold a flat, and when each is dry. */
final class DryingFlats {
  static final DryingFlats NONE = new DryingFlats(null, List.of());

  /** Times are rounded outwards to this, so that neighbouring layers share an answer. */
  private static final double SLOT_S = 900;

  private static final int ANSWERS_KEPT = 8;

  private record Flat(int node, double lat, double lon) {}

  private record Slots(long first, long last) {}

  private final @Nullable ChartedTerrain terrain;
  private final List<Flat> flats;
  private final Map<Slots, BitSet> answers = new LinkedHashMap<>();

  private DryingFlats(@Nullable ChartedTerrain terrain, List<Flat> flats) {
    this.terrain = terrain;
    this.flats = flats;
  }

  /** Those that {@link ObstacleRaster#terrain} has flagged. */
  static DryingFlats of(Lattice lattice, byte[] flags, Problem problem) {
    ChartedTerrain terrain = problem.terrain().charted();
    if (terrain == null) {
      return NONE;
    }
    Grid places = ObstacleRaster.probes(lattice, problem);
    int side = places.nx() / lattice.grid.nx();
    List<Flat> flats = new ArrayList<>();
    for (int node = 0; node < flags.length; node++) {
      if ((flags[node] & (ObstacleRaster.FLAT | ObstacleRaster.BLOCKED)) == ObstacleRaster.FLAT) {
        for (int k = 0; k < side * side; k++) {
          int row = lattice.row(node) * side + k / side;
          int column = lattice.column(node) * side + k % side;
          if (terrain.dries(places.lat(row), places.lon(column))) {
            flats.add(new Flat(node, places.lat(row), places.lon(column)));
          }
        }
      }
    }
    return flats.isEmpty() ? NONE : new DryingFlats(terrain, flats);
  }

  /** Whether they dry at the same times in a problem's forecast. */
  boolean areOf(Problem problem) {
    return terrain == null || terrain.equals(problem.terrain().charted());
  }

  /** The nodes that are dry at any moment between two times. Do not change the answer. */
  BitSet dryDuring(double fromS, double toS) {
    return terrain == null
        ? new BitSet()
        : dryIn(
            terrain, new Slots((long) Math.floor(fromS / SLOT_S), (long) Math.ceil(toS / SLOT_S)));
  }

  private synchronized BitSet dryIn(ChartedTerrain charted, Slots slots) {
    BitSet dry = answers.get(slots);
    if (dry == null) {
      dry = new BitSet();
      for (Flat flat : flats) {
        if (!dry.get(flat.node)
            && charted.isDry(flat.lat, flat.lon, slots.first * SLOT_S, slots.last * SLOT_S)) {
          dry.set(flat.node);
        }
      }
      if (answers.size() == ANSWERS_KEPT) {
        answers.remove(answers.keySet().iterator().next());
      }
      answers.put(slots, dry);
    }
    return dry;
  }

  long bytes() {
    return 40L * flats.size();
  }
}
