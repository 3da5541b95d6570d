package dev.tideway.mqtt.paho;

import java.io.DataInputStream;
import java.io.IOException;

/** Reads past the properties of a PUBLISH (MQTT 5.0, section 3.3.2.3), and keeps none in memory. */
final class PublishProperties {
  private static final int PAYLOAD_FORMAT = 0x01;
  private static final int MESSAGE_EXPIRY = 0x02;
  private static final int CONTENT_TYPE = 0x03;
  private static final int RESPONSE_TOPIC = 0x08;
  private static final int CORRELATION_DATA = 0x09;
  private static final int SUBSCRIPTION_IDENTIFIER = 0x0B;
  private static final int TOPIC_ALIAS = 0x23;
  private static final int USER_PROPERTY = 0x26;

  private final DataInputStream wire;
  private int left;

  private PublishProperties(DataInputStream wire, int length) {
    this.wire = wire;
    this.left = length;
  }

  /** Reads exactly {@code length} bytes, and says if they hold a subscription identifier. */
  static boolean nameASubscription(DataInputStream wire, int length) throws IOException {
    PublishProperties properties = new PublishProperties(wire, length);
    boolean found = properties.seekIdentifier();
    properties.skip(properties.left);
    return found;
  }

  private boolean seekIdentifier() throws IOException {
    while (left > 0) {
      take(1);
      switch (wire.readUnsignedByte()) {
        case SUBSCRIPTION_IDENTIFIER -> {
          return true;
        }
        case PAYLOAD_FORMAT -> skip(1);
        case TOPIC_ALIAS -> skip(2);
        case MESSAGE_EXPIRY -> skip(4);
        case CONTENT_TYPE, RESPONSE_TOPIC, CORRELATION_DATA -> skipString();
        case USER_PROPERTY -> {
          skipString();
          skipString();
        }
        default -> skip(left);
      }
    }
    return false;
  }

  private void skipString() throws IOException {
    take(2);
    skip(wire.readUnsignedShort());
  }

  private void skip(int count) throws IOException {
    take(count);
    wire.skipNBytes(count);
  }

  private void take(int count) throws IOException {
    if (count > left) {
      throw new IOException("what it sends is not MQTT 5");
    }
    left -= count;
  }
}
