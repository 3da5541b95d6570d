package dev.tideway.mqtt;

import static dev.tideway.mqtt.ManualAckReceiver.message;
import static dev.tideway.testing.Inbox.PATIENCE;
import static dev.tideway.testing.Inbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.message.Message;
import dev.tideway.testing.CertificateAuthority;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.Mosquitto;
import dev.tideway.testing.Ports;
import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

class MqttClientTest {
  @TempDir Path folder;

  @Test
  void aBurstFarPastTheBrokersReceiveMaximumArrivesWholeAndInOrder() throws IOException {
    Inbox inbox = new Inbox();
    List<String> sent = IntStream.range(0, 2000).mapToObj(Integer::toString).toList();
    try (Mosquitto broker = new Mosquitto(folder, "max_inflight_messages 3");
        MqttClient client = MqttClient.connect(anonymous(broker), List.of("#"), inbox)) {
      Flux.fromIterable(sent)
          .flatMap(text -> client.publish(message("t/" + text.hashCode() % 30, text)))
          .blockLast(PATIENCE);
      eventually().until(() -> inbox.all().size() >= sent.size());
    }
    assertThat(inbox.texts()).isEqualTo(sent);
  }

  @Test
  void aPersistentSessionGetsAgainWhatItDidNotAcknowledgeAndWhatItMissed() throws IOException {
    Session session = new Session("service", Duration.ofHours(1), List.of("in"), null);
    try (Mosquitto broker = new Mosquitto(folder);
        MqttClient sender = MqttClient.connect(anonymous(broker))) {
      ManualAckReceiver before = new ManualAckReceiver();
      try (MqttClient first = MqttClient.connect(anonymous(broker), session, before)) {
        sender.publishAll(Flux.just(message("in", "a"), message("in", "b"))).block(PATIENCE);
        before.next().acknowledgement().run();
        assertThat(before.next().text()).isEqualTo("b");
        first.publish(message("out", "behind the acknowledgement")).block(PATIENCE);
      }
      sender.publish(message("in", "c")).block(PATIENCE);

      ManualAckReceiver after = new ManualAckReceiver();
      MqttClient second = MqttClient.connect(anonymous(broker), session, after);
      try (second) {
        assertThat(List.of(after.next().text(), after.next().text())).containsExactly("b", "c");
      }
    }
  }

  @Test
  void aPayloadOverTheLimitIsRefusedAndTheNextOneArrives() throws IOException {
    ManualAckReceiver clerk = new ManualAckReceiver();
    try (Mosquitto broker = new Mosquitto(folder);
        MqttClient client =
            MqttClient.connect(
                anonymous(broker).withMaxPayloadBytes(100_000),
                Session.passing(List.of("#")),
                clerk)) {
      client
          .publishAll(Flux.just(100_001, 100_000, 0).map(n -> message("big", "x".repeat(n))))
          .block(PATIENCE);
      assertThat(clerk.next().text()).contains("refused", "100001 bytes", "limit is 100000");
      assertThat(clerk.next().text()).isEqualTo("x".repeat(100_000));
      assertThat(clerk.next().text()).isEmpty();
    }
  }

  @Test
  void aTopicThatPahoCannotDecodeDoesNotEndTheConnection() throws Exception {
    Inbox inbox = new Inbox();
    String publisher = Prerequisites.program("mosquitto_pub").toString();
    try (Mosquitto broker = new Mosquitto(folder);
        MqttClient client = MqttClient.connect(anonymous(broker), List.of("#"), inbox)) {
      // U+FFFD, spelt for the shell so that it does not depend on this JVM's locale.
      String command = "%s -h 127.0.0.1 -p %s -q 1 -m odd -t \"$(printf 'v/\\357\\277\\275')\"";
      new ProcessBuilder("sh", "-c", command.formatted(publisher, broker.port())).start().waitFor();
      client.publish(message("plain", "next")).block(PATIENCE);
      inbox.first("plain");
    }
    assertThat(inbox.all().get(0)).isEqualTo(message("v/\uFFFD", "odd"));
  }

  @Test
  void aMessageOverTheBrokersLimitFailsAloneAndSaysWhy() throws IOException {
    try (Mosquitto broker = new Mosquitto(folder, "max_packet_size 1000");
        MqttClient client = MqttClient.connect(anonymous(broker))) {
      assertThatThrownBy(() -> client.publish(message("t", "x".repeat(1000))).block(PATIENCE))
          .hasMessageContaining("no more than 1000 bytes");
      client.publish(message("t", "x".repeat(900))).block(PATIENCE);
      assertThat(client.wentUnheard()).isTrue();
    }
  }

  @Test
  void tlsChecksTheBrokersNameAndAuthorityAndShowsAClientCertificate() throws Exception {
    CertificateAuthority pki = new CertificateAuthority(folder);
    var server = pki.issue("server", "127.0.0.1");
    var impostor = pki.issue("impostor", "127.0.0.9");
    var us = pki.issue("client", "127.0.0.1");
    int tls = Ports.free();
    int misnamed = Ports.free();
    try (Mosquitto broker =
        new Mosquitto(
            folder,
            listener(tls, pki, server),
            "require_certificate true",
            listener(misnamed, pki, impostor))) {
      BrokerAccess access = BrokerAccess.anonymous(URI.create("ssl://127.0.0.1:" + tls));
      assertCarriesALargePayload(access.withTls(Certificates.client(pki.caFile, us)));

      assertThatThrownBy(() -> MqttClient.connect(access)).hasMessageContaining("mqtt.caFile");
      BrokerAccess noCertificate = access.withTls(Certificates.client(pki.caFile, null));
      assertThatThrownBy(() -> MqttClient.connect(noCertificate))
          .hasMessageContaining("cannot connect");
      BrokerAccess wrongName =
          BrokerAccess.anonymous(URI.create("ssl://127.0.0.1:" + misnamed))
              .withTls(Certificates.client(pki.caFile, us));
      assertThatThrownBy(() -> MqttClient.connect(wrongName))
          .hasMessageContaining("No subject alternative names matching");
      assertCarriesALargePayload(anonymous(broker));
    }
  }

  @Test
  void aKeyOfAnotherCertificateIsRefused() throws Exception {
    CertificateAuthority pki = new CertificateAuthority(folder);
    var mixed =
        new Certificates.Identity(
            pki.issue("a", "127.0.0.1").certFile(), pki.issue("b", "127.0.0.1").keyFile());
    assertThatThrownBy(() -> Certificates.client(pki.caFile, mixed))
        .hasMessageContaining("is not the key of");
    assertThatThrownBy(() -> Certificates.client(mixed.keyFile(), null))
        .hasMessageContaining("holds no PEM certificate");
  }

  static void assertCarriesALargePayload(BrokerAccess access) throws IOException {
    byte[] payload = new byte[700_001];
    new Random(1).nextBytes(payload);
    String topic = "tideway/v1/vehicle/large/mission";
    Inbox inbox = new Inbox();
    try (MqttClient client = MqttClient.connect(access, List.of(topic), inbox)) {
      client.publish(new Message(topic, payload, false)).block(PATIENCE);
      assertThat(inbox.first(topic).payload()).isEqualTo(payload);
    }
  }

  private static String listener(
      int port, CertificateAuthority pki, Certificates.Identity identity) {
    return "listener %s 127.0.0.1\ncafile %s\ncertfile %s\nkeyfile %s"
        .formatted(port, pki.caFile, identity.certFile(), identity.keyFile());
  }

  private static BrokerAccess anonymous(Mosquitto broker) {
    return BrokerAccess.anonymous(broker.uri());
  }
}
