package dev.tideway.kafka;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Strait;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.geo.Velocity;
import dev.tideway.kafka.records.ChunkAssembler;
import dev.tideway.kafka.records.ChunkedValue;
import dev.tideway.kafka.records.RecordFrame;
import dev.tideway.kafka.records.SeaChange;
import dev.tideway.learn.Learning;
import dev.tideway.learn.Measurement;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.Test;

class SeaLogTest {
  private static final String TOPIC = "sea";

  /** A topic, and a reader that has followed it from its start. */
  private static final class Log {
    final List<ConsumerRecord<String, byte[]>> records = new ArrayList<>();
    final SeaLog follower = new SeaLog();
    Sea sea = Sea.empty(Interpolation.LINEAR);

    void append(String key, byte[] value) {
      var record = new ConsumerRecord<>(TOPIC, 0, records.size(), key, value);
      records.add(record);
      sea = SeaChange.fold(sea, follower.read(List.of(record)));
    }

    void append(List<ProducerRecord<String, byte[]>> written) {
      written.forEach(record -> append(record.key(), record.value()));
    }

    void forecast(byte[] file) {
      append(
          SeaChange.Issued.wrap("model", file, ReadSettings.DEFAULTS, List.of())
              .records(TOPIC)
              .toList());
    }

    void measure(int minute) {
      FlowQuery flow = Strait.missionTo(Strait.at(1, 0)).flow();
      Waypoint from = new Waypoint(Strait.at(0, 0), Strait.minute(minute));
      Waypoint to = new Waypoint(Strait.at(1, 0), Strait.minute(minute + 20));
      Measurement measured = new Measurement(flow, from, to, new Velocity(0.3, 0.1), 0.02);
      append("measured/" + minute, new SeaChange.Measured("worker", List.of(measured)).toBytes());
    }

    /** What is left once Kafka has compacted it. */
    List<ConsumerRecord<String, byte[]>> compacted() {
      Map<String, Long> last = new HashMap<>();
      records.forEach(record -> last.put(record.key(), record.offset()));
      return records.stream()
          .filter(record -> record.value() != null && last.get(record.key()) == record.offset())
          .toList();
    }
  }

  @Property(tries = 25, seed = "8")
  void aLateReaderFindsTheSameSeaWhateverWasCompacted(@ForAll long seed) {
    Random random = new Random(seed);
    Log log = new Log();
    log.forecast(ClientMessages.forecast(0, 0).payload());
    log.measure(0);
    for (int step = 1; step <= 12; step++) {
      switch (random.nextInt(3)) {
        case 0 -> log.forecast(ClientMessages.forecast(random.nextInt(3) / 10.0, 0).payload());
        case 1 -> log.measure(20 * step);
        default -> {
          var checkpoint = log.follower.checkpoint(log.sea, TOPIC);
          // A worker gets in between the making of a checkpoint and its writing.
          log.measure(20 * step);
          log.append(checkpoint);
        }
      }
    }
    assertThat(log.sea.learning().toBytes()).isNotEqualTo(Learning.EMPTY.toBytes());
    for (var records : List.of(log.records, log.compacted())) {
      SeaLog.Recovery late = new SeaLog().new Recovery();
      records.forEach(late::add);
      Sea found = late.sea(Sea.empty(Interpolation.LINEAR));
      assertThat(idsIn(found)).isEqualTo(idsIn(log.sea));
      assertThat(found.learning().toBytes()).isEqualTo(log.sea.learning().toBytes());
    }
  }

  @Test
  void checkpointsLeaveOnlyTheForecastsInUse() {
    Log log = new Log();
    byte[] file = {};
    for (int k = 0; k < 4; k++) {
      file = ClientMessages.forecast(k / 10.0, 1_200_000).payload();
      log.forecast(file);
      log.append(log.follower.checkpoint(log.sea, TOPIC));
    }
    assertThat(idsIn(log.sea)).containsExactly(ForecastReader.idOf(file));
    assertThat(log.compacted())
        .allMatch(record -> record.value().length <= ChunkedValue.CHUNK_BYTES);
    assertThat(log.compacted().stream().mapToInt(record -> record.value().length).sum())
        .isBetween(file.length, file.length + 1000);
  }

  @Property(tries = 15, seed = "8")
  void aParcelComesOutWholeOnlyWithItsLastRecord(
      @ForAll @IntRange(max = 2) int chunks, @ForAll @IntRange(min = -1, max = 1) int over) {
    byte[] body = new byte[Math.max(0, chunks * ChunkedValue.CHUNK_BYTES + over)];
    new Random(chunks).nextBytes(body);
    ChunkAssembler assembler = new ChunkAssembler();
    List<Optional<ChunkedValue>> results =
        ChunkedValue.of("kind", new RecordFrame().add("label"), body)
            .records(TOPIC)
            .map(record -> assembler.add(record.key(), record.value(), 0))
            .toList();
    assertThat(results.subList(0, results.size() - 1)).allMatch(Optional::isEmpty);
    ChunkedValue whole = results.get(results.size() - 1).orElseThrow();
    assertThat(whole.body).isEqualTo(body);
    assertThat(whole.label.text(0)).isEqualTo("label");
  }

  @Test
  void aParcelThatWasNeverFinishedIsSweptAwayInTheEnd() {
    ChunkAssembler assembler = new ChunkAssembler();
    var torn =
        ChunkedValue.of("kind", new RecordFrame(), new byte[1]).records(TOPIC).toList().get(0);
    assembler.add(torn.key(), torn.value(), 0);
    assertThat(assembler.keysBut(List.of())).isEmpty();

    ChunkedValue later = ChunkedValue.of("kind", new RecordFrame(), new byte[0]);
    long timeMs = ChunkAssembler.ABANDONED.toMillis() + 1;
    later.records(TOPIC).forEach(record -> assembler.add(record.key(), record.value(), timeMs));
    assertThat(assembler.keysBut(List.of(later.name))).containsExactly(torn.key());
  }

  @Test
  void aRecordOfALaterReleaseIsRefusedByItsVersion() {
    assertThatThrownBy(() -> RecordFrame.of(new byte[] {2})).hasMessageContaining("version 2");
  }

  @Property(tries = 300, seed = "8")
  void aDamagedFrameIsRefusedOrReadAsItIs(@ForAll @IntRange(max = 22) int at, @ForAll byte value) {
    byte[] frame = new RecordFrame().add("first").add(12).add("the").toBytes();
    frame[at] = value;
    try {
      assertThat(RecordFrame.of(frame).toBytes()).isEqualTo(frame);
    } catch (BadInputException e) {
      assertThat(e).hasMessageStartingWith("a record");
    }
  }

  private static List<String> idsIn(Sea sea) {
    return sea.forecasts().held().stream().map(held -> held.forecast().id()).toList();
  }
}
