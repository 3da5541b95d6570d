package dev.tideway.format.message;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.text.JsonValue;
import dev.tideway.model.Autopilot;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Steering;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Vehicle.Gear;
import java.util.List;
import java.util.function.Function;

/** Turns a mission's fields into its values. The values' own constructors check the ranges. */
final class MissionReader {
  private MissionReader() {}

  static Mission read(JsonValue mission, Function<Vehicle, Mission.Builder> objective) {
    Vehicle vehicle = vehicle(mission);

    FlowQuery flow = flow(mission);
    Mission.Builder builder =
        objective
            .apply(vehicle)
            .secondsPerJoule(energyTrade(mission.get("secondsPerJoule"), vehicle))
            .uncertainty(uncertainty(mission.get("uncertainty"), vehicle.topSpeedMps()))
            .forecastError(ForecastErrorJson.read(mission))
            .flow(flow)
            .clearanceM(mission.get("clearanceM").number(0))
            .avoid(ZoneReader.read(mission.get("avoid")))
            .orders(mission.get("orders").optional(orders -> orders(orders, flow)).orElse(null))
            .start(mission.get("start").optional(Fields::typedWaypoint).orElse(null));
    return mission.check(builder::build);
  }

  private static Vehicle vehicle(JsonValue mission) {
    JsonValue speeds = mission.get("speeds");
    boolean several = oneOf(mission, "speedMps", "speeds").isPresent() && speeds.isPresent();
    List<Gear> gears =
        several
            ? speeds.items().stream().map(MissionReader::gear).toList()
            : List.of(gear(mission));
    double idlePowerW = mission.get("idlePowerW").number(0);
    return mission.check(() -> new Vehicle(gears, idlePowerW));
  }

  private static Gear gear(JsonValue gear) {
    double speedMps = gear.get("speedMps").number();
    double powerW = gear.get("powerW").number(0);
    return gear.check(() -> new Gear(speedMps, powerW));
  }

  private static double energyTrade(JsonValue trade, Vehicle vehicle) {
    double secondsPerJoule = trade.number(0);
    if (secondsPerJoule > 0 && !vehicle.drawsPower()) {
      throw trade.refusal("trades time for energy, but no speed has a powerW");
    }
    return secondsPerJoule;
  }

  private static Uncertainty uncertainty(JsonValue given, double speedMps) {
    Uncertainty usual = Uncertainty.forSpeed(speedMps);
    if (!given.isPresent()) {
      return usual;
    }
    double speedSigma = given.get("speedSigmaMps").number(usual.speedSigmaMps());
    double flowSigma = given.get("flowSigmaMps").number(usual.flowSigmaMps());
    double correlationS = given.get("correlationS").number(usual.correlationS());
    double persistentSigma = given.get("persistentSigmaMps").number(usual.persistentSigmaMps());
    return given.check(() -> new Uncertainty(speedSigma, flowSigma, correlationS, persistentSigma));
  }

  private static FlowQuery flow(JsonValue mission) {
    Medium medium =
        mission.get("medium").optional(m -> Fields.constant(m, Medium.class)).orElse(null);
    JsonValue depth = oneOf(mission, "depthM", "diveDepthM");
    double depthM = depth.number(0);
    if (depthM < 0) {
      throw depth.isNot("metres below the surface, as a positive number");
    }
    boolean dives = mission.get("diveDepthM").isPresent();
    double minWaterDepthM = mission.get("minWaterDepthM").number(0);
    return (dives ? depth : mission)
        .check(() -> new FlowQuery(medium, depthM, dives, minWaterDepthM));
  }

  /** A format's name alone, or an object that says more. */
  private static OrdersRequest orders(JsonValue orders, FlowQuery flow) {
    ExportFormat format =
        Fields.constant(orders.isObject() ? orders.get("format") : orders, ExportFormat.class);
    OrdersRequest usual = format.usualRequest();
    if (!orders.isObject()) {
      return usual;
    }
    int waypoints =
        orders
            .get("maxWaypoints")
            .optional(n -> (int) n.integer(1, format.maxWaypoints()))
            .orElse(usual.maxWaypoints());
    Steering steering =
        orders
            .get("steering")
            .optional(word -> Fields.constant(word, Steering.class))
            .orElse(usual.steering());
    double refreshS = orders.get("refreshS").number(usual.refreshS());
    Autopilot autopilot =
        orders
            .get("autopilot")
            .optional(word -> Fields.constant(word, Autopilot.class))
            .orElse(null);
    double altitudeM =
        orders.get("altitudeM").number(OrdersRequest.usualAltitudeM(autopilot, flow));
    return orders.check(
        () ->
            new OrdersRequest(usual.format(), waypoints, steering, refreshS, altitudeM, autopilot));
  }

  /** Whichever of two fields that exclude each other is given; the first, missing, if neither. */
  static JsonValue oneOf(JsonValue mission, String name, String otherName) {
    JsonValue first = mission.get(name);
    JsonValue other = mission.get(otherName);
    if (first.isPresent() && other.isPresent()) {
      throw first.refusal("and " + otherName + " are both given; keep one of them");
    }
    return other.isPresent() ? other : first;
  }
}
