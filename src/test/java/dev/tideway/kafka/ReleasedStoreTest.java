package dev.tideway.kafka;

import static dev.tideway.kafka.ClientMessages.TOPICS;
import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Strait;
import dev.tideway.fleet.Update;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Mission;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.KafkaBroker;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Today's bridge and worker on the records of an earlier release. In them, vehicle a has passed the
 * first of two goals, has measured 0.2 m/s to the north that no forecast has, and has a fix that
 * waits; b was forgotten at seq 3; and d has only a mission.
 */
class ReleasedStoreTest {
  private static final Path RECORDS = Path.of("src/test/resources/kafka/release-0.1.0.txt");
  private static final String FORECAST_ID = "29d8ec962008";

  /** More than the one that is used, as a broker's default may give a topic made by hand. */
  private static final int SEA_PARTITIONS = 7;

  private final Inbox inbox = new Inbox();
  private final List<Update> onBridge = new CopyOnWriteArrayList<>();
  private final List<Update> onWorker = new CopyOnWriteArrayList<>();

  @Test
  void theFleetCarriesOn(@TempDir Path folder) throws Exception {
    try (KafkaBroker broker = new KafkaBroker(folder)) {
      KafkaSettings kafka =
          new KafkaSettings(broker.bootstrap(), "old", 2, Inbox.PATIENCE, Map.of());
      restore(kafka);
      try (Bridge bridge =
          Bridge.start(
              kafka, TOPICS, ReadSettings.DEFAULTS, Interpolation.LINEAR, inbox, onBridge::add)) {
        assertThatTheBridgeShowsWhatWasStored(bridge);
        try (Worker worker = Worker.start(kafka, Strait.SETTINGS, onWorker::add)) {
          eventually().failFast(worker::check).until(() -> worker.stats().vehicles() == 2);
          assertThatTheWorkerGoesOn(bridge);
          assertThatAMeasurementIsWhereAllReadIt(bridge, kafka);
        }
      }
    }
  }

  private void assertThatTheBridgeShowsWhatWasStored(Bridge bridge) {
    eventually()
        .failFast(bridge::check)
        .until(() -> bridge.fault().orElse("").startsWith("no worker"));

    Update.Guidance shown =
        all(onBridge, Update.Guidance.class)
            .filter(guidance -> guidance.vehicle().equals("a"))
            .findFirst()
            .orElseThrow();
    assertThat(shown.fix().time()).isEqualTo(Strait.minute(60));
    assertThat(shown.action().orElseThrow().headingDeg()).isEqualTo(90);
    assertThat(shown.plan().eta().meanS()).isEqualTo(7742);
    assertThat(guidance("a", 60).policySeq()).isEqualTo(2);

    Sea sea = all(onBridge, Update.SeaChanged.class).findFirst().orElseThrow().sea();
    Mission mission = missionOf("a", onBridge);
    assertThat(sea.forecasts().held())
        .extracting(held -> held.source() + " " + held.forecast().id())
        .containsExactly("model " + FORECAST_ID);
    assertThat(sea.correction(mission.flow()).at(Strait.at(2, 0), Strait.minute(60)).northMps())
        .isBetween(0.1, 0.22);
  }

  private void assertThatTheWorkerGoesOn(Bridge bridge) {
    GuidanceMessage next = guidance("a", 80);
    assertThat(next.policySeq()).isGreaterThan(2);
    assertThat(next.goalsReached()).isEqualTo(1);
    assertThat(next.forecastId()).isEqualTo(FORECAST_ID);
    assertThat(missionOf("a", onWorker).goals())
        .extracting(goal -> goal.position().lon())
        .containsExactly(0.009, 0.09);

    bridge.accept(ClientMessages.mission("b", 0), () -> {});
    bridge.accept(ClientMessages.fix("b", 90, 0), () -> {});
    assertThat(guidance("b", 90).policySeq()).isGreaterThan(3);
  }

  private void assertThatAMeasurementIsWhereAllReadIt(Bridge bridge, KafkaSettings kafka) {
    bridge.accept(ClientMessages.fix("b", 110, 1, new Velocity(0.1, 0.2)), () -> {});
    guidance("b", 110);

    List<ConsumerRecord<String, byte[]>> sea = new ArrayList<>();
    try (TopicReader tail = new TopicReader(kafka, kafka.sea(), SEA_PARTITIONS)) {
      tail.catchUp(sea::add);
    }
    assertThat(sea)
        .filteredOn(record -> record.key().equals("measured/b"))
        .extracting(ConsumerRecord::partition)
        .containsExactly(0);
  }

  private GuidanceMessage guidance(String vehicle, int minute) {
    Message answer =
        inbox.first(
            TOPICS.guidance(vehicle),
            it -> it.text().contains("\"fixTime\":\"" + Strait.minute(minute)));
    return GuidanceJson.read(answer.payload());
  }

  private static Mission missionOf(String vehicle, List<Update> updates) {
    return all(
            all(updates, Update.Accepted.class).map(Update.Accepted::event).toList(),
            Event.NewMission.class)
        .filter(given -> given.vehicle().equals(vehicle))
        .findFirst()
        .orElseThrow()
        .mission();
  }

  private static <T> Stream<T> all(List<?> items, Class<T> kind) {
    return items.stream().filter(kind::isInstance).map(kind::cast);
  }

  private static void restore(KafkaSettings kafka) throws Exception {
    List<NewTopic> topics =
        Stream.of("old-inputs", "old-vehicles-changelog", "old-outputs", "old-sea")
            .map(name -> new NewTopic(name, name.equals("old-sea") ? SEA_PARTITIONS : 2, (short) 1))
            .toList();
    try (Admin admin = ClientProperties.admin(kafka);
        Producer<String, byte[]> producer = ClientProperties.producer(kafka)) {
      admin.createTopics(topics).all().get();
      long next = 0;
      for (String line : Files.readAllLines(RECORDS)) {
        String[] cells = line.split(" ", -1);
        // A checkpoint names an offset, so those that transactions' markers took are filled.
        while (cells[0].equals("old-sea") && next < Long.parseLong(cells[2])) {
          next =
              producer.send(new ProducerRecord<>("old-sea", 0, "gap/0", null)).get().offset() + 1;
        }
        if (!line.startsWith("#")) {
          next = producer.send(record(cells)).get().offset() + 1;
        }
      }
    }
  }

  private static ProducerRecord<String, byte[]> record(String[] cells) {
    byte[] value = cells[5].equals("-") ? null : Base64.getDecoder().decode(cells[5]);
    var record = new ProducerRecord<>(cells[0], Integer.valueOf(cells[1]), cells[3], value);
    if (!cells[4].equals("-")) {
      for (String header : cells[4].split(",", -1)) {
        String[] pair = header.split("=", 2);
        record.headers().add(pair[0], pair[1].getBytes(UTF_8));
      }
    }
    return record;
  }
}
