package dev.tideway.kafka;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.kafka.records.VehicleViewRecord;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * Where a fleet lives in Kafka.
 *
 * @param bootstrap brokers, as {@code HOST:PORT} with commas between
 * @param name the workers' group, and what the names of the fleet's topics start with
 * @param partitions the most workers that can share the fleet; used only to create the topics
 * @param failover how long a worker may be silent before the others take its vehicles
 * @param properties further settings for every Kafka client, such as those of TLS and SASL
 */
public record KafkaSettings(
    String bootstrap,
    String name,
    int partitions,
    Duration failover,
    Map<String, String> properties) {
  private static final Pattern ADDRESS =
      Pattern.compile("(?:[\\w.-]+|\\[[\\p{XDigit}:.]+]):(\\d{1,5})");

  public KafkaSettings {
    bootstrap =
        Arrays.stream(bootstrap.split(",", -1))
            .map(address -> requireAddress(address.strip()))
            .collect(Collectors.joining(","));
    if (!name.matches("[A-Za-z0-9][\\w.-]{0,99}")) {
      throw new BadInputException(
          "kafka.name is %s; it must be 1 to 100 ASCII letters, digits or _ . -, starting with a"
                  .formatted(Text.quote(name))
              + " letter or a digit");
    }
    properties = Map.copyOf(properties);
    UserProperties.check(properties);
  }

  private static String requireAddress(String address) {
    Matcher parts = ADDRESS.matcher(address);
    if (!parts.matches() || Integer.parseInt(parts.group(1)) > 65_535) {
      throw new BadInputException(
          "the Kafka broker %s must be HOST:PORT, such as localhost:9092"
              .formatted(Text.quote(address)));
    }
    return address;
  }

  List<String> hosts() {
    return Arrays.stream(bootstrap.split(",", -1))
        .map(address -> address.substring(0, address.lastIndexOf(':')))
        .toList();
  }

  /** Missions and fixes, by vehicle. */
  String inputs() {
    return name + "-inputs";
  }

  /** The newest message of each MQTT topic, and each vehicle's {@link VehicleViewRecord}. */
  String outputs() {
    return name + "-outputs";
  }

  /** What every worker reads, in one order: see {@link SeaLog}. */
  String sea() {
    return name + "-sea";
  }

  /** Without the properties, which may hold passwords. */
  @Override
  public String toString() {
    return "Kafka at " + bootstrap;
  }
}
