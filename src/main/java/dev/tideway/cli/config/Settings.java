package dev.tideway.cli.config;

import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.plan.SolverKind;
import java.net.URI;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Function;
import org.slf4j.event.Level;

/** Every setting, with its default and its range. config/tideway.yaml says what each is for. */
public final class Settings {
  private static final List<Setting<?>> ALL = new ArrayList<>();
  private static final String NONE = "";
  private static final String LOOPBACK = "127.0.0.1";

  public static final Setting<Level> LOG_LEVEL = choice("log.level", "info", Level.class);

  public static final Setting<SolverKind> SOLVER =
      choice("planner.solver", "corridor", SolverKind.class);
  public static final Setting<Interpolation> INTERPOLATION =
      choice("planner.interpolation", "gp", Interpolation.class);
  public static final Setting<Integer> THREADS = whole("planner.threads", "0", 0, 1024);
  public static final Setting<Double> CELL_M = number("planner.cellM", "0", 0, 1e6);
  public static final Setting<Double> MARGIN_M = number("planner.marginM", "0", 0, 2e7);
  public static final Setting<Double> HORIZON_S = number("planner.horizonS", "0", 0, 1e8);
  public static final Setting<Integer> HEADINGS = whole("planner.headings", "0", 0, 128);
  public static final Setting<Integer> LAYERS = whole("planner.layers", "0", 0, 10_000);
  public static final Setting<Boolean> LEARNING = yesOrNo("planner.learning", "true");
  public static final Setting<Boolean> WEIGH_SOURCES = yesOrNo("planner.weighSources", "false");

  public static final Setting<List<String>> FORECAST_VARIABLES =
      declare("forecast.variables", NONE, GivenValue::list);
  public static final Setting<String> FORECAST_UNITS = text("forecast.units", NONE);
  public static final Setting<ReadSettings.Axes> FORECAST_AXES =
      choice("forecast.axes", NONE, ReadSettings.Axes.class);
  public static final Setting<Medium> FORECAST_MEDIUM =
      choice("forecast.medium", NONE, Medium.class);
  public static final Setting<ReadSettings.Missing> FORECAST_MISSING =
      choice("forecast.missing", NONE, ReadSettings.Missing.class);

  static final Setting<Integer> FETCH_MAX_MEGABYTES =
      whole("fetch.maxMegabytes", "2000", 1, 10_000_000);
  static final Setting<Integer> FETCH_TIMEOUT_S = whole("fetch.timeoutS", "120", 1, 3600);
  static final Setting<Integer> FETCH_ATTEMPTS = whole("fetch.attempts", "5", 1, 20);
  static final Setting<String> FETCH_PROXY = text("fetch.proxy", NONE);

  public static final Setting<Boolean> SHORELINE = yesOrNo("chart.shoreline", "true");
  public static final Setting<List<Path>> CHART_FILES =
      declare("chart.files", NONE, GivenValue::paths);

  public static final Setting<Path> DATA = path("service.data", "tideway-data");
  public static final Setting<Path> RECORD = path("service.record", NONE);
  public static final Setting<Path> WATCH = path("service.watch", NONE);
  public static final Setting<Integer> SILENT_AFTER_S =
      whole("service.silentAfterS", "43200", 1, 100_000_000);
  public static final Setting<Boolean> ALLOW_ANONYMOUS = yesOrNo("service.allowAnonymous", "false");

  public static final Setting<Topics> TOPICS =
      declare("mqtt.prefix", Topics.DEFAULT.prefix(), entry -> entry.as(Topics::new));
  public static final Setting<URI> MQTT_BROKER =
      declare("mqtt.broker", NONE, entry -> entry.as(BrokerAccess::parse));
  public static final Setting<String> MQTT_CLIENT_ID = text("mqtt.clientId", NONE);
  public static final Setting<Integer> MQTT_SESSION_EXPIRY_S =
      whole("mqtt.sessionExpiryS", "604800", 1, Integer.MAX_VALUE);
  public static final Setting<String> MQTT_USERNAME = text("mqtt.username", NONE);
  public static final Setting<Path> MQTT_PASSWORD_FILE = path("mqtt.passwordFile", NONE);
  public static final Setting<Path> MQTT_CA_FILE = path("mqtt.caFile", NONE);
  public static final Setting<Path> MQTT_CERT_FILE = path("mqtt.certFile", NONE);
  public static final Setting<Path> MQTT_KEY_FILE = path("mqtt.keyFile", NONE);

