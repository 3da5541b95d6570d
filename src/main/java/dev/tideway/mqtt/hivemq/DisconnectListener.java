package dev.tideway.mqtt.hivemq;

import com.hivemq.extension.sdk.api.events.client.ClientLifecycleEventListener;
import com.hivemq.extension.sdk.api.events.client.parameters.AuthenticationSuccessfulInput;
import com.hivemq.extension.sdk.api.events.client.parameters.ConnectionStartInput;
import com.hivemq.extension.sdk.api.events.client.parameters.DisconnectEventInput;
import com.hivemq.extension.sdk.api.packets.general.DisconnectedReasonCode;
import dev.tideway.format.text.Text;
import java.util.function.Consumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells why the embedded broker cut a client off. MQTT 3 gives the client no reason, and many
 * programs hide the one that MQTT 5 gives.
 */
public final class DisconnectListener implements ClientLifecycleEventListener {
  private static final Logger LOG = LoggerFactory.getLogger(DisconnectListener.class);

  private final Consumer<String> sentTooMuch;
  private volatile boolean admitted;

  /** For one client; {@code sentTooMuch} is given its id if a packet is over the limit. */
  public DisconnectListener(Consumer<String> sentTooMuch) {
    this.sentTooMuch = sentTooMuch;
  }

  @Override
  public void onMqttConnectionStart(ConnectionStartInput input) {}

  @Override
  public void onAuthenticationSuccessful(AuthenticationSuccessfulInput input) {
    admitted = true;
  }

  @Override
  public void onDisconnect(DisconnectEventInput input) {
    DisconnectedReasonCode reason = input.getReasonCode().orElse(null);
    String client = Text.quote(input.getClientInformation().getClientId());
    if (admitted && reason == DisconnectedReasonCode.PACKET_TOO_LARGE) {
      sentTooMuch.accept(client);
    } else if (admitted && reason == DisconnectedReasonCode.NOT_AUTHORIZED) {
      LOG.warn("Cut off {}: {}", client, input.getReasonString().orElse("not authorised"));
    }
  }
}
