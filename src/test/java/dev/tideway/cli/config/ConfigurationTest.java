package dev.tideway.cli.config;

import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import dev.tideway.plan.SolverKind;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ConfigurationTest {
  private static final Path SHIPPED = Path.of("config/tideway.yaml");

  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource({"windows-1251, true", "GBK, true", "UTF-8, false", "UTF-16, false"})
  void aFileInACodePageIsToldFromUnicode(String charset, boolean guessed) {
    byte[] bytes = "password: пароль\n".getBytes(Charset.forName(charset));
    assertThat(SmallFiles.isInACodePage(bytes)).isEqualTo(guessed);
  }

  @Test
  void theShippedFileHoldsEverySettingAtItsDefault() {
    assertThat(ConfigFile.read(SHIPPED).entries().keySet()).hasSameElementsAs(Settings.all());
    Configuration shipped = Configuration.read(SHIPPED, Map.of());
    for (Setting<?> setting : Settings.all()) {
      assertThat(shipped.find(setting))
          .as(setting.key())
          .isEqualTo(Configuration.DEFAULT.find(setting));
    }
  }

  @Test
  void aFlagBeatsTheEnvironmentWhichBeatsTheFile() throws IOException {
    Path file = write("planner: {solver: mdp, headings: 8, cellM: 100}".getBytes(UTF_8));
    Configuration config =
        Configuration.read(
                file, Map.of("TIDEWAY_PLANNER_HEADINGS", "16", "TIDEWAY_PLANNER_CELL_M", "200"))
            .with("planner.cellM", "300", "--cell-m");
    assertThat(config.planner().solver()).isEqualTo(SolverKind.MDP);
    assertThat(config.planner().resolution().headings()).isEqualTo(16);
    assertThat(config.planner().resolution().cellM()).isEqualTo(300);
  }

  @Test
  void aFileReadsTheSameHoweverItWasTypedOrSaved() throws IOException {
    String typed =
        "planner:\r\n\u00a0\u00a0solver: \u201cTVMDP\u201d\r\n  cellM: \"12,5\"\r\n  headings: 010\r\n"
            + "  learning: No\r\nhttp.allowedHosts:\r\n- a\r\n- b\r\nservice:\r\n  data: state";
    for (byte[] bytes : List.of(("\ufeff" + typed).getBytes(UTF_8), typed.getBytes(UTF_16))) {
      Configuration config = Configuration.read(write(bytes), Map.of());
      assertThat(config.get(Settings.SOLVER)).isEqualTo(SolverKind.TVMDP);
      assertThat(config.get(Settings.CELL_M)).isEqualTo(12.5);
      assertThat(config.get(Settings.HEADINGS)).isEqualTo(10);
      assertThat(config.get(Settings.LEARNING)).isFalse();
      assertThat(config.get(Settings.HTTP_ALLOWED_HOSTS)).containsExactly("a", "b");
      assertThat(config.get(Settings.DATA)).isEqualTo(folder.resolve("state"));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          planner:\\n  solvr: mdp          | line 2: there is no setting "planner.solvr"; did you mean "planner.solver"?
          planer:\\n  threads: 2           | did you mean "planner.threads"?
          solver: mdp                      | did you mean "planner.solver"?
          mqtt:\\n  ca_file: x             | did you mean "mqtt.caFile"?
          planner:\\n  solver: fast        | must be one of corridor, tvmdp
          http:\\n  port: 99999            | http.port is "99999"; it must be from 0 to 65535
          limits:\\n  vehicles: 20.000     | a whole number
          limits:\\n  vehicles: 1,500      | could be 1500 or 1.500
          http:\\n  port: 1\\n  port: 2    | line 3: http.port is set twice
          http:\\n\\tport: 1               | line 2: not valid YAML
          http:\\n  port:1                 | http is a section
          future: 1\\nversion: 2           | reads up to version 1
          mqtt:\\n  password: hunter2      | in the environment as TIDEWAY_MQTT_PASSWORD
          mqtt:\\n  password: "hunter2     | not valid YAML
          mqtt:\\n  password: *hunter2     | not valid YAML
          mqtt.broker: tcp://u:hunter2@h   | holds no user, password or query
          mqtt.broker: http://localhost    | is not a broker's address
          """)
  void aMistakeIsNamedAndNoSecretIsRepeated(String text, String expected) throws IOException {
    Path file = write(text.translateEscapes().getBytes(UTF_8));
    assertThatThrownBy(() -> Configuration.read(file, Map.of()))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(expected)
        .hasMessageNotContaining("hunter2");
  }

  @Test
  void aMisspeltVariableIsNamedAndAForeignOneIsLeftAlone() {
    assertThatThrownBy(() -> Configuration.read(null, Map.of("TIDEWAY_HTTP_PROT", "1")))
        .hasMessageContaining("did you mean TIDEWAY_HTTP_PORT?");
    Map<String, String> foreign =
        Map.of("TIDEWAY_JAVA_OPTS", "-Xmx1g", "TIDEWAY_SERVICE_HOST", "x", "TIDEWAY_PORT", "x");
    assertThat(Configuration.read(null, foreign).get(Settings.HTTP_PORT)).isEqualTo(8080);
  }

  @Test
  void aSecretComesFromTheEnvironmentOrElseItsFile() throws IOException {
    String file = write("\ufefffrom the file\r\n".getBytes(UTF_8)).toString();
    Map<String, String> named = Map.of("TIDEWAY_MQTT_PASSWORD_FILE", file);
    Map<String, String> both =
        Map.of("TIDEWAY_MQTT_PASSWORD_FILE", file, "TIDEWAY_MQTT_PASSWORD", "direct");
    assertThat(Network.access(Configuration.read(null, named)).password())
        .isEqualTo("from the file");
    assertThat(Network.access(Configuration.read(null, both)).password()).isEqualTo("direct");
  }

  @Test
  void listeningBeyondLoopbackNeedsAuthenticationOrPermission() {
    Configuration exposed =
        Configuration.DEFAULT.with(Settings.BROKER_HOST, "0.0.0.0").with(Settings.HTTP_HOST, "::");
    assertThatThrownBy(() -> Network.embeddedBroker(exposed))
        .hasMessageContainingAll("broker.usersFile", "service.allowAnonymous");
    assertThatThrownBy(() -> Network.web(exposed)).hasMessageContaining("http.operatorTokenFile");
    Configuration websocket = Configuration.DEFAULT.with(Settings.BROKER_WEBSOCKET_PORT, 9001);
    assertThatThrownBy(() -> Network.embeddedBroker(websocket)).hasMessageContaining("web page");

    assertThat(Network.embeddedBroker(exposed.with(Settings.BROKER_USERS_FILE, "u")).host())
        .isEqualTo("0.0.0.0");
    assertThat(Network.web(exposed.with(Settings.ALLOW_ANONYMOUS, true)).host()).isEqualTo("::");
  }

  @Test
  void certificatesAreNeverSilentlyIgnored() {
    Configuration config = Configuration.DEFAULT.with(Settings.MQTT_CA_FILE, "ca.pem");
    assertThatThrownBy(() -> Network.access(config)).hasMessageContaining("is not encrypted");
  }

  @Test
  void aDamagedFileIsReadOrRefusedWithACause() throws IOException {
    byte[] whole = Files.readAllBytes(SHIPPED);
    byte[] syntax = ":-[]{}&*!|>'\"%@#?\n\t \\\0".getBytes(UTF_8);
    Random random = new Random(7);
    int refused = 0;
    for (int trial = 0; trial < 150; trial++) {
      byte[] damaged = whole.clone();
      for (int k = 0; k < 3; k++) {
        damaged[random.nextInt(whole.length)] = syntax[random.nextInt(syntax.length)];
      }
      Path file = write(damaged);
      try {
        Configuration.read(file, Map.of());
      } catch (BadInputException e) {
        assertThat(e).hasMessageContaining(file.toString());
        refused++;
      }
    }
    assertThat(refused).isBetween(25, 145);
  }

  private Path write(byte[] bytes) throws IOException {
    return Files.write(folder.resolve("settings.yaml"), bytes);
  }
}
