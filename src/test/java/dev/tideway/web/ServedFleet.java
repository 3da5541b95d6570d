package dev.tideway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.fleet.Event;
import dev.tideway.fleet.FleetSettings;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Update;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastJson;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import reactor.core.publisher.Mono;

/** A real fleet behind a real web server, with no broker between them. */
final class ServedFleet implements AutoCloseable {
  static final Instant START = Instant.parse("2021-06-01T00:00:00Z");
  static final double CURRENT_MPS = 0.2;
  static final double ISLAND_RADIUS_DEG = 0.04;

  /** What operators have sent. */
  final List<Message> actions = new CopyOnWriteArrayList<>();

  private final List<Update> updates = new CopyOnWriteArrayList<>();
  private final FleetCodec codec = new FleetCodec(Topics.DEFAULT, new ForecastReader());
  private final Lockstep fleet = new Lockstep(FleetSettings.DEFAULT);
  private final UnaryOperator<WebServer.Builder> extras;
  private WebServer web;

  ServedFleet() {
    this(WebSettings.loopback(0), builder -> builder);
  }

  ServedFleet(WebSettings settings, UnaryOperator<WebServer.Builder> extras) {
    this.extras = extras;
    serve(settings);
  }

  /** Starts a web server, and shows it all that has happened. */
  synchronized void serve(WebSettings settings) {
    WebServer.Builder builder =
        WebServer.at(settings).actions(Topics.DEFAULT, m -> Mono.fromRunnable(() -> act(m)));
    web = extras.apply(builder).start();
    updates.forEach(web::show);
  }

  synchronized WebServer web() {
    return web;
  }

  Http http() {
    return new Http(web().port());
  }

  Update.Guidance lastGuidance() {
    return updates.stream()
        .filter(Update.Guidance.class::isInstance)
        .map(Update.Guidance.class::cast)
        .reduce((older, newer) -> newer)
        .orElseThrow();
  }

  private void act(Message message) {
    actions.add(message);
    send(message.topic(), message.payload());
  }

  synchronized void send(String topic, byte[] payload) {
    Event event;
    try {
      event = codec.read(new Message(topic, payload, false)).orElseThrow();
    } catch (BadInputException e) {
      event = new Event.Unreadable(topic, e.getMessage());
    }
    for (Update update : fleet.accept(event)) {
      updates.add(update);
      web.show(update);
    }
  }

  /**
   * Half a degree square on the equator: an eastward current, and an island north of the middle.
   */
  static byte[] sea(double middleLon, int hours) {
    Grid grid = new Grid(middleLon - 0.25, -0.25, 0.01, 0.01, 51, 51);
    Position island = new Position(0.15, middleLon);
    AnalyticField field =
        new AnalyticField(
            grid.bounds(),
            1000,
            (lat, lon, time) -> new Velocity(CURRENT_MPS, 0),
            (lat, lon) -> island.distanceM(new Position(lat, lon)) < ISLAND_RADIUS_DEG * 111_195);
    List<Instant> times =
        IntStream.of(0, hours).mapToObj(hour -> START.plus(Duration.ofHours(hour))).toList();
    return ForecastJson.write(field, grid, times, Medium.WATER);
  }

  /** It takes the forecast at its word, so that its ETAs have closed forms. */
  static String missionTo(double lat, double lon) {
    return "{\"goal\": {\"lat\": %s, \"lon\": %s, \"radiusM\": 500}, \"speedMps\": 0.8, \"forecastError\": false}"
        .formatted(lat, lon);
  }

  ServedFleet forecast(double middleLon, int hours) {
    send(Topics.DEFAULT.forecast("model"), sea(middleLon, hours));
    return this;
  }

  ServedFleet mission(String vehicle, String json) {
    send(Topics.DEFAULT.mission(vehicle), json.getBytes(UTF_8));
    return this;
  }

  ServedFleet fix(String vehicle, int minute, double lat, double lon) {
    return fix(vehicle, minute, lat, lon, "");
  }

  ServedFleet fix(String vehicle, int minute, double lat, double lon, String moreFields) {
    String json =
        "{\"time\": \"%s\", \"lat\": %s, \"lon\": %s%s}"
            .formatted(START.plus(Duration.ofMinutes(minute)), lat, lon, moreFields);
    send(Topics.DEFAULT.telemetry(vehicle), json.getBytes(UTF_8));
    return this;
  }

  /** One vehicle, g1, that runs 22 km down the current at 1 m/s over the ground. */
  ServedFleet underWay(double middleLon) {
    return forecast(middleLon, 48)
        .mission("g1", missionTo(0, middleLon + 0.1))
        .fix("g1", 0, 0, middleLon - 0.1);
  }

  @Override
  public void close() {
    web().close();
  }
}
