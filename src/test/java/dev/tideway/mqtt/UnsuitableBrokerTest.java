package dev.tideway.mqtt;

import static dev.tideway.testing.Inbox.PATIENCE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.message.Notices;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.paho.BrokerLimits;
import dev.tideway.testing.Mosquitto;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.HexFormat;
import java.util.concurrent.CompletableFuture;
import org.eclipse.paho.mqttv5.common.packet.MqttProperties;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class UnsuitableBrokerTest {
  private static final Session SESSION =
      new Session(
          "service",
          Duration.ofDays(7),
          Topics.DEFAULT.inputFilters(),
          Notices.offline(Topics.DEFAULT));

  @TempDir Path folder;

  private static MqttClient connect(URI broker) throws IOException {
    return MqttClient.connect(BrokerAccess.anonymous(broker), SESSION, new ManualAckReceiver());
  }

  @ParameterizedTest
  @CsvSource({"max_qos 0, lacks QoS 1", "retain_available false, lacks retained messages"})
  void mosquittoIsNamedForWhatItLacks(String setting, String words) {
    try (Mosquitto broker = new Mosquitto(folder, setting)) {
      assertThatThrownBy(() -> connect(broker.uri())).hasMessageContaining(words);
    }
  }

  /** No setting makes Mosquitto answer so. The packets are from sections 3.2 of both standards. */
  @ParameterizedTest
  @CsvSource({
    "20020001, does not speak MQTT 5",
    "2003008400, does not speak MQTT 5",
    "'', lacks MQTT 5",
    "20050000022800, lacks wildcard subscriptions",
    "200700000424002500, lacks QoS 1 and retained messages"
  })
  void soIsABrokerThatAnswersThus(String connack, String words) throws IOException {
    try (ServerSocket server = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      URI uri = URI.create("tcp://127.0.0.1:" + server.getLocalPort());
      CompletableFuture<?> attempt =
          CompletableFuture.runAsync(
              () -> assertThatThrownBy(() -> connect(uri)).hasMessageContaining(words));
      try (Socket client = server.accept()) {
        client.getInputStream().readNBytes(client.getInputStream().readNBytes(2)[1]);
        client.getOutputStream().write(HexFormat.of().parseHex(connack));
        if (connack.isEmpty()) {
          client.shutdownOutput();
        }
        assertThat(attempt).succeedsWithin(PATIENCE);
      }
    }
  }

  @Test
  void aShortenedSessionAndSmallPacketsAreWarnedOf() {
    var connack = new MqttProperties();
    assertThat(BrokerLimits.of(connack).shortfalls(SESSION, 64 << 20)).isEmpty();

    connack.setSessionExpiryInterval(3600L);
    connack.setMaximumPacketSize(2_000_000L);

    assertThat(BrokerLimits.of(connack).shortfalls(SESSION, 64 << 20))
        .satisfiesExactly(
            session -> assertThat(session).contains("3600 s, not the 604800 s"),
            packets -> assertThat(packets).contains("2000000 bytes"));
  }
}
