package dev.tideway.cli;

import static dev.tideway.testing.Inbox.PATIENCE;
import static dev.tideway.testing.Inbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.Notices;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.Mosquitto;
import dev.tideway.testing.ServeProcess;
import dev.tideway.testing.ServeProcess.Footprint;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

/**
 * Kills the service and a persistent Mosquitto with SIGKILL in the midst of traffic. No input that
 * was acknowledged is sent again, and each must show in its vehicle's guidance. {@code -Dsoak=full}
 * runs the long form, and {@code -Dsoak.seed} picks other moments.
 */
class SoakTest {
  private record Size(int vehicles, int serviceKills, int brokerKills, int steadyRounds) {}

  private static final boolean FULL = "full".equals(System.getProperty("soak"));
  private static final Size SIZE = FULL ? new Size(100, 20, 10, 60) : new Size(10, 2, 1, 8);
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final Message MARK = new Message("soak/mark", new byte[0], false);

  /** The store is written anew when it is 4 MiB past twice its snapshot. */
  private static final long DISK_BYTES = 5 << 20;

  private final Random random = new Random(Long.getLong("soak.seed", 1));
  private final ExpectedGuidance expected = new ExpectedGuidance(SIZE.vehicles(), random);
  private final AtomicInteger outputs = new AtomicInteger();
  private final Inbox statuses = new Inbox();

  @TempDir Path folder;
  private Mosquitto broker;
  private ServeProcess service;
  private MqttClient fleet;

  @Test
  void nothingAcknowledgedIsLostAndNothingGrows() throws IOException {
    broker =
        new Mosquitto(
            folder,
            "persistence true",
            "persistence_location " + folder + "/",
            "autosave_on_changes true",
            "autosave_interval 1");
    // Most of these JVMs live for seconds, too briefly to repay the optimising compiler.
    List<String> javaOptions = List.of("-XX:TieredStopAtLevel=1");
    service =
        new ServeProcess(
            folder, broker.uri(), javaOptions, List.of("--cell-m=1000", "--headings=8"));
    service.awaitHealth(200);
    connect();
    steady(1);

    List<Boolean> brokersTurn = new ArrayList<>(Collections.nCopies(SIZE.serviceKills(), false));
    brokersTurn.addAll(Collections.nCopies(SIZE.brokerKills(), true));
    Collections.shuffle(brokersTurn, random);
    for (boolean ofBroker : brokersTurn) {
      roundWithAKill(ofBroker);
    }

    // A process that has just started is trivially lean, so this one now runs on for a while.
    steady(SIZE.steadyRounds() / 2);
    Footprint before = service.footprint();
    roundWithAKill(true);
    steady(SIZE.steadyRounds() / 2);
    Footprint after = service.footprint();
    if (FULL) {
      System.out.printf("%d outputs; halfway %s; at the end %s%n", outputs.get(), before, after);
    }
    assertThat(after.heapBytes()).isLessThan(before.heapBytes() * 11 / 10 + (4 << 20));
    assertThat(after.threads()).isLessThanOrEqualTo(before.threads() + 2);
    assertThat(after.pooledThreads())
        .isLessThanOrEqualTo(6L * Runtime.getRuntime().availableProcessors());
    assertThat(after.diskBytes()).isLessThan(DISK_BYTES);

    assertThat(service.terminate()).isZero();
    eventually()
        .until(() -> statuses.all().get(statuses.all().size() - 1).equals(Notices.offline(TOPICS)));
    assertThat(service.log()).doesNotContain("ERROR", "\tat ");
  }

  /** The kill comes after a random share of the inputs is in, and of their answers is out. */
  private void roundWithAKill(boolean ofBroker) throws IOException {
    List<Message> inputs = expected.nextRound();
    int sent = 1 + random.nextInt(inputs.size());
    int moment = outputs.get() + random.nextInt(sent);
    if (ofBroker) {
      send(inputs.subList(0, sent));
      awaitOutputs(moment);
      broker.kill();
      fleet.close();
      service.awaitHealth(503);
      broker.start();
      connect();
      send(inputs.subList(sent, inputs.size()));
    } else {
      var sending = fleet.publishAll(Flux.fromIterable(inputs.subList(0, sent))).toFuture();
      awaitOutputs(moment);
      service.kill();
      sending.join();
      send(inputs.subList(sent, inputs.size()));
      expected.forgetGuidance();
      service.start();
    }
    service.awaitHealth(200);
    awaitAnswers();
  }

  private void steady(int rounds) {
    for (int k = 0; k < rounds; k++) {
      send(expected.nextRound());
      awaitAnswers();
    }
  }

  /** Mosquitto acknowledges first and saves just after. By its next answer, it has saved. */
  private void send(List<Message> inputs) {
    fleet.publishAll(Flux.fromIterable(inputs)).then(fleet.publish(MARK)).block(PATIENCE);
  }

  private void connect() throws IOException {
    List<String> filters = new ArrayList<>(TOPICS.outputFilters());
    filters.add(MARK.topic());
    AtomicBoolean pastRetained = new AtomicBoolean();
    fleet =
        MqttClient.connect(
            BrokerAccess.anonymous(broker.uri()),
            filters,
            message -> {
              if (message.equals(MARK)) {
                pastRetained.set(true);
              } else if (message.topic().equals(TOPICS.status())) {
                statuses.accept(message);
              } else {
                expected.hear(message, pastRetained.get());
                outputs.incrementAndGet();
              }
            });
    fleet.publish(MARK).block(PATIENCE);
  }

  private void awaitOutputs(int count) {
    eventually().pollInterval(Duration.ofMillis(1)).until(() -> outputs.get() >= count);
  }

  private void awaitAnswers() {
    eventually().untilAsserted(() -> assertThat(expected.unanswered()).isEmpty());
    assertThat(expected.faults()).isEmpty();
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {fleet, service, broker}) {
      if (part != null) {
        part.close();
      }
    }
  }
}
