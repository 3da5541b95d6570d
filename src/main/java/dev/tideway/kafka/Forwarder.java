package dev.tideway.kafka;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.Sea;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.kafka.records.InputRecord;
import dev.tideway.kafka.records.RetainedMarks;
import dev.tideway.kafka.records.SeaChange;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.errors.InterruptException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Writes clients' messages to Kafka. One thread forwards; any may {@link #writeNow}. */
final class Forwarder implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(Forwarder.class);
  private static final Duration CLOSING = Duration.ofSeconds(3);

  private final KafkaSettings kafka;
  private final ReadSettings reading;
  private final FleetCodec codec;
  private final OutputRelay relay;
  private final Supplier<Sea> sea;
  private final Producer<String, byte[]> producer;

  /** A send may block, which the producer's own thread must not. */
  private final ExecutorService marking = Executors.newSingleThreadExecutor();

  private long seaPosition;

  Forwarder(
      KafkaSettings kafka,
      Topics topics,
      ReadSettings reading,
      OutputRelay relay,
      SeaCheckpointer checkpointer) {
    this.kafka = kafka;
    this.reading = reading;
    this.codec = new FleetCodec(topics, new ForecastReader(reading));
    this.relay = relay;
    this.sea = checkpointer::sea;
    this.seaPosition = checkpointer.position();
    this.producer = ClientProperties.producer(kafka);
  }

  /** The result completes once the message is in Kafka, or has been refused. */
  CompletableFuture<?> forward(Message message) {
    CompletableFuture<?> written = send(message);
    // In this order: a mark that outlasted its input would keep that input out.
    return message.retained()
        ? written.thenComposeAsync(
            offset -> write(RetainedMarks.record(kafka.outputs(), message)), marking)
        : written;
  }

  private CompletableFuture<?> send(Message message) {
    String topic = message.topic();
    Topics.Address address = codec.topics().parse(topic).orElse(null);
    boolean forVehicle =
        address != null
            && (address.kind() == Topics.Kind.MISSION || address.kind() == Topics.Kind.TELEMETRY);
    if (address != null && forVehicle && message.payload().length <= MissionJson.MAX_BYTES) {
      String kind = topic.substring(topic.lastIndexOf('/') + 1);
      return write(
          new InputRecord(address.id(), kind, message.payload(), seaPosition)
              .toRecord(kafka.inputs()));
    }
    // A forecast is read here, so that a bad one is refused once and not by every worker.
    Event event = codec.readOrRefuse(message).orElse(null);
    if (event instanceof Event.NewForecast forecast) {
      broadcast(forecast, message);
    } else if (event instanceof Event.Unreadable unreadable) {
      relay.refuse(topic, unreadable.reason());
    } else if (event != null) {
      relay.refuse(topic, "it is over the limit of " + MissionJson.MAX_BYTES + " bytes");
    }
    return CompletableFuture.completedFuture(null);
  }

  private void broadcast(Event.NewForecast news, Message message) {
    List<Instant> fixDays = relay.fixDays();
    try {
      sea.get().with(news.source(), news.forecast(), fixDays);
    } catch (RuntimeException | OutOfMemoryError e) {
      relay.refuse(
          message.topic(), "the forecast could not be merged with the others: " + e.getMessage());
      return;
    }
    LOG.info("Forecast from {}: {}", news.source(), news.forecast());
    news.forecast().assumptions().forEach(doubt -> LOG.warn("{}: {}", news.source(), doubt));
    SeaChange.Issued.wrap(news.source(), message.payload(), reading, fixDays)
        .records(kafka.sea())
        .forEachOrdered(record -> seaPosition = writeNow(record) + 1);
  }

  /** Returns the record's offset, once all replicas in sync have it. */
  long writeNow(ProducerRecord<String, byte[]> record) {
    try {
      return write(record).get();
    } catch (InterruptedException e) {
      throw new InterruptException(e);
    } catch (ExecutionException e) {
      throw new IllegalStateException(e);
    }
  }

  @SuppressWarnings("FutureReturnValueIgnored") // The callback gets the same result.
  private CompletableFuture<Long> write(ProducerRecord<String, byte[]> record) {
    CompletableFuture<Long> offset = new CompletableFuture<>();
    producer.send(
        record,
        (written, failure) -> {
          if (failure == null) {
            offset.complete(written.offset());
          } else {
            offset.completeExceptionally(failure);
          }
        });
    return offset;
  }

  @Override
  public void close() {
    Thread.interrupted();
    marking.shutdownNow();
    producer.close(CLOSING);
  }
}
