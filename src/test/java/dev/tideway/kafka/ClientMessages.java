package dev.tideway.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fleet.Strait;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;

/** What clients send for short trips to the east, under a prefix that is not the default. */
final class ClientMessages {
  static final Topics TOPICS = new Topics("harbour/west");

  private ClientMessages() {}

  /** A uniform current, padded to a size. */
  static Message forecast(double eastMps, int padding) {
    String json =
        """
        {"lons": [-0.3, 0.4], "lats": [-0.3, 0.3], "times": ["%1$s"], %3$s
         "eastMps": [[[%2$s, %2$s], [%2$s, %2$s]]], "northMps": [[[0, 0], [0, 0]]]}
        """
            .formatted(Strait.T0, eastMps, " ".repeat(padding));
    return new Message(TOPICS.forecast("model"), json.getBytes(UTF_8), false);
  }

  static Message mission(String vehicle, double northKm) {
    byte[] mission = MissionJson.write(Strait.missionTo(Strait.at(10, northKm)));
    return new Message(TOPICS.mission(vehicle), mission, false);
  }

  static Message fix(String vehicle, int minute, double eastKm) {
    return fix(vehicle, minute, eastKm, null);
  }

  static Message fix(String vehicle, int minute, double eastKm, Velocity flow) {
    Fix fix = new Fix(Strait.minute(minute), Strait.at(eastKm, 0), flow, null);
    return new Message(TOPICS.telemetry(vehicle), FixPayload.write(fix), false);
  }
}
