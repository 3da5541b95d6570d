package dev.tideway.flow;

import dev.tideway.Internal;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import java.time.Instant;
import java.util.Optional;

/**
 * A current or a wind over space and time. A field never changes, and any thread may read it, so a
 * planner that is handed the same instance again knows that the flow is the same.
 *
 * <p>Latitudes and longitudes are degrees, longitudes in any range. Times are epoch seconds.
 */
public interface FlowField {
  /**
   * The flow at one instant. It is defined at all times: before the first step and after the last,
   * the field's interpolation decides. Called a few hundred times a plan, so it must be cheap.
   */
  FlowSlice at(double timeS);

  /** Whether a vehicle can be at a place. It does not depend on time, and does not allocate. */
  Terrain terrain(double lat, double lon);

  /** The terrain at the centre of every cell of a grid, by cell number. Called once a cold plan. */
  default Terrain[] terrain(Grid grid) {
    Terrain[] terrain = new Terrain[grid.cells()];
    for (int j = 0; j < grid.ny(); j++) {
      for (int i = 0; i < grid.nx(); i++) {
        terrain[j * grid.nx() + i] = terrain(grid.lat(j), grid.lon(i));
      }
    }
    return terrain;
  }

  /**
   * Where a vehicle may be, as planning asks it: by default the field's own coast. It agrees with
   * {@link #terrain}. A field that wraps another and keeps its terrain must pass this on.
   */
  @Internal
  default TerrainMap terrainMap() {
    return new ForecastTerrain(this, false);
  }

  /** Whether a place is {@link Terrain#LAND} only because it falls dry at times. */
  @Internal
  default boolean dries(double lat, double lon) {
    return false;
  }

  /** Whether a place has water at a time. It differs from the terrain only where that dries. */
  @Internal
  default boolean isWet(double lat, double lon, double timeS) {
    return terrain(lat, lon) == Terrain.OPEN;
  }

  /** A box outside which all terrain is {@link Terrain#OUTSIDE}. */
  GeoBox bounds();

  /** The time of the first data at a place; negative infinity for a field without a beginning. */
  double startS(double lat, double lon);

  /** The time of the last data at a place; positive infinity for a field without an end. */
  double endS(double lat, double lon);

  /** The size of the cells at a place: no feature of the flow or its own coast is smaller. */
  double resolutionM(double lat, double lon);

  /**
   * The standard deviation of each component of the field's own error, the kind that persists along
   * a trip: it grows beyond the last step, and is learned from fixes. Called about once a step of a
   * route, not once a flight.
   */
  default double errorSigmaMps(double lat, double lon, double timeS) {
    return 0;
  }

  /** How long that error lasts, as felt from a vehicle: the time in which it decays to 1/e. */
  default double errorCorrelationS() {
    return Double.POSITIVE_INFINITY;
  }

  /** Where the flow at a place comes from. A field that wraps another must pass this on. */
  @Internal
  default Provenance provenance(double lat, double lon) {
    return Provenance.UNKNOWN;
  }

  /** The flow at a place and time; empty on land and outside the field. */
  default Optional<Velocity> velocity(Position place, Instant time) {
    if (terrain(place.lat(), place.lon()) != Terrain.OPEN) {
      return Optional.empty();
    }
    float[] flow = new float[2];
    at(Times.seconds(time)).sample(place.lat(), place.lon(), flow);
    return Optional.of(new Velocity(flow[0], flow[1]));
  }
}
