package dev.tideway.fleet;

import dev.tideway.flow.Forecast;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;

/** What a fleet is told. Forecasts, missions and fixes may come in any order. */
public sealed interface Event {
  /** A forecast, which replaces older ones where and when it has data. */
  record NewForecast(String source, Forecast forecast) implements Event {}

  /** A mission, which replaces the vehicle's last. The same mission again changes nothing. */
  record NewMission(String vehicle, Mission mission) implements Event {}

  /** The end of a vehicle's mission. */
  record MissionCancelled(String vehicle) implements Event {}

  /** A vehicle's report. A repeat changes nothing; nor does one that is late or unbelievable. */
  record NewFix(String vehicle, Fix fix) implements Event {}

  /**
   * An operator's word that a vehicle's last fix was wrong. The one before it stands again, with
   * the goals visited by then, and the next one is taken whatever it says.
   */
  record FixForgotten(String vehicle) implements Event {}

  /** A message that could not be read. It keeps its place in line, and is then refused. */
  record Unreadable(String topic, String reason) implements Event {}
}
