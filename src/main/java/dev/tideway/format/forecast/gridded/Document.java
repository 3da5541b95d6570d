package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import java.util.List;
import java.util.Set;

/** One file, opened but not yet read as a forecast. */
public interface Document {
  /** Which components of a flow a file has. */
  enum Holding {
    BOTH,
    EAST,
    NORTH,
    NEITHER;

    /** What a file holds, given the media for which it has each component. Currents come first. */
    public static Holding of(Set<Medium> withEast, Set<Medium> withNorth) {
      for (Medium medium : List.of(Medium.WATER, Medium.AIR)) {
        if (withEast.contains(medium)) {
          return withNorth.contains(medium) ? BOTH : EAST;
        }
        if (withNorth.contains(medium)) {
          return NORTH;
        }
      }
      return NEITHER;
    }

    public boolean isHalf() {
      return this == EAST || this == NORTH;
    }
  }

  Holding holding();

  /** Equal for two files that each hold one component of the same flow. */
  Object pairingKey();

  /**
   * Reads its flows.
   *
   * @param others files that may hold its other component, its grid or its masks
   */
  List<GriddedFlow> flows(List<Document> others);

  /** How much of the heap its flows keep. */
  long heapBytes();
}
