package dev.tideway.mqtt.paho;

import java.io.EOFException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.security.cert.CertPathBuilderException;
import java.security.cert.CertPathValidatorException;
import java.util.Objects;
import javax.net.ssl.SSLException;
import org.eclipse.paho.mqttv5.client.MqttClientException;
import org.eclipse.paho.mqttv5.common.MqttException;

/** Why a connection or a publication failed, in words. */
public final class FailureReasons {
  static final int FIRST_FAILURE_CODE = 0x80;
  static final int PACKET_TOO_LARGE = 0x95;
  static final int RETAIN_NOT_SUPPORTED = 0x9A;
  static final int QOS_NOT_SUPPORTED = 0x9B;
  static final int WILDCARDS_NOT_SUPPORTED = 0xA2;
  static final String NO_MQTT_5 = "it does not speak MQTT 5, which Tideway needs";

  private FailureReasons() {}

  static boolean isFailure(int reasonCode) {
    return reasonCode >= FIRST_FAILURE_CODE;
  }

  /** Whether a broker may hang up with this code because of one message that it was sent. */
  static boolean concernsAPublication(int reasonCode) {
    return reasonCode == 0x87
        || reasonCode == 0x90
        || reasonCode == PACKET_TOO_LARGE
        || reasonCode == 0x99;
  }

  /** The reason codes are those of section 2.4 of MQTT 5.0. */
  public static String of(int reasonCode) {
    return switch (reasonCode) {
      case 0x01, 0x84 -> NO_MQTT_5;
      case 0x80, 0x83 -> "it gives no reason (MQTT reason code " + reasonCode + ")";
      case 0x85 -> "it does not accept the client id; see mqtt.clientId";
      case 0x8A -> "this client is banned";
      case 0x8F, 0x90 -> "it does not accept the topic";
      case 0x98 -> "its administrator ended the connection";
      case RETAIN_NOT_SUPPORTED -> "it lacks retained messages, which Tideway needs";
      case QOS_NOT_SUPPORTED -> "it lacks QoS 1, which Tideway needs";
      case 0x9F -> "it limits how often a client may connect";
      case WILDCARDS_NOT_SUPPORTED -> "it lacks wildcard subscriptions, which Tideway needs";
      case 0x86 -> "wrong user name or password";
      case 0x87 -> "not authorised";
      case 0x88, 0x89 -> "it is busy";
      case 0x8B -> "it is shutting down";
      case 0x8D, MqttClientException.REASON_CODE_CLIENT_TIMEOUT -> "no answer in time";
      case 0x8E -> "another client connected with the same client id";
      case PACKET_TOO_LARGE -> "the message is over the broker's size limit";
      case 0x96, 0x97 -> "a quota of the broker's is used up";
      default -> "MQTT reason code " + reasonCode;
    };
  }

  public static String of(Throwable failure) {
    Throwable cause = failure.getCause();
    if (failure instanceof UnknownHostException) {
      return "there is no such host";
    }
    if (failure instanceof ConnectException) {
      return "nothing answers there";
    }
    if (failure instanceof EOFException) {
      return "it closed the connection";
    }
    if (failure instanceof CertPathBuilderException) {
      return "its certificate is not from a trusted authority; see mqtt.caFile";
    }
    if (failure instanceof CertPathValidatorException) {
      return "its certificate is not valid: " + failure.getMessage();
    }
    if (cause != null) {
      return of(cause);
    }
    if (failure instanceof MqttException mqtt) {
      return of(mqtt.getReasonCode());
    }
    String message = Objects.requireNonNullElse(failure.getMessage(), failure.toString());
    return failure instanceof SSLException ? "TLS failed: " + message : message;
  }
}
