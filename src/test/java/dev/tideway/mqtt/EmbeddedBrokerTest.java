package dev.tideway.mqtt;

import static dev.tideway.mqtt.ManualAckReceiver.message;
import static dev.tideway.testing.Inbox.PATIENCE;
import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.Users.User;
import dev.tideway.mqtt.hivemq.BrokerAuthorizer;
import dev.tideway.testing.CertificateAuthority;
import dev.tideway.testing.Inbox;
import java.io.IOException;
import java.net.Socket;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import reactor.core.publisher.Flux;
import reactor.core.publisher.Mono;

/** One broker, with TLS, a WebSocket and a user in each role. */
class EmbeddedBrokerTest {
  private static final Topics TOPICS = Topics.DEFAULT;
  private static final String PASSWORD = PasswordHash.randomPassword();

  private static EmbeddedBroker broker;
  private static SSLContext trust;
  private static Path usersFile;

  @BeforeAll
  static void start(@TempDir Path folder) throws Exception {
    Users users = Users.NONE.with(user("g1", Role.VEHICLE)).with(user("g2", Role.VEHICLE));
    for (Role role : List.of(Role.GATEWAY, Role.FORECASTER, Role.OPERATOR, Role.VIEWER)) {
      users = users.with(user(role.toString(), role));
    }
    usersFile = Files.writeString(folder.resolve("users.txt"), users.text());
    CertificateAuthority pki = new CertificateAuthority(folder);
    trust = Certificates.client(pki.caFile, null);
    var identity = pki.issue("broker", "127.0.0.1");
    broker =
        EmbeddedBroker.start(
            new BrokerSettings("127.0.0.1", 0, 0, identity, usersFile, TOPICS.prefix(), 1 << 20),
            folder.resolve("broker"));
    broker.open();
  }

  @AfterAll
  static void stop() {
    broker.close();
  }

  @ParameterizedTest
  @CsvSource({
    "g1, vehicle/g1/telemetry, vehicle/g2/telemetry",
    "g1, vehicle/g1/telemetry, vehicle/g1/mission",
    "gateway, vehicle/g2/telemetry, vehicle/g2/guidance",
    "forecaster, forecast/model, vehicle/g1/mission",
    "operator, vehicle/g1/mission, forecast/model",
  })
  void aRolePublishesOnItsOwnTopicsOnly(String name, String own, String foreign)
      throws IOException {
    try (MqttClient client = MqttClient.connect(as(name))) {
      client.publish(message(topic(own), "{}")).block(PATIENCE);
      assertThatThrownBy(() -> client.publish(message(topic(foreign), "{}")).block(PATIENCE))
          .hasMessageContaining("not authorised");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "g1, vehicle/g1/orders, vehicle/g2/orders",
    "g1, vehicle/g1/#, vehicle/+/guidance",
    "forecaster, errors, #",
  })
  void aRoleSubscribesToItsOwnTopicsOnly(String name, String own, String foreign) {
    List<String> filters = List.of(topic(own), topic(foreign));
    assertThatThrownBy(() -> MqttClient.connect(as(name), filters, message -> {}))
        .hasMessageEndingWith("subscribing to " + topic(foreign) + ": not authorised");
  }

  @Test
  void aLinkGetsItsOtherTopicsPastABrokerThatHangsUpAfterARefusal() throws IOException {
    String allowed = topic("vehicle/relayed/telemetry");
    // Each connection gives the refused message first, and the other only if it has lasted.
    Flux<Message> outputs =
        Flux.just(message(topic("vehicle/relayed/guidance"), "{}"))
            .concatWith(Mono.just(message(allowed, "{}")).delayElement(Duration.ofSeconds(1)));
    Inbox inbox = new Inbox();
    try (MqttClient unused = MqttClient.connect(broker.access(), List.of(allowed), inbox);
        MqttLink link =
            MqttLink.start(
                as("gateway"),
                Session.passing(List.of()),
                new ManualAckReceiver(),
                outputs.concatWith(Flux.never()))) {
      inbox.first(allowed);
      assertThat(link.fault()).isPresent();
      assertThat(link.refusals()).isPositive();
    }
  }

