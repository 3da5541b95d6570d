package dev.tideway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;

/** The inputs of a short trip to the east through a uniform current, as a user would write them. */
final class TripInputs {
  static final Instant START = Instant.parse("2025-03-01T00:00:00Z");

  private TripInputs() {}

  static byte[] forecast(double eastMps) {
    return """
        {"lons": [4, 5], "lats": [54, 55], "times": ["%1$s"],
         "eastMps": [[[%2$s, %2$s], [%2$s, %2$s]]], "northMps": [[[0, 0], [0, 0]]]}
        """
        .formatted(START, eastMps)
        .getBytes(UTF_8);
  }

  static byte[] mission(double speedMps) {
    return """
        {"goal": {"lat": 54.5, "lon": 4.6, "radiusM": 1000}, "speedMps": %s}
        """
        .formatted(speedMps)
        .getBytes(UTF_8);
  }

  static byte[] fix(Instant time) {
    return """
        {"time": "%s", "lat": 54.5, "lon": 4.4}
        """
        .formatted(time)
        .getBytes(UTF_8);
  }
}
