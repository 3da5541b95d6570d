package dev.tideway.web.state;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.fleet.Sea;
import dev.tideway.flow.ForecastSet;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.web.http.ApiJson;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Tells one reader what has changed on the fleet view since it last looked. However long that was,
 * the answer is never larger than the fleet view itself.
 */
public final class ChangeTracker {
  private record Told(long revision, @Nullable Mission mission, Instant trackEnd) {}

  private final FleetView fleetView;
  private final Map<String, Told> vehicles = new HashMap<>();
  private final Map<String, Long> logged = new HashMap<>();
  private FleetView.@Nullable Logs logs;
  private LinkBoard links = LinkBoard.EMPTY;

  // Weak, so that a stalled reader keeps no old forecast in memory.
  private WeakReference<Sea> sea = new WeakReference<>(null);
  private WeakReference<ForecastSet> forecasts = new WeakReference<>(null);

  public ChangeTracker(FleetView fleetView) {
    this.fleetView = fleetView;
  }

  /** An empty object if nothing has changed. */
  public ObjectNode next() {
    ObjectNode json = ApiJson.object();
    FleetView.Logs nowLogs = fleetView.logs();
    if (!nowLogs.equals(logs)) {
      json.put("reset", true);
      logs = nowLogs;
      vehicles.clear();
      logged.clear();
      links = LinkBoard.EMPTY;
      sea.clear();
      forecasts.clear();
    }
    Sea nowSea = fleetView.sea();
    putSea(json, nowSea);
    putVehicles(json, nowSea);
    LinkBoard nowLinks = fleetView.links();
    if (!nowLinks.equals(links)) {
      links = nowLinks;
      links.putInto(json);
    }
    putLog(json, "refusals", nowLogs.refusals, FleetJson::refusals);
    putLog(json, "warmSolves", nowLogs.warmSolves, FleetJson::solves);
    putLog(json, "coldSolves", nowLogs.coldSolves, FleetJson::solves);
    if (json.has("refusals")) {
      json.put("refused", logged.get("refusals"));
    }
    return json;
  }

  private void putSea(ObjectNode json, Sea now) {
    if (!now.equals(sea.get())) {
      sea = new WeakReference<>(now);
      json.put("flowChanged", true);
      Optional.of(FleetJson.skills(now))
          .filter(list -> !list.isEmpty())
          .ifPresent(list -> json.set("skills", list));
    }
    if (!now.forecasts().equals(forecasts.get())) {
      forecasts = new WeakReference<>(now.forecasts());
      json.set("forecasts", FleetJson.forecasts(now));
    }
  }

  private void putVehicles(ObjectNode json, Sea now) {
    for (String id : List.copyOf(vehicles.keySet())) {
      if (fleetView.find(id).isEmpty()) {
        vehicles.remove(id);
        json.withArrayProperty("removed").add(id);
      }
    }
    for (VehicleView vehicle : fleetView.vehicles()) {
      Told told = vehicles.get(vehicle.id());
      if (told == null || told.revision() != vehicle.revision()) {
        json.withArrayProperty("vehicles").add(changeOf(vehicle, told, now));
      }
    }
  }

  private ObjectNode changeOf(VehicleView vehicle, @Nullable Told told, Sea now) {
    ObjectNode json = FleetJson.summary(vehicle, now);
    if (told == null || !Objects.equals(told.mission(), vehicle.mission())) {
      FleetJson.putMission(json, vehicle);
    }
    List<Waypoint> track = vehicle.track();
    Instant end = track.isEmpty() ? Instant.MIN : track.get(track.size() - 1).time();
    Instant known = told == null || told.trackEnd().isAfter(end) ? Instant.MIN : told.trackEnd();
    json.set("track", ApiJson.path(track.stream().filter(p -> p.time().isAfter(known)).toList()));
    vehicles.put(vehicle.id(), new Told(vehicle.revision(), vehicle.mission(), end));
    return json;
  }

  private <T> void putLog(
      ObjectNode json, String name, RecentItems<T> log, Function<List<T>, ArrayNode> writer) {
    RecentItems.Page<T> page = log.after(logged.getOrDefault(name, 0L));
    if (!page.items().isEmpty()) {
      logged.put(name, page.total());
      json.set(name, writer.apply(page.items()));
    }
  }
}
