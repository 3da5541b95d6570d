package dev.tideway.format.message;

/**
 * The way in for messages, whatever brings them: a broker, the dashboard or a folder. A call may
 * wait for room. An acknowledgement is run on any thread, once its sender need not keep the
 * message.
 */
public interface MessageReceiver {
  void accept(Message message, Runnable acknowledgement);

  /** Stands for a message that could not be taken in, such as one over the limit. */
  void refuse(String topic, String reason, Runnable acknowledgement);
}
