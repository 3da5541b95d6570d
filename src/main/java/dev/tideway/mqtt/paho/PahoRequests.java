package dev.tideway.mqtt.paho;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.message.Message;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.Session;
import java.util.List;
import javax.net.SocketFactory;
import org.eclipse.paho.mqttv5.client.MqttConnectionOptions;
import org.eclipse.paho.mqttv5.common.MqttMessage;
import org.eclipse.paho.mqttv5.common.MqttSubscription;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;

/** What {@link PahoConnection} asks of a broker, in Paho's terms. */
final class PahoRequests {
  private static final int KEEP_ALIVE_S = 30;
  private static final int QOS = 1;
  private static final int MAX_UNACKNOWLEDGED_IN = 1024;

  private PahoRequests() {}

  static MqttConnectionOptions connect(
      BrokerAccess access, Session session, SocketFactory sockets) {
    MqttConnectionOptions options = new MqttConnectionOptions();
    options.setSocketFactory(sockets);
    options.setKeepAliveInterval(KEEP_ALIVE_S);
    options.setReceiveMaximum(MAX_UNACKNOWLEDGED_IN);
    options.setCleanStart(session.expiry().isZero());
    options.setSessionExpiryInterval(session.expiry().toSeconds());
    if (access.username() != null) {
      options.setUserName(access.username());
    }
    if (access.password() != null) {
      options.setPassword(access.password().getBytes(UTF_8));
    }
    Message will = session.will();
    if (will != null) {
      options.setWill(will.topic(), publish(will));
    }
    return options;
  }

  /** Unless {@code resend} is set, retained messages come only if the subscription is new. */
  static MqttSubscription[] subscriptions(List<String> filters, boolean resend) {
    MqttSubscription[] subscriptions = new MqttSubscription[filters.size()];
    for (int k = 0; k < subscriptions.length; k++) {
      subscriptions[k] = new MqttSubscription(filters.get(k), QOS);
      subscriptions[k].setRetainAsPublished(true);
      subscriptions[k].setRetainHandling(resend ? 0 : 1);
    }
    return subscriptions;
  }

  /**
   * Brings what is retained, but not what this client goes on to publish. At QoS 0, it takes no
   * place from an input in the session's queue.
   */
  static MqttSubscription survey(String filter, int qos) {
    MqttSubscription subscription = new MqttSubscription(filter, qos);
    subscription.setNoLocal(true);
    return subscription;
  }

  /** Has the broker put an identifier on whatever it sends for a subscription. */
  static MqttProperties identified() {
    MqttProperties properties = new MqttProperties();
    properties.setSubscriptionIdentifier(1);
    return properties;
  }

  static MqttMessage publish(Message message) {
    return new MqttMessage(message.payload(), QOS, message.retained(), new MqttProperties());
  }
}
