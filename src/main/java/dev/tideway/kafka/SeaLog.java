package dev.tideway.kafka;

import dev.tideway.fleet.Sea;
import dev.tideway.flow.ForecastSet;
import dev.tideway.format.BadInputException;
import dev.tideway.kafka.records.ChunkAssembler;
import dev.tideway.kafka.records.ChunkedValue;
import dev.tideway.kafka.records.RecordFrame;
import dev.tideway.kafka.records.SeaChange;
import dev.tideway.learn.Learning;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.Supplier;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.jspecify.annotations.Nullable;

/**
 * The topic that every process reads: forecasts, measurements, and checkpoints of the sea that they
 * add up to. It has one partition, so all see one order. A reader starts from the last checkpoint,
 * which is why the records before it may be deleted or compacted away. For one thread.
 */
final class SeaLog {
  private static final String CHECKPOINT = "checkpoint";

  private record Edition(String source, String id) {}

  private final ChunkAssembler assembler = new ChunkAssembler();

  /** The chunked value in which each forecast last came. */
  private final Map<Edition, String> parcelOf = new HashMap<>();

  private long position;

  /** The offset after the last record that has been read. */
  long position() {
    return position;
  }

  /** Reads a topic's past, to find the sea at its end. Only what that needs is decoded. */
  final class Recovery {
    private final Map<String, ChunkedValue> forecasts = new LinkedHashMap<>();
    private final NavigableMap<Long, Supplier<SeaChange>> since = new TreeMap<>();
    private @Nullable ChunkedValue checkpoint;

    void add(ConsumerRecord<String, byte[]> record) {
      if (isMeasured(record)) {
        since.put(record.offset(), () -> SeaChange.Measured.fromBytes(record.value()));
      } else if (record.value() == null) {
        forecasts.remove(assembler.remove(record.key()));
      } else {
        assembler
            .add(record.key(), record.value(), record.timestamp())
            .ifPresent(chunked -> keep(chunked, record.offset()));
      }
      position = record.offset() + 1;
    }

    private void keep(ChunkedValue chunked, long offset) {
      if (chunked.is(SeaChange.Issued.KIND)) {
        forecasts.put(chunked.name, chunked);
        since.put(offset, () -> open(chunked));
      } else if (chunked.is(CHECKPOINT)
          && (checkpoint == null || end(chunked) >= end(checkpoint))) {
        checkpoint = chunked;
        since.headMap(end(chunked)).clear();
      }
    }

    Sea sea(Sea empty) {
      Sea sea = empty;
      if (checkpoint != null) {
        RecordFrame names = checkpoint.label.nested(1);
        List<ForecastSet.Held> held = new ArrayList<>();
        for (int k = 0; k < names.size(); k++) {
          ChunkedValue chunked = forecasts.get(names.text(k));
          if (chunked == null) {
            throw new BadInputException("the stored " + names.text(k) + " is missing");
          }
          SeaChange.Issued issued = open(chunked);
          held.add(new ForecastSet.Held(issued.source(), issued.forecast()));
        }
        sea = empty.restoring(held, Learning.fromBytes(checkpoint.body));
      }
      for (Supplier<SeaChange> news : since.values()) {
        sea = SeaChange.fold(sea, List.of(news.get()));
      }
      return sea;
    }

    private static long end(ChunkedValue checkpoint) {
      return checkpoint.label.number(0);
    }
  }

  Sea recover(TopicReader tail, Sea empty) {
    Recovery recovery = new Recovery();
    tail.catchUp(recovery::add);
    return recovery.sea(empty);
  }

  /** The news in the records that follow those of the recovery. */
  List<SeaChange> read(Iterable<ConsumerRecord<String, byte[]>> records) {
    List<SeaChange> news = new ArrayList<>();
    for (ConsumerRecord<String, byte[]> record : records) {
      if (isMeasured(record)) {
        news.add(SeaChange.Measured.fromBytes(record.value()));
      } else if (record.value() == null) {
        parcelOf.values().remove(assembler.remove(record.key()));
      } else {
        assembler
            .add(record.key(), record.value(), record.timestamp())
            .filter(chunked -> chunked.is(SeaChange.Issued.KIND))
            .ifPresent(chunked -> news.add(open(chunked)));
      }
      position = record.offset() + 1;
    }
    return news;
  }

  private static boolean isMeasured(ConsumerRecord<String, byte[]> record) {
    return record.key().startsWith(SeaChange.Measured.KEY_PREFIX);
  }

  private SeaChange.Issued open(ChunkedValue chunked) {
    SeaChange.Issued issued = SeaChange.Issued.unwrap(chunked);
    parcelOf.put(new Edition(issued.source(), issued.forecast().id()), chunked.name);
    return issued;
  }

  /**
   * The records of a checkpoint, and after them the tombstones of what it makes needless.
   *
   * @param sea the result of all that has been read, and of nothing else
   */
  List<ProducerRecord<String, byte[]>> checkpoint(Sea sea, String topic) {
    List<String> held =
        sea.forecasts().held().stream()
            .map(one -> parcelOf.get(new Edition(one.source(), one.forecast().id())))
            // Another bridge, whose smaller heap holds fewer forecasts, may have deleted one.
            .filter(Objects::nonNull)
            .toList();
    RecordFrame names = new RecordFrame();
    held.forEach(names::add);
    RecordFrame label = new RecordFrame().add(position).add(names);
    List<ProducerRecord<String, byte[]>> records =
        new ArrayList<>(
            ChunkedValue.of(CHECKPOINT, label, sea.learning().toBytes()).records(topic).toList());
    assembler.keysBut(held).forEach(key -> records.add(new ProducerRecord<>(topic, 0, key, null)));
    return records;
  }
}
