package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import java.util.List;
import java.util.OptionalInt;
import java.util.Set;

/** One file, opened but not yet read as a forecast. */
public interface Document {
  /** Which parts of a flow a file has. */
  enum Holding {
    BOTH,
    EAST,
    NORTH,
    /** Only a speed. That is half of a flow only beside a file of the direction. */
    SPEED,
    DIRECTION,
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
      return this != BOTH && this != NEITHER;
    }

    public boolean isCompletedBy(Holding other) {
      return switch (this) {
        case EAST -> other == NORTH;
        case NORTH -> other == EAST;
        case SPEED -> other == DIRECTION;
        case DIRECTION -> other == SPEED;
        case BOTH, NEITHER -> false;
      };
    }
  }

  default Holding holding() {
    return Holding.BOTH;
  }

  /** Equal for two files that each hold one component of the same flow. */
  default Object pairingKey() {
    return this;
  }

  /** Whether another file holds further steps that are best read in one series with its own. */
  default boolean isReadWith(Document other) {
    return false;
  }

  /** Whether it holds the mesh that another file's flow lies on, and that the other lacks. */
  default boolean lendsMeshTo(Document other) {
    return false;
  }

  /** The number in an ensemble of the member that it gives, if it says. */
  default OptionalInt member() {
    return OptionalInt.empty();
  }

  /**
   * Reads its flows.
   *
   * @param others files that may hold its other component, its grid or its masks
   */
  List<GriddedFlow> flows(List<Document> others);

  /** How much of the heap its flows keep. */
  long heapBytes();
}
