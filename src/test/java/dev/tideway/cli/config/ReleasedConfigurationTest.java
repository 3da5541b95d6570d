package dev.tideway.cli.config;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Every setting of release 0.1.0, away from its default. Users have such files: never edit it. */
class ReleasedConfigurationTest {
  private static final String FILE =
      """
      version: 1
      log:
        level: debug
      planner:
        solver: tvmdp
        interpolation: linear
        learning: false
        threads: 3
        cellM: 250.5
        marginM: 4000
        horizonS: 86400
        headings: 16
        layers: 40
      forecast:
        variables: [uo, vo]
        units: cm/s
        axes: grid
        medium: air
        missing: gap
      service:
        data: state
        record: run.tideway
        watch: incoming
        silentAfterS: 600
        allowAnonymous: true
      mqtt:
        prefix: harbour/west
        broker: ssl://broker.example.org:8883
        username: planner
        passwordFile: password
        caFile: ca.pem
        certFile: client.pem
        keyFile: client.key
        clientId: west1
        sessionExpiryS: 3600
      broker:
        host: 0.0.0.0
        port: 8883
        websocketPort: 8884
        usersFile: users.txt
        certFile: chain.pem
        keyFile: server.key
      http:
        host: 0.0.0.0
        port: 9000
        allowedHosts: [fleet.example.org, fleet]
        viewerTokenFile: viewer
        operatorTokenFile: operator
        tilesUrl: "https://example.org/{z}/{x}/{y}.png"
        tilesAttribution: A mapmaker
      kafka:
        bootstrap: [one:9092, two:9092]
        name: west
        partitions: 48
        failoverS: 30
        propertiesFile: kafka.properties
      limits:
        payloadBytes: 1048576
        vehicles: 500
        messagesPerSecond: 50
        solveTimeoutS: 20
        solverMemoryMib: 256
      """;

  /** Each key, its variable, and what the file's value means. */
  private static final String MEANINGS =
      """
      log.level                 | TIDEWAY_LOG_LEVEL                 | DEBUG
      planner.solver            | TIDEWAY_PLANNER_SOLVER            | TVMDP
      planner.interpolation     | TIDEWAY_PLANNER_INTERPOLATION     | LINEAR
      planner.learning          | TIDEWAY_PLANNER_LEARNING          | false
      planner.threads           | TIDEWAY_PLANNER_THREADS           | 3
      planner.cellM             | TIDEWAY_PLANNER_CELL_M            | 250.5
      planner.marginM           | TIDEWAY_PLANNER_MARGIN_M          | 4000.0
      planner.horizonS          | TIDEWAY_PLANNER_HORIZON_S         | 86400.0
      planner.headings          | TIDEWAY_PLANNER_HEADINGS          | 16
      planner.layers            | TIDEWAY_PLANNER_LAYERS            | 40
      forecast.variables        | TIDEWAY_FORECAST_VARIABLES        | [uo, vo]
      forecast.units            | TIDEWAY_FORECAST_UNITS            | cm/s
      forecast.axes             | TIDEWAY_FORECAST_AXES             | GRID
      forecast.medium           | TIDEWAY_FORECAST_MEDIUM           | AIR
      forecast.missing          | TIDEWAY_FORECAST_MISSING          | GAP
      service.data              | TIDEWAY_SERVICE_DATA              | state
      service.record            | TIDEWAY_SERVICE_RECORD            | run.tideway
      service.watch             | TIDEWAY_SERVICE_WATCH             | incoming
      service.silentAfterS      | TIDEWAY_SERVICE_SILENT_AFTER_S    | 600
      service.allowAnonymous    | TIDEWAY_SERVICE_ALLOW_ANONYMOUS   | true
      mqtt.prefix               | TIDEWAY_MQTT_PREFIX               | Topics[prefix=harbour/west]
      mqtt.broker               | TIDEWAY_MQTT_BROKER               | ssl://broker.example.org:8883
      mqtt.username             | TIDEWAY_MQTT_USERNAME             | planner
      mqtt.passwordFile         | TIDEWAY_MQTT_PASSWORD_FILE        | password
      mqtt.caFile               | TIDEWAY_MQTT_CA_FILE              | ca.pem
      mqtt.certFile             | TIDEWAY_MQTT_CERT_FILE            | client.pem
      mqtt.keyFile              | TIDEWAY_MQTT_KEY_FILE             | client.key
      mqtt.clientId             | TIDEWAY_MQTT_CLIENT_ID            | west1
      mqtt.sessionExpiryS       | TIDEWAY_MQTT_SESSION_EXPIRY_S     | 3600
      broker.host               | TIDEWAY_BROKER_HOST               | 0.0.0.0
      broker.port               | TIDEWAY_BROKER_PORT               | 8883
      broker.websocketPort      | TIDEWAY_BROKER_WEBSOCKET_PORT     | 8884
      broker.usersFile          | TIDEWAY_BROKER_USERS_FILE         | users.txt
      broker.certFile           | TIDEWAY_BROKER_CERT_FILE          | chain.pem
      broker.keyFile            | TIDEWAY_BROKER_KEY_FILE           | server.key
      http.host                 | TIDEWAY_HTTP_HOST                 | 0.0.0.0
      http.port                 | TIDEWAY_HTTP_PORT                 | 9000
      http.allowedHosts         | TIDEWAY_HTTP_ALLOWED_HOSTS        | [fleet.example.org, fleet]
      http.viewerTokenFile      | TIDEWAY_HTTP_VIEWER_TOKEN_FILE    | viewer
      http.operatorTokenFile    | TIDEWAY_HTTP_OPERATOR_TOKEN_FILE  | operator
      http.tilesUrl             | TIDEWAY_HTTP_TILES_URL            | https://example.org/{z}/{x}/{y}.png
      http.tilesAttribution     | TIDEWAY_HTTP_TILES_ATTRIBUTION    | A mapmaker
      kafka.bootstrap           | TIDEWAY_KAFKA_BOOTSTRAP           | [one:9092, two:9092]
      kafka.name                | TIDEWAY_KAFKA_NAME                | west
      kafka.partitions          | TIDEWAY_KAFKA_PARTITIONS          | 48
      kafka.failoverS           | TIDEWAY_KAFKA_FAILOVER_S          | 30
      kafka.propertiesFile      | TIDEWAY_KAFKA_PROPERTIES_FILE     | kafka.properties
      limits.payloadBytes       | TIDEWAY_LIMITS_PAYLOAD_BYTES      | 1048576
      limits.vehicles           | TIDEWAY_LIMITS_VEHICLES           | 500
      limits.messagesPerSecond  | TIDEWAY_LIMITS_MESSAGES_PER_SECOND| 50
      limits.solveTimeoutS      | TIDEWAY_LIMITS_SOLVE_TIMEOUT_S    | 20
      limits.solverMemoryMib    | TIDEWAY_LIMITS_SOLVER_MEMORY_MIB  | 256
      """;

  @Test
  void aFileOfVersionOneMeansWhatItDid(@TempDir Path folder) throws IOException {
    Configuration config =
        Configuration.read(Files.writeString(folder.resolve("tideway.yaml"), FILE), Map.of());

    for (String row : MEANINGS.lines().toList()) {
      String[] cells = row.split(" *\\| ", -1);
      Setting<?> setting = Keys.require(cells[0], "release 0.1.0");
      Object value = config.get(setting);
      assertThat(setting.variable()).isEqualTo(cells[1]);
      assertThat(value instanceof Path path ? folder.relativize(path) : value)
          .as(cells[0])
          .hasToString(cells[2]);
    }
  }
}