  @Test
  void nobodyGetsInWithoutTheRightPassword() {
    for (BrokerAccess access :
        List.of(
            anonymous(broker.addresses().get(0)),
            as("g1").as("g1", "guess"),
            as(BrokerAuthorizer.OWNER),
            anonymous(broker.access().uri()))) {
      assertThatThrownBy(() -> MqttClient.connect(access))
          .hasMessageContaining("wrong user name or password");
    }
  }

  @Test
  void usingAnothersClientIdDoesNotTakeItsSession() throws IOException {
    ManualAckReceiver clerk = new ManualAckReceiver();
    Session session = new Session("same", Duration.ofHours(1), List.of(TOPICS.orders("g1")), null);
    Session sameId = new Session("same", Duration.ofHours(1), List.of(), null);
    try (MqttClient g1 = MqttClient.connect(as("g1"), session, clerk);
        MqttClient g2 = MqttClient.connect(as("g2"), sameId, new ManualAckReceiver());
        MqttClient service = MqttClient.connect(broker.access())) {
      service.publish(message(TOPICS.orders("g1"), "for g1")).block(PATIENCE);
      assertThat(clerk.next().text()).isEqualTo("for g1");
      assertThat(List.of(g1, g2)).noneMatch(client -> client.closed().toFuture().isDone());
    }
  }

  @Test
  void aUserWhoIsAddedWhileItRunsGetsInByWebSocket() throws IOException {
    Files.writeString(usersFile, Users.read(usersFile).with(user("new", Role.OPERATOR)).text());
    URI websocket = broker.addresses().get(1);
    assertThat(websocket).hasScheme("wss");
    MqttClientTest.assertCarriesALargePayload(anonymous(websocket).as("new", PASSWORD));
  }

  @Test
  void aPublisherIsAcknowledgedOnlyAfterTheServiceHasAcknowledged() throws IOException {
    ManualAckReceiver clerk = new ManualAckReceiver();
    List<String> filters = List.of(TOPICS.telemetry("held"));
    Inbox inbox = new Inbox();
    try (MqttClient service =
            MqttClient.connect(
                broker.access(), Session.passing(filters), broker.entrust(filters, clerk));
        MqttClient sender =
            MqttClient.connect(as("gateway"), List.of(TOPICS.guidance("held")), inbox)) {
      CompletableFuture<Void> sent = sender.publish(message(filters.get(0), "fix")).toFuture();
      ManualAckReceiver.Item taken = clerk.next();
      // An acknowledgement that was not held would reach the sender before these do.
      for (String text : List.of("one", "two", "three")) {
        service.publish(message(TOPICS.guidance("held"), text)).block(PATIENCE);
        eventually().until(() -> inbox.texts().contains(text));
      }
      assertThat(sent).isNotDone();
      taken.acknowledgement().run();
      assertThat(sent).succeedsWithin(Duration.ofSeconds(30));
    }
  }

  @Test
  void aPacketFarOverTheLimitIsReportedThoughItIsNeverRead() throws IOException {
    ManualAckReceiver clerk = new ManualAckReceiver();
    broker.entrust(List.of(), clerk);
    try (Socket socket = trust.getSocketFactory().createSocket("127.0.0.1", port())) {
      // MQTT 3.1.1 by hand, since our own client would not send it: CONNECT, then PUBLISH's start.
      String connect = field("MQTT") + "\4\302\0\0" + field("big") + field("g1") + field(PASSWORD);
      socket
          .getOutputStream()
          .write(("\20" + (char) connect.length() + connect).getBytes(ISO_8859_1));
      assertThat(socket.getInputStream().readNBytes(4)).containsExactly(0x20, 2, 0, 0);
      socket.getOutputStream().write("\62\377\377\377\177\0\1t".getBytes(ISO_8859_1));
      assertThat(clerk.next().text()).contains("vehicle/g1/big", "limit of 1048576 bytes");
    }
  }

  private static String field(String text) {
    return "\0" + (char) text.length() + text;
  }

  private static int port() {
    return broker.addresses().get(0).getPort();
  }

  private static User user(String name, Role role) {
    return new User(name, role, PasswordHash.ofRandom(PASSWORD));
  }

  private static BrokerAccess as(String name) {
    return anonymous(broker.addresses().get(0)).as(name, PASSWORD);
  }

  private static BrokerAccess anonymous(URI uri) {
    return BrokerAccess.anonymous(uri).withTls(trust);
  }

  private static String topic(String rest) {
    return TOPICS.prefix() + "/" + rest;
  }
}
