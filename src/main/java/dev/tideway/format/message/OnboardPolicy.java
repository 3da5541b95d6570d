package dev.tideway.format.message;

import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Action;
import dev.tideway.model.Policy;
import java.time.Instant;
import java.util.List;
import java.util.Optional;

/**
 * A policy as a vehicle holds it: decoded once, then asked as often as it likes. It reads only the
 * fields that steering needs. Immutable.
 *
 * <pre>{@code
 * OnboardPolicy policy = OnboardPolicy.decode(payload);
 * Optional<Action> action = policy.actionAt(22.3, -96.6, now);
 * }</pre>
 *
 * @param seq higher for each new policy of a vehicle; 0 if the document has none
 */
public record OnboardPolicy(long seq, Policy policy) {
  static final String SCHEMA = "policy/1";

  /** Decodes a payload of the policy topic, or throws a {@code BadInputException}. */
  public static OnboardPolicy decode(byte[] payload) {
    JsonValue document = document(payload);
    if (!document.get("grid").isPresent() && document.get("reason").isPresent()) {
      throw document.refusal("holds no policy: " + document.get("reason").text());
    }
    long seq = document.get("seq").optional(n -> n.integer(0, Long.MAX_VALUE)).orElse(0L);
    try (Cells cells = new Cells()) {
      return new OnboardPolicy(seq, policy(document, cells));
    }
  }

  /** Which heading and speed here and now; empty off the grid and inland. */
  public Optional<Action> actionAt(double lat, double lon, Instant time) {
    return policy.actionAt(new Position(lat, lon), time);
  }

  static JsonValue document(byte[] payload) {
    JsonValue document = Json.read(payload);
    JsonValue schema = document.get("schema");
    if (!schema.isText() || !schema.text().equals(SCHEMA)) {
      throw schema.isNot(
          '"' + SCHEMA + "\", as in a policy from `plan --json` or the policy topic");
    }
    return document;
  }

  static Policy policy(JsonValue document, Cells cells) {

    List<Action> actions = document.get("actions").items().stream().map(Fields::action).toList();
    List<Policy> patches =
        document.get("patches").optional(JsonValue::items).orElse(List.of()).stream()
            .map(patch -> advice(patch, actions, cells))
            .toList();
    return advice(document, actions, cells).withPatches(patches);
  }

  /** The grid, the base and the layers of a policy or of a patch. */
  private static Policy advice(JsonValue part, List<Action> actions, Cells cells) {
    Grid grid = grid(part.get("grid"));
    byte[] base = cells.read(part.get("base"), grid.cells());
    List<Policy.Layer> layers =
        part.get("layers").optional(JsonValue::items).orElse(List.of()).stream()
            .map(layer -> layer(layer, cells))
            .toList();
    return part.check(() -> new Policy(grid, actions, base, layers));
  }

  private static Policy.Layer layer(JsonValue layer, Cells cells) {
    Instant from = layer.get("from").time();
    Instant to = layer.get("to").time();
    int x0 = count(layer.get("x0"), 0);
    int y0 = count(layer.get("y0"), 0);
    int nx = count(layer.get("nx"), 1);
    int ny = count(layer.get("ny"), 1);
    byte[] advice = cells.read(layer.get("cells"), (long) nx * ny);
    return layer.check(() -> new Policy.Layer(from, to, x0, y0, nx, ny, advice));
  }

  static Grid grid(JsonValue grid) {
    double lon0 = grid.get("lon0").number();
    double lat0 = grid.get("lat0").number();
    double dLon = grid.get("dLon").number();
    double dLat = grid.get("dLat").number();
    int nx = count(grid.get("nx"), 1);
    int ny = count(grid.get("ny"), 1);
    return grid.check(() -> new Grid(lon0, lat0, dLon, dLat, nx, ny));
  }

  private static int count(JsonValue field, int least) {
    return (int) field.integer(least, Cells.MAX_CELLS);
  }
}
