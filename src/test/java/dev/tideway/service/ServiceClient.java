package dev.tideway.service;

import static dev.tideway.fleet.Strait.at;
import static dev.tideway.fleet.Strait.minute;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.awaitility.Awaitility.await;

import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.Strait;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Notices;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.model.Status;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/** Talks to a service in the {@link Strait} as a transport would, and keeps what it publishes. */
public final class ServiceClient implements AutoCloseable {
  public static final Topics TOPICS = Topics.DEFAULT;

  final Service service;
  final List<Message> acknowledged = new CopyOnWriteArrayList<>();
  public final List<Message> published = new CopyOnWriteArrayList<>();
  private final Map<String, Message> newest = new ConcurrentHashMap<>();

  ServiceClient(Service service) {
    this.service = service;
    service
        .outputs()
        .subscribe(
            message -> {
              published.add(message);
              newest.put(message.topic(), message);
            });
  }

  public static ServiceClient of(Path data, Path record) throws IOException {
    return new ServiceClient(Service.open(settings(Strait.SETTINGS, data, record), update -> {}));
  }

  static ServiceSettings settings(FleetSettings fleet, Path data, Path record) {
    return new ServiceSettings(fleet, TOPICS, ReadSettings.DEFAULTS, data, record, 500);
  }

  public static Message forecast(double eastMps) {
    String plane = "[[%1$s,%1$s,%1$s],[%1$s,%1$s,%1$s],[%1$s,%1$s,%1$s]]";
    String json =
        """
        {"lons": [-0.3, 0, 0.3], "lats": [-0.3, 0, 0.3], "times": ["%1$s", "%2$s"],
         "eastMps": [%3$s, %3$s], "northMps": [%4$s, %4$s]}"""
            .formatted(minute(0), minute(2880), plane.formatted(eastMps), plane.formatted(0));
    return new Message(TOPICS.forecast("model"), json.getBytes(UTF_8), false);
  }

  public static Message mission(String vehicle, Position... goals) {
    return new Message(TOPICS.mission(vehicle), MissionJson.write(Strait.missionTo(goals)), false);
  }

  /** A fix on the equator, from a vehicle that measures 0.2 m/s to the west. */
  public static Message fix(String vehicle, long minutes, double eastKm) {
    Fix fix = new Fix(minute(minutes), at(eastKm, 0), new Velocity(-0.2, 0), null);
    return new Message(TOPICS.telemetry(vehicle), FixPayload.write(fix), false);
  }

  public void send(Message... messages) {
    for (Message message : messages) {
      service.accept(message, () -> acknowledged.add(message));
    }
  }

  /** Waits for guidance, other than {@code waiting}, that answers the fix of this minute. */
  public GuidanceMessage answer(String vehicle, long minutes) {
    return guidance(
        vehicle, g -> minute(minutes).equals(g.fixTime()) && g.status() != Status.WAITING);
  }

  private GuidanceMessage guidance(String vehicle, Predicate<GuidanceMessage> wanted) {
    String topic = TOPICS.guidance(vehicle);
    until(() -> newest.containsKey(topic) && wanted.test(read(topic)));
    return read(topic);
  }

  private GuidanceMessage read(String topic) {
    return GuidanceJson.read(newest.get(topic).payload());
  }

  List<String> errors() {
    return published.stream()
        .filter(message -> message.topic().equals(TOPICS.errors()))
        .map(message -> Notices.readError(message.payload()).message())
        .toList();
  }

  public static void until(Callable<Boolean> condition) {
    await().pollInterval(Duration.ofMillis(2)).atMost(Duration.ofMinutes(1)).until(condition);
  }

  @Override
  public void close() throws IOException {
    service.close();
  }
}
