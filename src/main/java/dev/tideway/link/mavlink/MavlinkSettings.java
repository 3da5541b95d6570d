package dev.tideway.link.mavlink;

import dev.tideway.format.mavlink.Telemetry;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;

/**
 * How a link speaks to its autopilots.
 *
 * @param names the vehicles by their system IDs; if there are none, all that are heard
 * @param ownSystem the system ID that the link sends as
 * @param timeout how long an answer may take before the question is asked again
 * @param loiterAtEnd whether a mission ends with an item that never does
 * @param copies the folder for missions that someone else uploaded
 */
public record MavlinkSettings(
    Endpoint endpoint,
    Map<Integer, String> names,
    int ownSystem,
    Duration fixInterval,
    Duration timeout,
    boolean loiterAtEnd,
    Path copies) {
  /** Not 255, whose heartbeat would hide the loss of the pilot's ground station from ArduPilot. */
  public static final int USUAL_SYSTEM = 252;

  public MavlinkSettings {
    names = Map.copyOf(names);
  }

  Optional<String> nameOf(int system) {
    return names.isEmpty()
        ? Optional.of(Telemetry.vehicleName(system))
        : Optional.ofNullable(names.get(system));
  }
}
