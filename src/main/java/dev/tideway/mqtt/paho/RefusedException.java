package dev.tideway.mqtt.paho;

import java.io.IOException;

/** The broker will not take one message. The connection is still good. */
public final class RefusedException extends IOException {
  private static final long serialVersionUID = 1L;

  /** If so, it is of no use to send the same message again. */
  public final boolean tooLarge;

  RefusedException(String topic, String reason, boolean tooLarge) {
    super("the broker refused the message on " + topic + ": " + reason);
    this.tooLarge = tooLarge;
  }
}
