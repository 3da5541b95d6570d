package dev.tideway.web.map;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Policy;
import dev.tideway.web.http.ApiJson;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;

/** A velocity at each point of a lattice, row by row from the south-west; null where none is. */
public final class FlowArrows {
  private FlowArrows() {}

  public static ObjectNode ofFlow(FlowField field, Instant time, MapLattice view) {
    FlowSlice slice = field.at(Times.seconds(time));
    return json(view, place -> sample(field, slice, place));
  }

  /** What has been learned: the corrected flow less the forecast. */
  public static ObjectNode ofCorrection(
      FlowField corrected, FlowField forecast, Instant time, MapLattice view) {
    FlowSlice after = corrected.at(Times.seconds(time));
    FlowSlice before = forecast.at(Times.seconds(time));
    return json(
        view,
        place ->
            sample(corrected, after, place)
                .flatMap(flow -> sample(forecast, before, place).map(flow::minus)));
  }

  /** The velocity through the water or air that a policy commands; zero is to drift. */
  public static ObjectNode ofPolicy(Policy policy, Instant time, MapLattice view) {
    return json(view, place -> policy.actionAt(place, time).map(Action::velocity));
  }

  private static Optional<Velocity> sample(FlowField field, FlowSlice slice, Position place) {
    if (field.terrain(place.lat(), place.lon()) != Terrain.OPEN) {
      return Optional.empty();
    }
    float[] flow = new float[2];
    slice.sample(place.lat(), place.lon(), flow);
    return Optional.of(new Velocity(flow[0], flow[1]));
  }

  private static ObjectNode json(
      MapLattice view, Function<Position, Optional<Velocity>> velocityAt) {
    ObjectNode json = ApiJson.object();
    ArrayNode east = json.putArray("eastMps");
    ArrayNode north = json.putArray("northMps");
    for (int j = 0; j < view.ny(); j++) {
      double lat = view.lat(j);
      for (int i = 0; i < view.nx(); i++) {
        Optional<Velocity> velocity = velocityAt.apply(new Position(lat, view.lon(i)));
        east.add(velocity.map(v -> ApiJson.round(v.eastMps(), 3)).orElse(null));
        north.add(velocity.map(v -> ApiJson.round(v.northMps(), 3)).orElse(null));
      }
    }
    return json;
  }
}
