package dev.tideway.cli.link;

import static dev.tideway.testing.Inbox.PATIENCE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.Run;
import dev.tideway.cli.Servers;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Position;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.mqtt.PasswordHash;
import dev.tideway.mqtt.Role;
import dev.tideway.mqtt.Users;
import dev.tideway.server.Server;
import dev.tideway.testing.Inbox;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.FutureTask;
import java.util.function.Predicate;

/** The service on its own broker, where links have only a gateway's rights. */
public final class ShoreStation implements AutoCloseable {
  private static final Topics TOPICS = Topics.DEFAULT;

  public final Inbox inbox = new Inbox();
  private final Path passwordFile;
  private final Server server;
  private final MqttClient client;

  /** A {@code tideway link} that runs until it is closed. */
  public record RunningLink(Thread thread, FutureTask<Run> run) implements AutoCloseable {
    @Override
    public void close() throws ExecutionException, InterruptedException {
      thread.interrupt();
      assertThat(run.get().code()).as(run.get().err()).isZero();
    }
  }

  public ShoreStation(Path folder) throws IOException {
    String password = PasswordHash.randomPassword();
    passwordFile = Files.writeString(folder.resolve("password"), password);
    Users users = Users.NONE;
    for (Role role : List.of(Role.GATEWAY, Role.OPERATOR)) {
      users = users.with(new Users.User(role.toString(), role, PasswordHash.ofRandom(password)));
    }
    server =
        Servers.standalone(
            Configuration.DEFAULT
                .with(Settings.BROKER_PORT, 0)
                .with(Settings.HTTP_PORT, 0)
                .with(
                    Settings.BROKER_USERS_FILE,
                    Files.writeString(folder.resolve("users"), users.text())),
            null);
    server.ready().block(PATIENCE);
    client = MqttClient.connect(server.access(), List.of(TOPICS.prefix() + "/#"), inbox);
  }

  public URI dashboard() {
    return server.url();
  }

  /** A mission at 0.3 m/s, in a forecast that has a current of 0.1 m/s to the north all round. */
  public void assign(String vehicle, String format, Position goal, Instant from) {
    String forecast =
        """
        {"lons": [%s, %s], "lats": [%s, %s], "times": ["%s"],
         "eastMps": [[[0, 0], [0, 0]]], "northMps": [[[0.1, 0.1], [0.1, 0.1]]]}"""
            .formatted(goal.lon() - 1, goal.lon() + 1, goal.lat() - 0.5, goal.lat() + 0.5, from);
    String mission =
        """
        {"goal": {"lat": %s, "lon": %s, "radiusM": 2000}, "speedMps": 0.3, "orders": "%s"}"""
            .formatted(goal.lat(), goal.lon(), format);
    publish(TOPICS.forecast(vehicle), forecast);
    publish(TOPICS.mission(vehicle), mission);
  }

  private void publish(String topic, String payload) {
    client.publish(new Message(topic, payload.getBytes(UTF_8), false)).block(PATIENCE);
  }

  public RunningLink link(Object... words) {
    FutureTask<Run> run = new FutureTask<>(() -> linkCommand(Role.GATEWAY, words));
    Thread thread = new Thread(run);
    thread.start();
    return new RunningLink(thread, run);
  }

  Run linkCommand(Role user, Object... words) {
    List<Object> all = new ArrayList<>(List.of("link"));
    all.addAll(List.of(words));
    all.addAll(List.of("--broker", server.brokerAddresses().get(0), "--username", user));
    all.addAll(List.of("--set", "mqtt.passwordFile=" + passwordFile));
    return Run.tideway(all.toArray());
  }

  List<Message> on(String topic) {
    return inbox.all().stream().filter(message -> message.topic().equals(topic)).toList();
  }

  GuidanceMessage awaitGuidance(String vehicle, Instant fixTime) {
    Predicate<Message> answers = m -> fixTime.equals(GuidanceJson.read(m.payload()).fixTime());
    return GuidanceJson.read(inbox.first(TOPICS.guidance(vehicle), answers).payload());
  }

  /** Waits until the latest that its link has said of a vehicle passes the test. */
  public LinkStatus.Vehicle awaitLinked(String id, Predicate<LinkStatus.Vehicle> test) {
    return Inbox.eventually()
        .until(
            () ->
                inbox.all().stream()
                    .filter(message -> message.topic().contains("/link/"))
                    .flatMap(message -> LinkStatus.read(message.payload()).vehicles().stream())
                    .filter(vehicle -> vehicle.id().equals(id))
                    .reduce((earlier, later) -> later)
                    .filter(test),
            Optional::isPresent)
        .orElseThrow();
  }

  @Override
  public void close() {
    client.close();
    server.close();
  }
}
