package dev.tideway.solver.corridor.grid;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Zone;
import dev.tideway.solver.Problem;
import java.util.BitSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** The grids of one lattice: one for each set of zones and flats that are closed together. */
public final class ObstacleSchedule {
  /** Sweeps go through time in order, so a few grids at a time are enough. */
  private static final int GRIDS_KEPT = 8;

  /** Which of the passing zones are closed, and which nodes are dry. */
  private record Closed(BitSet zones, BitSet nodes) {}

  public final Lattice lattice;

  /** The grid of land and of the zones that never open again. */
  public final ObstacleGrid lasting;

  private final Lattice drawnOn;
  private final byte[] lastingFlags;
  private final List<Zone> passing;
  private final DryingFlats flats;
  private final ClearanceCost clearance;
  private final Map<Closed, ObstacleGrid> grids = new LinkedHashMap<>();

  private ObstacleSchedule(
      Lattice lattice,
      Lattice drawnOn,
      byte[] lastingFlags,
      List<Zone> passing,
      DryingFlats flats,
      ClearanceCost clearance) {
    this.lattice = lattice;
    this.drawnOn = drawnOn;
    this.lastingFlags = lastingFlags;
    this.passing = passing;
    this.flats = flats;
    this.clearance = clearance;
    lasting = draw(new Closed(new BitSet(), new BitSet()));
  }

  /** The grids of a problem's land and zones, from its start on. */
  public static ObstacleSchedule of(Lattice lattice, Problem problem, ClearanceCost clearance) {
    double fromS = problem.startS();
    List<Zone> zones = problem.mission().avoid();
    byte[] flags = ObstacleRaster.terrain(lattice, problem);
    zones.stream().filter(z -> lasts(z, fromS)).forEach(z -> ObstacleRaster.bar(lattice, flags, z));
    List<Zone> passing =
        zones.stream()
            .filter(z -> !lasts(z, fromS) && z.closedDuring(fromS, Double.MAX_VALUE))
            .filter(z -> z.bounds().intersects(lattice.grid.bounds()))
            .toList();
    return new ObstacleSchedule(
        lattice, lattice, flags, passing, DryingFlats.of(lattice, flags, problem), clearance);
  }

  /** A grid without land. Cells that overlap the bounds at all are open. */
  public static ObstacleSchedule ofOpenSea(Lattice lattice, GeoBox bounds) {
    byte[] flags = ObstacleRaster.allOpen(lattice);
    GeoBox reach = bounds.widened(lattice.cellM() / 2);
    for (int j = 0; j < lattice.grid.ny(); j++) {
      for (int i = 0; i < lattice.grid.nx(); i++) {
        if (!reach.contains(lattice.grid.lat(j), lattice.grid.lon(i))) {
          flags[lattice.node(i, j)] = ObstacleRaster.BARRED;
        }
      }
    }
    return new ObstacleSchedule(
        lattice, lattice, flags, List.of(), DryingFlats.NONE, ClearanceCost.NONE);
  }

  /** Whether a problem's forecast has the same coast and the same edge as these grids. */
  public boolean isOf(Problem problem) {
    byte[] terrain = ObstacleRaster.terrain(drawnOn, problem);
    for (int node = 0; node < terrain.length; node++) {
      if (terrain[node] != (lastingFlags[node] & ~ObstacleRaster.ZONE)) {
        return false;
      }
    }
    return flats.areOf(problem);
  }

  /** Whether a zone is closed at a time, and never opens again. */
  public static boolean lasts(Zone zone, double fromS) {
    return zone.to() == null && zone.closedDuring(fromS, fromS);
  }

  public ObstacleSchedule coarsened(int ratio, ClearanceCost coarseClearance) {
    return new ObstacleSchedule(
        lattice.coarsened(ratio), drawnOn, lastingFlags, passing, flats, coarseClearance);
  }

  /**
   * The grid on which a zone or a flat is barred if it is closed at any moment between two times.
   */
  public synchronized ObstacleGrid during(double fromS, double toS) {
    BitSet zones = new BitSet();
    for (int k = 0; k < passing.size(); k++) {
      zones.set(k, passing.get(k).closedDuring(fromS, toS));
    }
    Closed closed = new Closed(zones, flats.dryDuring(fromS, toS));
    if (zones.isEmpty() && closed.nodes.isEmpty()) {
      return lasting;
    }
    if (!grids.containsKey(closed) && grids.size() == GRIDS_KEPT) {
      grids.remove(grids.keySet().iterator().next());
    }
    return grids.computeIfAbsent(closed, this::draw);
  }

  private ObstacleGrid draw(Closed closed) {
    byte[] flags = lastingFlags.clone();
    closed.nodes.stream().forEach(node -> flags[node] |= ObstacleRaster.LAND);
    closed.zones.stream().forEach(k -> ObstacleRaster.bar(drawnOn, flags, passing.get(k)));
    boolean coarser = lattice.grid.nx() < drawnOn.grid.nx();
    return new ObstacleGrid(
        lattice, coarser ? ObstacleRaster.coarsened(drawnOn, flags, lattice) : flags, clearance);
  }

  public synchronized long bytes() {
    return lattice.size + flats.bytes() + (1 + grids.size()) * lasting.bytes();
  }

  /** The most that a vehicle's drift adds to the cost of a step, in steps. */
  public double greatestDriftCost() {
    return clearance.greatestDriftCost();
  }
}
