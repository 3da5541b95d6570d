package dev.tideway.format.message;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.geo.Grid;
import dev.tideway.model.Action;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Caveat;
import dev.tideway.plan.Effort;
import dev.tideway.plan.Plan;
import dev.tideway.plan.orders.Chart;
import dev.tideway.plan.orders.FlowPatches;
import dev.tideway.plan.orders.Soundings;
import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;

/** The whole {@code policy/1} document, both ways. To steer by one, see {@link OnboardPolicy}. */
public final class PolicyJson {
  private static final int MAX_ROUTE_POINTS = 20_000;

  private PolicyJson() {}

  /** Reads the whole document. */
  public static PolicyMessage read(byte[] payload) {
    JsonValue document = OnboardPolicy.document(payload);
    Mission mission = MissionJson.read(document.get("mission"));
    Waypoint start = mission.start().orElseThrow(() -> document.refusal("has no mission.start"));
    try (Cells cells = new Cells()) {
      Plan plan =
          new Plan(
              mission,
              start,
              Fields.constant(document.get("status"), Status.class),
              document.get("reason").optional(JsonValue::text).orElse(null),
              document.get("grid").isPresent() ? OnboardPolicy.policy(document, cells) : null,
              route(document.get("route")),
              document.get("eta").optional(Fields::eta).orElse(null),
              document.get("arrivalProbability").number(),
              document.get("energyJ").optional(JsonValue::number).orElse(null),
              document.get("beyondForecast").flag(),
              document.get("solve").optional(PolicyJson::effort).orElse(Effort.NONE),
              caveats(document.get("warnings")),
              KeepingJson.read(document),
              KeepingJson.windowProbability(document),
              document.get("gain").optional(ForecastErrorJson::gain).orElse(null));
      return new PolicyMessage(
          document.get("vehicle").optional(JsonValue::text).orElse(null),
          document.get("seq").integer(0, Long.MAX_VALUE),
          document.get("forecastId").optional(JsonValue::text).orElse(null),
          plan,
          document.get("chart").optional(chart -> chart(chart, cells)).orElse(null));
    }
  }

  /** A word that this release does not know is passed over. */
  private static List<Caveat> caveats(JsonValue field) {
    List<String> words =
        field.optional(JsonValue::items).orElse(List.of()).stream().map(JsonValue::text).toList();
    return Arrays.stream(Caveat.values())
        .filter(caveat -> words.contains(Fields.word(caveat)))
        .toList();
  }

  private static List<Waypoint> route(JsonValue field) {
    List<Waypoint> route = Fields.waypoints(field);
    if (route.size() > MAX_ROUTE_POINTS) {
      throw field.refusal("has more than the limit of " + MAX_ROUTE_POINTS + " points");
    }
    for (int k = 1; k < route.size(); k++) {
      if (route.get(k).time().isBefore(route.get(k - 1).time())) {
        throw field.refusal("goes back in time at its point " + k);
      }
    }
    return route;
  }

  private static Chart chart(JsonValue chart, Cells cells) {
    Grid grid = OnboardPolicy.grid(chart.get("grid"));
    Soundings soundings = new Soundings(grid, cells.read(chart.get("land"), grid.cells()));
    double spacingM = chart.get("flowSpacingM").number();
    double unitMps = chart.get("flowUnitMps").number();
    byte[] flow = cells.read(chart.get("flow"), FlowPatches.BYTES);
    return new Chart(soundings, chart.check(() -> new FlowPatches(spacingM, unitMps, flow)));
  }

  private static Effort effort(JsonValue solve) {
    return new Effort(
        solve.get("warm").flag(),
        solve.get("backups").integer(0, Long.MAX_VALUE),
        (int) solve.get("rounds").integer(0, Integer.MAX_VALUE),
        solve.get("converged").flag(),
        Duration.ofNanos(Math.round(solve.get("elapsedS").number() * 1e9)));
  }

  /** Writes the document. For a plan without a policy, it has the status and reason but no grid. */
  public static byte[] write(PolicyMessage message) {
    try (Cells cells = new Cells()) {
      return Json.write(out -> write(out, message, cells));
    }
  }

