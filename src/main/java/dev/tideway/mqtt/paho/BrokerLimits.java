package dev.tideway.mqtt.paho;

import dev.tideway.mqtt.Session;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;

/** What a broker says of itself as it takes a connection (MQTT 5.0, section 3.2.2.3). */
public record BrokerLimits(
    long maxPacketBytes,
    int receiveMaximum,
    int maxQos,
    boolean retains,
    boolean wildcards,
    boolean subscriptionIdentifiers,
    long sessionExpiryS) {
  static final BrokerLimits NONE =
      new BrokerLimits(Long.MAX_VALUE, Integer.MAX_VALUE, 2, true, true, true, Long.MAX_VALUE);

  public static BrokerLimits of(MqttProperties connack) {
    return new BrokerLimits(
        Objects.requireNonNullElse(connack.getMaximumPacketSize(), NONE.maxPacketBytes),
        Objects.requireNonNullElse(connack.getReceiveMaximum(), NONE.receiveMaximum),
        Objects.requireNonNullElse(connack.getMaximumQoS(), NONE.maxQos),
        Objects.requireNonNullElse(connack.isRetainAvailable(), true),
        connack.isWildcardSubscriptionsAvailable(),
        connack.isSubscriptionIdentifiersAvailable(),
        Objects.requireNonNullElse(connack.getSessionExpiryInterval(), NONE.sessionExpiryS));
  }

  /** Throws, naming all that the broker lacks for this session. */
  void require(Session session) throws IOException {
    List<String> lacks = new ArrayList<>();
    if (maxQos < 1) {
      lacks.add("QoS 1");
    }
    if (!retains && session.will() != null && session.will().retained()) {
      lacks.add("retained messages");
    }
    if (!wildcards && session.filters().stream().anyMatch(filter -> filter.matches(".*[+#].*"))) {
      lacks.add("wildcard subscriptions");
    }
    if (!lacks.isEmpty()) {
      throw new IOException("it lacks " + String.join(" and ", lacks) + ", which Tideway needs");
    }
  }

  /** What the broker serves less well than was asked. */
  public List<String> shortfalls(Session session, int maxPayloadBytes) {
    List<String> found = new ArrayList<>();
    if (sessionExpiryS < session.expiry().toSeconds()) {
      found.add(
          "The broker keeps the session for %d s, not the %d s of mqtt.sessionExpiryS: what is sent during a longer outage is lost"
              .formatted(sessionExpiryS, session.expiry().toSeconds()));
    }
    if (maxPacketBytes < maxPayloadBytes) {
      found.add(
          "The broker takes packets of up to %d bytes: send a larger forecast by the watched folder or by HTTP"
              .formatted(maxPacketBytes));
    }
    if (!subscriptionIdentifiers) {
      found.add("The broker has no subscription identifiers: an old retained input may come back");
    }
    return found;
  }
}
