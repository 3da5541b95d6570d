package dev.tideway.fleet;

import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Vehicle;
import dev.tideway.plan.PlannerSettings;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;

/** A small sea on the equator with a uniform current and a northern shore. Places are in km. */
public final class Strait {
  public static final Instant T0 = Instant.parse("2025-03-01T00:00:00Z");
  public static final double SPEED_MPS = 1;
  public static final double RADIUS_M = 500;

  /** One thread, so that a test knows which vehicle has it. */
  public static final FleetSettings SETTINGS =
      FleetSettings.DEFAULT.withPlanning(
          PlannerSettings.DEFAULT.withThreads(1), Interpolation.LINEAR, true);

  static final double SHORE_KM = 25;

  private Strait() {}

  public static Position at(double eastKm, double northKm) {
    // A metre off 0, 0, which is no fix.
    return new Position(0, 0.00001).moved(1000 * eastKm, 1000 * northKm);
  }

  public static Mission missionTo(Position... goals) {
    List<Goal> list = Arrays.stream(goals).map(place -> new Goal(place, RADIUS_M)).toList();
    return Mission.to(list.get(0), Vehicle.withSpeed(SPEED_MPS)).goals(list).build();
  }

  static Event mission(String vehicle, Position... goals) {
    return new Event.NewMission(vehicle, missionTo(goals));
  }

  static Event fix(String vehicle, long minutes, double eastKm, double northKm) {
    return new Event.NewFix(vehicle, new Fix(minute(minutes), at(eastKm, northKm)));
  }

  public static Instant minute(long minutes) {
    return T0.plus(Duration.ofMinutes(minutes));
  }

  static Event forecast(String id, double eastMps) {
    return forecast(id, T0, (lat, lon, timeS) -> new Velocity(eastMps, 0));
  }

  static Event forecast(String id, Instant from, AnalyticField.Formula flow) {
    return forecast("model", id, new GeoBox(-0.3, -0.3, 0.3, 0.4), from, flow);
  }

  static Event forecast(
      String source, String id, GeoBox box, Instant from, AnalyticField.Formula flow) {
    double shoreLat = at(0, SHORE_KM).lat();
    AnalyticField field = new AnalyticField(box, 2000, flow, (lat, lon) -> lat > shoreLat);
    List<Instant> times = List.of(from, from.plus(Duration.ofDays(2)));
    return new Event.NewForecast(
        source, Forecast.sampled(id, Medium.WATER, Grid.covering(box, 900), times, field));
  }

  static <T> List<T> only(Class<T> type, List<Update> updates) {
    return updates.stream().filter(type::isInstance).map(type::cast).toList();
  }
}