  private static void write(JsonGenerator out, PolicyMessage message, Cells cells)
      throws IOException {
    Plan plan = message.plan();
    out.writeStartObject();
    out.writeStringField("schema", OnboardPolicy.SCHEMA);
    Fields.text(out, "vehicle", message.vehicle());
    out.writeNumberField("seq", message.seq());
    out.writeStringField("status", Fields.word(plan.status()));
    Fields.text(out, "reason", plan.reason());
    Fields.time(out, "fixTime", plan.start().time());
    Fields.text(out, "forecastId", message.forecastId());
    Fields.eta(out, plan.eta());
    Fields.rounded(out, "arrivalProbability", plan.arrivalProbability(), 1000);
    KeepingJson.write(out, plan.keeping(), plan.windowProbability());
    ForecastErrorJson.gain(out, plan.gain());
    Fields.rounded(out, "energyJ", plan.energyJ(), 10);
    out.writeBooleanField("beyondForecast", plan.beyondForecast());
    Fields.words(out, "warnings", plan.caveats().stream().map(Fields::word).toList());
    effort(out, plan.effort());
    out.writeFieldName("mission");
    MissionJson.write(out, plan.mission().toBuilder().start(plan.start()).build());
    Fields.waypoints(out, "route", plan.route());
    Policy policy = plan.policy();
    if (policy != null) {
      policy(out, policy, cells);
    }
    Chart chart = message.chart();
    if (chart != null) {
      chart(out, chart, cells);
    }
    out.writeEndObject();
  }

  private static void chart(JsonGenerator out, Chart chart, Cells cells) throws IOException {
    out.writeObjectFieldStart("chart");
    grid(out, chart.soundings().grid());
    cells.write(out, "land", chart.soundings().land(), chart.soundings().grid().nx());
    Fields.number(out, "flowSpacingM", chart.patches().spacingM());
    Fields.number(out, "flowUnitMps", chart.patches().unitMps());
    cells.write(out, "flow", chart.patches().samples(), FlowPatches.SIDE);
    out.writeEndObject();
  }

  private static void effort(JsonGenerator out, Effort effort) throws IOException {
    out.writeObjectFieldStart("solve");
    out.writeBooleanField("warm", effort.warm());
    out.writeNumberField("backups", effort.backups());
    out.writeNumberField("rounds", effort.rounds());
    out.writeBooleanField("converged", effort.converged());
    Fields.rounded(out, "elapsedS", effort.elapsed().toNanos() / 1e9, 1e6);
    out.writeEndObject();
  }

  private static void policy(JsonGenerator out, Policy policy, Cells cells) throws IOException {
    grid(out, policy.grid());
    out.writeArrayFieldStart("actions");
    for (Action action : policy.actions()) {
      out.writeStartObject();
      Fields.action(out, action);
      out.writeEndObject();
    }
    out.writeEndArray();
    advice(out, policy, cells);
    if (!policy.patches().isEmpty()) {
      out.writeArrayFieldStart("patches");
      for (Policy patch : policy.patches()) {
        out.writeStartObject();
        grid(out, patch.grid());
        advice(out, patch, cells);
        out.writeEndObject();
      }
      out.writeEndArray();
    }
  }

  private static void advice(JsonGenerator out, Policy policy, Cells cells) throws IOException {
    cells.write(out, "base", policy.base(), policy.grid().nx());
    out.writeArrayFieldStart("layers");
    for (Policy.Layer layer : policy.layers()) {
      out.writeStartObject();
      Fields.time(out, "from", layer.from());
      Fields.time(out, "to", layer.to());
      out.writeNumberField("x0", layer.x0());
      out.writeNumberField("y0", layer.y0());
      out.writeNumberField("nx", layer.nx());
      out.writeNumberField("ny", layer.ny());
      cells.write(out, "cells", layer.cells(), layer.nx());
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private static void grid(JsonGenerator out, Grid grid) throws IOException {
    out.writeObjectFieldStart("grid");
    Fields.number(out, "lon0", grid.lon0());
    Fields.number(out, "lat0", grid.lat0());
    Fields.number(out, "dLon", grid.dLon());
    Fields.number(out, "dLat", grid.dLat());
    out.writeNumberField("nx", grid.nx());
    out.writeNumberField("ny", grid.ny());
    out.writeEndObject();
  }
}
