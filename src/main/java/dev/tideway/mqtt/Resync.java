package dev.tideway.mqtt;

import dev.tideway.Internal;
import java.util.List;

/**
 * What a client that has lost state asks of a broker, once. Its session may well be the old one, so
 * the broker is told to resend the retained messages of the session's filters all the same.
 *
 * @param survey further filters, whose retained messages are wanted if the broker allows it
 */
@Internal
public record Resync(List<String> survey) {
  public Resync {
    survey = List.copyOf(survey);
  }
}
