package dev.tideway.web.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Update.Guidance;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.format.message.KeepingJson;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.text.Json;
import dev.tideway.geo.Times;
import dev.tideway.learn.SourceRecord;
import dev.tideway.model.Eta;
import dev.tideway.model.Fix;
import dev.tideway.model.Gain;
import dev.tideway.model.Keeping;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.web.Playback;
import dev.tideway.web.http.ApiJson;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Vehicles, plans, forecasts and refusals as the API gives them. */
public final class FleetJson {
  private FleetJson() {}

  /** A vehicle without its mission and its histories. */
  public static ObjectNode summary(VehicleView vehicle, Sea sea) {
    ObjectNode json = ApiJson.object().put("id", vehicle.id());
    Guidance guidance = vehicle.guidance();
    Plan plan = vehicle.plan();
    if (plan != null) {
      json.setAll(plan(plan, sea));
    }
    json.put("status", ApiJson.name(vehicle.status()));
    if (guidance == null) {
      return json;
    }
    json.put("reason", guidance.reason())
        .put("forecastId", guidance.forecastId())
        .put("policySeq", guidance.policySeq())
        .put("goalsReached", guidance.goalsReached())
        .put("estimatedSpeedMps", guidance.estimatedSpeedMps());
    ArrayNode warnings = json.putArray("warnings");
    guidance.warnings().forEach(warning -> warnings.add(ApiJson.name(warning)));
    Fix fix = guidance.fix();
    if (fix != null) {
      json.set("fix", ApiJson.waypoint(fix.waypoint()));
    }
    return json;
  }

  public static ObjectNode whole(VehicleView vehicle, Sea sea) {
    ObjectNode json = summary(vehicle, sea);
    putMission(json, vehicle);
    json.set("track", ApiJson.path(vehicle.track()));
    ArrayNode history = json.putArray("etaHistory");
    for (VehicleView.Estimate estimate : vehicle.estimates()) {
      history.add(ApiJson.eta(estimate.eta()).put("fixTime", estimate.fixTime().toString()));
    }
    return json;
  }

  static void putMission(ObjectNode json, VehicleView vehicle) {
    Mission mission = vehicle.mission();
    if (mission == null) {
      json.putNull("mission");
    } else {
      json.putRawValue("mission", new RawValue(new String(MissionJson.write(mission), UTF_8)));
    }
  }

  public static ObjectNode plan(Plan plan, Sea sea) {
    ObjectNode json =
        ApiJson.object()
            .put("status", ApiJson.name(plan.status()))
            .put("reason", plan.reason())
            .put("departure", plan.start().time().toString())
            .put("arrivalProbability", ApiJson.round(plan.arrivalProbability(), 3))
            .put("energyJ", plan.energyJ())
            .put("beyondForecast", plan.beyondForecast());
    Gain gain = plan.gain();
    if (gain != null) {
      json.putObject("gain")
          .put("savedS", Math.round(gain.savedS()))
          .put("probability", ApiJson.round(gain.probability(), 2))
          .put("straightArrivalProbability", ApiJson.round(gain.straightArrivalProbability(), 2));
    }
    plan.action()
        .ifPresent(
            action ->
                json.put("headingDeg", ApiJson.round(action.headingDeg(), 1))
                    .put("speedMps", action.speedMps()));
    Eta eta = plan.eta();
    if (eta != null) {
      json.set("eta", ApiJson.eta(eta));
    }
    Double inTime = plan.windowProbability();
    if (inTime != null) {
      json.put("windowProbability", ApiJson.round(inTime, 3));
    }
    Keeping keeping = plan.keeping();
    if (keeping != null) {
      byte[] written = Json.write(out -> KeepingJson.write(out, keeping));
      json.putRawValue("keeping", new RawValue(new String(written, UTF_8)));
    }
    json.set("route", ApiJson.path(plan.route()));
    if (plan.beyondForecast()) {
      sea.forecasts()
          .field(plan.mission().flow())
          .flatMap(flow -> endOfForecast(plan.route(), flow))
          .ifPresent(point -> json.set("forecastEnds", ApiJson.waypoint(point)));
    }
    return json;
  }

  /** The first point of a route that has no data left; empty if only late flights get there. */
  static Optional<Waypoint> endOfForecast(List<Waypoint> route, FlowField flow) {
    for (int k = 0; k < route.size(); k++) {
      Waypoint to = route.get(k);
      double endS = flow.endS(to.position().lat(), to.position().lon());
      double toS = Times.seconds(to.time());
      if (toS > endS) {
        Waypoint from = route.get(Math.max(0, k - 1));
        double fromS = Times.seconds(from.time());
        double share = endS > fromS ? (endS - fromS) / (toS - fromS) : 0;
        return Optional.of(
            new Waypoint(
                from.position().towards(to.position(), share),
                Times.instant(Math.max(fromS, endS))));
      }
    }
    return Optional.empty();
  }

  public static ArrayNode forecasts(Sea sea) {
    ArrayNode list = ApiJson.array();
    for (ForecastSet.Held held : sea.forecasts().held()) {
      Forecast forecast = held.forecast();
      ObjectNode json =
          list.addObject()
              .put("source", held.source())
              .put("id", forecast.id())
              .put("medium", ApiJson.name(forecast.medium()))
              .put("start", forecast.start().toString())
              .put("end", forecast.end().toString());
      json.set("bounds", ApiJson.box(forecast.bounds()));
      forecast.assumptions().forEach(json.putArray("assumptions")::add);
    }
    return list;
  }

  public static ArrayNode skills(Sea sea) {
    ArrayNode list = ApiJson.array();
    sea.learning().sources().stream()
        .sorted(Comparator.comparing(SourceRecord::source).thenComparing(SourceRecord::medium))
        .forEach(
            known ->
                list.addObject()
                    .put("source", known.source())
                    .put("medium", ApiJson.name(known.medium()))
                    .put("ratio", ApiJson.round(known.skill().ratio(), 2))
                    .put("realShare", ApiJson.round(known.skill().realShare(), 2))
                    .put("dailyRevision", ApiJson.round(known.skill().dailyRevision(), 2))
                    .put("measuredS", 3600 * Math.round(known.measuredS() / 3600))
                    .put("comparedS", 3600 * Math.round(24 * known.runs().samples())));
    return list;
  }

  public static ArrayNode refusals(List<FleetView.Refusal> refusals) {
    ArrayNode list = ApiJson.array();
    for (FleetView.Refusal refusal : refusals) {
      list.addObject()
          .put("time", refusal.time().toString())
          .put("topic", refusal.topic())
          .put("message", refusal.message());
    }
    return list;
  }

  /** Each as {@code [epoch seconds of the wall clock, seconds taken]}. */
  static ArrayNode solves(List<FleetView.Solve> solves) {
    ArrayNode list = ApiJson.array();
    for (FleetView.Solve solve : solves) {
      list.addArray()
          .add(ApiJson.round(Times.seconds(solve.time()), 3))
          .add(ApiJson.round(solve.effort().elapsed().toNanos() / 1e9, 6));
    }
    return list;
  }

  public static ObjectNode progress(Playback.Progress progress) {
    return ApiJson.object()
        .put("start", progress.start().toString())
        .put("end", progress.end().toString())
        .put("now", progress.now().toString())
        .put("paused", progress.paused())
        .put("speed", progress.speed());
  }
}
