package dev.tideway.web.state;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.Offer;
import dev.tideway.format.text.Json;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What every link last said of itself, by name. */
public record LinkBoard(Map<String, LinkStatus> links) {
  public static final int MAX_LINKS = 1000;

  static final LinkBoard EMPTY = new LinkBoard(Map.of());

  /** Null takes the link off the board. */
  LinkBoard with(String name, @Nullable LinkStatus status) {
    Map<String, LinkStatus> next = new TreeMap<>(links);
    next.compute(name, (same, old) -> status);
    return next.size() > MAX_LINKS ? this : new LinkBoard(next);
  }

  /** Whether a running link has these orders waiting, or sent and not yet delivered. */
  public boolean offers(String vehicle, String offer) {
    return links.values().stream()
        .filter(link -> link.mode() != LinkStatus.Mode.SHADOW)
        .flatMap(link -> link.vehicles().stream())
        .filter(one -> one.id().equals(vehicle))
        .<@Nullable Offer>flatMap(one -> Stream.of(one.waiting(), one.sent()))
        .anyMatch(one -> one != null && one.id().equals(offer));
  }

  /** An array, each link with its {@code name}. */
  private byte[] json() {
    return Json.write(
        out -> {
          out.writeStartArray();
          for (Map.Entry<String, LinkStatus> link : links.entrySet()) {
            out.writeStartObject();
            out.writeStringField("name", link.getKey());
            link.getValue().writeFields(out);
            out.writeEndObject();
          }
          out.writeEndArray();
        });
  }

  /** Sets the field {@code links}. */
  public ObjectNode putInto(ObjectNode json) {
    return json.putRawValue("links", new RawValue(new String(json(), UTF_8)));
  }
}
