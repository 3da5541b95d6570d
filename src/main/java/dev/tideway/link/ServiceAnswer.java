package dev.tideway.link;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.OrdersSummary;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The latest that the service has said to one vehicle on its two topics. Either may be ahead of the
 * other, and retained messages come in any order.
 *
 * @param summary null if the guidance has no orders
 */
record ServiceAnswer(
    @Nullable GuidanceMessage guidance, @Nullable OrdersSummary summary, String file) {
  static final ServiceAnswer NONE = new ServiceAnswer(null, null, "");

  ServiceAnswer withGuidance(byte[] payload) {
    if (payload.length == 0) {
      return new ServiceAnswer(null, null, file);
    }
    JsonValue json = Json.read(payload);
    return new ServiceAnswer(
        GuidanceJson.from(json), OrdersSummary.inGuidance(json).orElse(null), file);
  }

  ServiceAnswer withOrders(byte[] payload) {
    return new ServiceAnswer(guidance, summary, new String(payload, US_ASCII));
  }

  /** The file, if it is the one that the guidance speaks of. */
  Optional<String> matchingFile() {
    return summary != null && summary.id().equals(OrdersSummary.idOf(file.getBytes(US_ASCII)))
        ? Optional.of(file)
        : Optional.empty();
  }
}
