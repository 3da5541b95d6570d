package dev.tideway.mqtt;

import dev.tideway.Internal;
import java.util.List;
import java.util.Locale;

/** What a user of the embedded broker may do. Whatever is not listed here is refused. */
public enum Role {
  /** One vehicle, whose id is the user's name. */
  VEHICLE("vehicle/{name}/telemetry", "vehicle/{name}/# status"),
  /** A shore station that relays for many vehicles. */
  GATEWAY(
      "vehicle/+/telemetry link/+",
      "vehicle/+/guidance vehicle/+/policy vehicle/+/orders vehicle/+/approval status"),
  FORECASTER("forecast/+", "errors status"),
  OPERATOR("vehicle/+/mission vehicle/+/approval", "#"),
  VIEWER("", "#");

  private final String publishes;
  private final String subscribes;

  Role(String publishes, String subscribes) {
    this.publishes = publishes;
    this.subscribes = subscribes;
  }

  @Internal
  public List<String> mayPublish(String prefix, String name) {
    return filters(publishes, prefix, name);
  }

  @Internal
  public List<String> maySubscribe(String prefix, String name) {
    return filters(subscribes, prefix, name);
  }

  private static List<String> filters(String list, String prefix, String name) {
    return List.of(list.split(" ")).stream()
        .filter(filter -> !filter.isEmpty())
        .map(filter -> prefix + "/" + filter.replace("{name}", name))
        .toList();
  }

  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
