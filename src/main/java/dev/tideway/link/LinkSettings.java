package dev.tideway.link;

import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.BrokerAccess;
import java.nio.file.Path;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * How a link runs.
 *
 * @param name under which it reports its status
 * @param data the folder for its memory and its record
 * @param staleAfter how long after their fix orders lapse; null for twice the mission's refreshS
 */
public record LinkSettings(
    String name,
    BrokerAccess broker,
    Topics topics,
    Path data,
    LinkStatus.Mode mode,
    @Nullable Duration staleAfter) {
  public LinkSettings {
    Topics.requireId(name);
  }
}
