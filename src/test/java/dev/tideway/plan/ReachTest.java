package dev.tideway.plan;

import static dev.tideway.plan.Scene.SEA;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.FlowField;
import dev.tideway.format.export.ReachGeoJson;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Mission;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.reach.PowerlessDrift;
import dev.tideway.plan.reach.Reachable;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;

class ReachTest {
  private static final double SPAN_S = 20_000;
  private static final Instant BY = Scene.T0.plusSeconds((long) SPAN_S);
  private static final double RADIUS_M = 0.5 * SPAN_S;

  private static Mission.Builder vehicle(double persistentMps) {
    return SEA.to(0, 0, 500, 0.5).uncertainty(new Uncertainty(0, 0, 900, persistentMps));
  }

  private static Reachable reach(Mission.Builder mission, FlowField flow) {
    return Reachable.of(mission.build(), flow, SEA.start(0, 0), BY, () -> false);
  }

  private static double squareM(Geometry area) {
    return area.getArea() * Earth.METRES_PER_DEGREE * Earth.metresPerLonDegree(SEA.origin().lat());
  }

  private static boolean holds(Geometry area, double x, double y) {
    Position place = SEA.at(x, y);
    return area.contains(area.getFactory().createPoint(new Coordinate(place.lon(), place.lat())));
  }

  /** A place at r is reached if the error towards it is above (r - vt) / t, nearly. */
  @Test
  void isACircleThatShrinksWithTheConfidence() {
    Reachable reach = reach(vehicle(0.04), SEA.field(Scene.STILL));

    assertThat(Math.sqrt(squareM(reach.likely()) / Math.PI)).isCloseTo(RADIUS_M, within(300.0));
    assertThat(Math.sqrt(squareM(reach.surely()) / Math.PI))
        .isCloseTo(RADIUS_M - 1.2816 * 0.04 * SPAN_S, within(400.0));
  }

  /** The circles of all times fill a cone of half-angle asin(v / u), and its round end. */
  @Test
  void isAConeInAFlowFasterThanTheVehicle() {
    Reachable reach = reach(vehicle(0), SEA.field((x, y, t) -> new Velocity(1, 0)));

    double coneM2 = RADIUS_M * RADIUS_M * (Math.sqrt(3) + 2 * Math.PI / 3);
    assertThat(squareM(reach.likely()) / coneM2).isCloseTo(1, within(0.04));
    assertThat(holds(reach.likely(), -1000, 0)).isFalse();
  }

  /** Behind the wall, the way round its end at (3, 4) km is 5 km and then as far as is left. */
  @Test
  void goesRoundAZone() {
    Zone wall = new Zone(SEA.rectangle(3000, -30_000, 3200, 4000), null, null);

    Reachable reach = reach(vehicle(0).avoid(List.of(wall)), SEA.field(Scene.STILL));

    assertThat(holds(reach.likely(), 4000, 500)).isTrue();
    assertThat(holds(reach.likely(), 4000, -1500)).isFalse();
    assertThat(holds(reach.likely(), 3100, 0)).isFalse();
  }

  @Test
  void driftsWithTheFlowAndStrandsOnALeeShore() {
    Mission adrift = PowerlessDrift.adrift(vehicle(0.02).build());
    Scene.Flow east = (x, y, t) -> new Velocity(0.2, 0);

    PowerlessDrift open = PowerlessDrift.of(adrift, SEA.field(east), SEA.start(0, 0), BY);
    PowerlessDrift lee =
        PowerlessDrift.of(adrift, SEA.field(east, (x, y) -> x > 4400), SEA.start(0, 0), BY);

    assertThat(holds(open.likely(), 4000, 0)).isTrue();
    // Nine in ten of a round Gaussian lie within 2.146 deviations; their hull is a little less.
    assertThat(Math.sqrt(squareM(open.surely()) / Math.PI) / (2.146 * 400)).isBetween(0.8, 1.1);
    assertThat(lee.agroundProbability()).isCloseTo(0.159, within(0.07));
  }

  @Test
  void isLessSureWhereTheForecastMayBeWrong() {
    FlowField flow = SEA.field((x, y, t) -> new Velocity(0.2, 0));

    Reachable wary = reach(vehicle(0).forecastError(ForecastError.USUAL), flow);

    assertThat(squareM(wary.surely()) / squareM(wary.likely())).isBetween(0.2, 0.8);
  }

  @Test
  void isCutAtTheDateLineInGeoJson() {
    Scene pacific = new Scene(new Position(10, 179.97), 60_000, 1000);
    Mission mission = pacific.to(0, 0, 500, 0.5).build();
    FlowField flow = pacific.field((x, y, t) -> new Velocity(0.3, 0));
    Waypoint start = pacific.start(0, 0);

    JsonValue features =
        Json.read(
                ReachGeoJson.write(
                    Reachable.of(mission, flow, start, BY, () -> false),
                    PowerlessDrift.of(mission, flow, start, BY)))
            .get("features");

    List<JsonValue> parts = features.items().get(0).get("geometry").get("coordinates").items();
    assertThat(parts).hasSize(2);
    assertThat(parts.stream().flatMap(part -> part.items().get(0).items().stream()))
        .allMatch(point -> Math.abs(Math.abs(point.items().get(0).number()) - 179.9) <= 0.1001);
    assertThat(features.items().get(4).get("geometry").get("coordinates").items()).hasSize(2);
  }
}
