package dev.tideway.bench.speed;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;

class ExhaustiveDpTest {
  /** Each edge is near half a millisecond, where two ways of summing it would round apart. */
  @Test
  void itsLayersMeetExactly() {
    Waypoint start = new Waypoint(new Position(0, 0), Instant.parse("2024-06-01T00:00:00Z"));
    Goal goal = new Goal(start.position().moved(2000, 0), 100);
    FlowField still =
        new AnalyticField(new GeoBox(-1, -1, 1, 1), 1000, (lat, lon, t) -> Velocity.ZERO);
    Mission probe = Mission.to(goal, Vehicle.withSpeed(1)).build();
    double strideM = 1.5 * ExhaustiveDp.solve(probe, still, start, 2000, 8).grid().cellHeightM();
    Mission mission = Mission.to(goal, Vehicle.withSpeed(strideM / 100.001)).build();

    List<Policy.Layer> layers = ExhaustiveDp.solve(mission, still, start, 5000, 8).layers();

    assertThat(layers).hasSizeGreaterThan(50);
    for (int k = 1; k < layers.size(); k++) {
      assertThat(layers.get(k).from()).isEqualTo(layers.get(k - 1).to());
    }
  }
}
