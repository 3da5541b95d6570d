package dev.tideway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Json;
import dev.tideway.model.Status;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;

/**
 * What a fleet has sent, and what it has heard back. Each input changes something that guidance
 * shows (a fix its time, a mission its speed, a forecast its id), so a lost one cannot go unseen.
 */
final class ExpectedGuidance {
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final int BYTES_A_ROUND = 1 << 20;

  private record Wanted(Instant fixTime, double speedMps) {}

  private final Random random;
  private final Map<String, Wanted> wanted = new TreeMap<>();
  private final Map<String, GuidanceMessage> heard = new HashMap<>();
  private final Map<String, Long> highestSeq = new HashMap<>();
  private final List<String> faults = new ArrayList<>();
  private String forecastId = "";
  private int rounds;

  ExpectedGuidance(int vehicles, Random random) {
    this.random = random;
    for (int k = 0; k < vehicles; k++) {
      wanted.put("v" + k, new Wanted(TripInputs.START, 0.5));
    }
  }

  /** The next inputs: at first everything, and then one fix or mission for each vehicle. */
  synchronized List<Message> nextRound() {
    List<Message> inputs = new ArrayList<>();
    if (rounds % 4 == 0) {
      byte[] forecast = TripInputs.forecast(random.nextDouble(-0.1, 0.1));
      forecastId = ForecastReader.idOf(forecast);
      inputs.add(new Message(TOPICS.forecast("model"), forecast, false));
    }
    for (Map.Entry<String, Wanted> vehicle : wanted.entrySet()) {
      Wanted last = vehicle.getValue();
      boolean newMission = random.nextInt(4) == 0;
      Wanted next =
          newMission
              ? new Wanted(last.fixTime(), last.speedMps() + 0.01)
              : new Wanted(last.fixTime().plusSeconds(60), last.speedMps());
      vehicle.setValue(next);
      if (newMission || rounds == 0) {
        inputs.add(
            new Message(
                TOPICS.mission(vehicle.getKey()), TripInputs.mission(next.speedMps()), false));
      }
      if (!newMission || rounds == 0) {
        inputs.add(new Message(TOPICS.telemetry(vehicle.getKey()), fix(next.fixTime()), false));
      }
    }
    rounds++;
    return inputs;
  }

  /** Carries data that the service ignores, so that a store which only grew would soon show. */
  private byte[] fix(Instant time) {
    String science = "{\"science\": \"" + "x".repeat(BYTES_A_ROUND / wanted.size()) + "\", ";
    return new String(TripInputs.fix(time), UTF_8).replace("{", science).getBytes(UTF_8);
  }

  /**
   * Notes an output.
   *
   * @param live false for the broker's retained copy, which after its own crash may be an old one
   */
  synchronized void hear(Message message, boolean live) {
    Topics.Address address = TOPICS.parse(message.topic()).orElseThrow();
    if (address.kind() == Topics.Kind.ERRORS) {
      faults.add("refused: " + message.text());
    } else if (address.kind() == Topics.Kind.GUIDANCE) {
      GuidanceMessage guidance = GuidanceJson.read(message.payload());
      heard.put(address.id(), guidance);
      if (live && guidance.policySeq() > 0) {
        rises(message.topic(), guidance.policySeq());
      }
    } else if (address.kind() == Topics.Kind.POLICY && live && message.payload().length > 0) {
      rises(message.topic(), Json.read(message.payload()).get("seq").integer(1, 1 << 30));
    }
  }

  private void rises(String topic, long seq) {
    long before = highestSeq.getOrDefault(topic, 0L);
    if (seq < before) {
      faults.add("%s went from seq %d back to %d".formatted(topic, before, seq));
    }
    highestSeq.put(topic, Math.max(before, seq));
  }

  /** Forgets the guidance heard so far, so that it must all be given again. */
  synchronized void forgetGuidance() {
    heard.clear();
  }

  /** The vehicles whose guidance does not show all that was sent. */
  synchronized List<String> unanswered() {
    return wanted.keySet().stream()
        .filter(id -> !answers(heard.get(id), wanted.get(id)))
        .map(id -> "%s: %s on %s, but %s".formatted(id, wanted.get(id), forecastId, heard.get(id)))
        .toList();
  }

  private boolean answers(GuidanceMessage guidance, Wanted wanted) {
    return guidance != null
        && guidance.status() == Status.OK
        && wanted.fixTime().equals(guidance.fixTime())
        && forecastId.equals(guidance.forecastId())
        && Math.abs(guidance.action().speedMps() - wanted.speedMps()) < 0.002;
  }

  synchronized List<String> faults() {
    return List.copyOf(faults);
  }
}