  public static final Setting<String> BROKER_HOST = text("broker.host", LOOPBACK);
  public static final Setting<Integer> BROKER_PORT = port("broker.port", "1883");
  public static final Setting<Integer> BROKER_WEBSOCKET_PORT = port("broker.websocketPort", NONE);
  public static final Setting<Path> BROKER_USERS_FILE = path("broker.usersFile", NONE);
  public static final Setting<Path> BROKER_CERT_FILE = path("broker.certFile", NONE);
  public static final Setting<Path> BROKER_KEY_FILE = path("broker.keyFile", NONE);

  public static final Setting<String> HTTP_HOST = text("http.host", LOOPBACK);
  public static final Setting<Integer> HTTP_PORT = port("http.port", "8080");
  public static final Setting<List<String>> HTTP_ALLOWED_HOSTS =
      declare("http.allowedHosts", NONE, GivenValue::list);
  public static final Setting<Path> HTTP_CERT_FILE = path("http.certFile", NONE);
  public static final Setting<Path> HTTP_KEY_FILE = path("http.keyFile", NONE);
  public static final Setting<Path> VIEWER_TOKEN_FILE = path("http.viewerTokenFile", NONE);
  public static final Setting<Path> OPERATOR_TOKEN_FILE = path("http.operatorTokenFile", NONE);
  public static final Setting<String> TILES_URL = text("http.tilesUrl", NONE);
  public static final Setting<String> TILES_ATTRIBUTION = text("http.tilesAttribution", NONE);

  public static final Setting<List<String>> KAFKA_BOOTSTRAP =
      declare("kafka.bootstrap", NONE, GivenValue::list);
  public static final Setting<String> KAFKA_NAME = text("kafka.name", "tideway");
  public static final Setting<Integer> KAFKA_PARTITIONS = whole("kafka.partitions", "12", 1, 4096);
  public static final Setting<Integer> KAFKA_FAILOVER_S = whole("kafka.failoverS", "10", 6, 600);
  public static final Setting<Path> KAFKA_PROPERTIES_FILE = path("kafka.propertiesFile", NONE);

  public static final Setting<Integer> MAX_PAYLOAD_BYTES =
      whole(
          "limits.payloadBytes",
          "" + BrokerAccess.DEFAULT_MAX_PAYLOAD_BYTES,
          1024,
          ForecastReader.MAX_PAYLOAD_BYTES);
  public static final Setting<Integer> MAX_VEHICLES =
      whole("limits.vehicles", "20000", 1, 10_000_000);
  public static final Setting<Integer> MAX_MESSAGES_PER_SECOND =
      whole("limits.messagesPerSecond", "500", 1, 1_000_000);
  public static final Setting<Integer> SOLVE_TIMEOUT_S =
      whole("limits.solveTimeoutS", "120", 1, 86_400);
  public static final Setting<Integer> SOLVER_MEMORY_MIB =
      whole("limits.solverMemoryMib", "0", 0, 10_000_000);

  static final List<Setting<Path>> SECRET_FILES =
      List.of(MQTT_PASSWORD_FILE, VIEWER_TOKEN_FILE, OPERATOR_TOKEN_FILE);

  private Settings() {}

  static List<Setting<?>> all() {
    return Collections.unmodifiableList(ALL);
  }

  private static Setting<Integer> whole(String key, String fallback, int least, int most) {
    return declare(key, fallback, entry -> entry.whole(least, most));
  }

  private static Setting<Double> number(String key, String fallback, double least, double most) {
    return declare(key, fallback, entry -> entry.number(least, most));
  }

  private static Setting<Integer> port(String key, String fallback) {
    return whole(key, fallback, 0, 65_535);
  }

  private static Setting<String> text(String key, String fallback) {
    return declare(key, fallback, GivenValue::text);
  }

  private static Setting<Boolean> yesOrNo(String key, String fallback) {
    return declare(key, fallback, GivenValue::yesOrNo);
  }

  private static Setting<Path> path(String key, String fallback) {
    return declare(key, fallback, GivenValue::path);
  }

  private static <E extends Enum<E>> Setting<E> choice(String key, String fallback, Class<E> type) {
    return declare(key, fallback, entry -> entry.choice(type));
  }

  private static <T> Setting<T> declare(
      String key, String fallback, Function<GivenValue, T> reader) {
    Setting<T> setting = new Setting<>(key, fallback, reader);
    ALL.add(setting);
    return setting;
  }
}
