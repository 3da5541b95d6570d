package dev.tideway.format.message;

import dev.tideway.Internal;
import java.util.Optional;

/** The topics between links and pilots. They are no inputs or outputs of the fleet. */
@Internal
public record LinkTopics(Topics topics) {
  public String status(String link) {
    return statusRoot() + Topics.requireId(link);
  }

  /** The subscription to every link's status. */
  public String statusFilter() {
    return statusRoot() + "+";
  }

  /** The link whose status a topic carries, if it is such a topic. */
  public Optional<String> linkOf(String topic) {
    return topic.startsWith(statusRoot())
        ? Optional.of(topic.substring(statusRoot().length())).filter(Topics::isId)
        : Optional.empty();
  }

  public String approval(String vehicle) {
    return topics.prefix() + "/vehicle/" + Topics.requireId(vehicle) + "/approval";
  }

  private String statusRoot() {
    return topics.prefix() + "/link/";
  }
}
