package dev.tideway.fleet;

import dev.tideway.flow.FlowQuery;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads the forecast at each fix on the thread that brings it. Learning reads there next, on the
 * fleet's one thread, where decoding a tile would hold up every vehicle's answer. It changes no
 * result, so it may lag behind the fleet's state.
 */
final class TilePrefetch {
  private final Map<String, FlowQuery> flowOfVehicle = new ConcurrentHashMap<>();
  private volatile Sea sea;

  TilePrefetch(Sea sea) {
    this.sea = sea;
  }

  void enter(Sea next) {
    sea = next;
  }

  void assign(String vehicle, @Nullable Mission mission) {
    flowOfVehicle.compute(vehicle, (id, old) -> mission == null ? null : mission.flow());
  }

  /** Any thread may call it. */
  void prepare(Event event) {
    if (event instanceof Event.NewFix report) {
      Fix fix = report.fix();
      FlowQuery flow = flowOfVehicle.get(report.vehicle());
      if (flow != null && (fix.flow() != null || fix.motion() != null)) {
        ForecastReads.orElse(
            () -> sea.forecasts().field(flow).flatMap(f -> f.velocity(fix.position(), fix.time())),
            Optional.empty());
      }
    }
  }
}
