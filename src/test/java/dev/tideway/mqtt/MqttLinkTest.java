package dev.tideway.mqtt;

import static dev.tideway.mqtt.ManualAckReceiver.message;
import static dev.tideway.testing.Inbox.PATIENCE;
import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.message.Message;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.Mosquitto;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

class MqttLinkTest {
  private static final Message ONLINE = new Message("status", "online".getBytes(UTF_8), true);
  private static final Message OFFLINE = new Message("status", "offline".getBytes(UTF_8), true);
  private static final Session SESSION =
      new Session("link", Duration.ofHours(1), List.of("in"), OFFLINE);

  @TempDir Path folder;

  @Test
  void itWaitsForTheBrokerAndRestoresItsStateAfterAnOutage() throws IOException {
    ManualAckReceiver clerk = new ManualAckReceiver();
    try (Mosquitto broker = new Mosquitto(folder, "max_packet_size 1000")) {
      BrokerAccess access = BrokerAccess.anonymous(broker.uri());
      broker.kill();
      Flux<Message> outputs =
          Flux.just(message("refused", "x".repeat(2000)), ONLINE).concatWith(Flux.never());
      MqttLink link = MqttLink.start(access, SESSION, clerk, outputs);
      eventually().until(() -> link.fault().orElse("").contains("nothing answers"));
      broker.start();
      link.connected().block(PATIENCE);
      assertThat(link.fault()).isEmpty();

      broker.kill();
      eventually().until(() -> link.fault().isPresent());
      broker.start();
      Inbox inbox = new Inbox();
      try (MqttClient watcher = MqttClient.connect(access, List.of("status"), inbox)) {
        assertThat(inbox.first("status")).isEqualTo(ONLINE);
        watcher.publish(message("in", "heard")).block(PATIENCE);
        assertThat(clerk.next().text()).isEqualTo("heard");

        link.close();
        inbox.first("status", OFFLINE::equals);
      }
    }
  }

  @Test
  void aServerThatHangsUpAtOnceLeavesNoThreadBehind() throws IOException {
    try (ServerSocket rude = new ServerSocket(0, 5, InetAddress.getLoopbackAddress())) {
      BrokerAccess access =
          BrokerAccess.anonymous(URI.create("tcp://127.0.0.1:" + rude.getLocalPort()));
      Session session = new Session("hungup", Duration.ZERO, List.of(), null);
      CompletableFuture<?> attempt =
          CompletableFuture.runAsync(
              () ->
                  assertThatThrownBy(
                          () -> MqttClient.connect(access, session, new ManualAckReceiver()))
                      .hasMessageContaining("cannot connect"));
      rude.accept().close();
      assertThat(attempt).succeedsWithin(PATIENCE);
    }
    eventually()
        .until(
            () ->
                Thread.getAllStackTraces().keySet().stream()
                    .noneMatch(thread -> thread.getName().contains("hungup")));
  }
}
