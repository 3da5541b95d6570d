package dev.tideway.link.mavlink;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tideway.testing.Prerequisites;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.Writer;
import java.util.ArrayList;
import java.util.List;

/** Runs src/test/js/autopilot.js, which lists its options. They are given as JSON's fields. */
final class ScriptedAutopilot implements AutoCloseable {
  /** All that a link may ever say. Commands 511 and 224 ask for a stream and choose an item. */
  private static final List<String> HARMLESS =
      List.of(
          "HEARTBEAT 252 type 0",
          "COMMAND_LONG 511",
          "COMMAND_LONG 224",
          "MISSION_REQUEST_LIST",
          "MISSION_REQUEST_INT",
          "MISSION_COUNT",
          "MISSION_ITEM_INT 16",
          "MISSION_ITEM_INT 17",
          "MISSION_ACK",
          "MISSION_SET_CURRENT");

  private final Process process;
  private final Writer in;
  private final BufferedReader out;

  ScriptedAutopilot(String options) throws IOException {
    Prerequisites.installed("node_modules/node-mavlink", "node-mavlink (run npm ci)");
    process =
        new ProcessBuilder(
                Prerequisites.program("node").toString(), "src/test/js/autopilot.js", json(options))
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    in = process.outputWriter(UTF_8);
    out = process.inputReader(UTF_8);
  }

  private static String json(String fields) {
    return "{" + fields.replace('\'', '"') + "}";
  }

  /** Changes its options, and gives its state. */
  JsonNode tell(String fields) throws IOException {
    in.write(json(fields) + "\n");
    in.flush();
    return new ObjectMapper().readTree(out.readLine());
  }

  JsonNode state() throws IOException {
    return tell("");
  }

  int port() throws IOException {
    return state().get("port").asInt();
  }

  /** Each item as its command and its latitude. */
  List<String> mission() throws IOException {
    List<String> items = new ArrayList<>();
    for (JsonNode item : state().get("items")) {
      items.add(item.get("command") + " at " + item.get("x").asInt() / 1e7);
    }
    return items;
  }

  double targetLat() throws IOException {
    return state().at("/target/x").asInt() / 1e7;
  }

  List<String> told() throws IOException {
    List<String> kinds = new ArrayList<>();
    state().get("told").forEach(kind -> kinds.add(kind.asText()));
    return kinds;
  }

  /** So every test also shows that nothing was sent which arms a vehicle or changes its mode. */
  @Override
  public void close() throws IOException {
    try {
      assertThat(told()).isSubsetOf(HARMLESS);
    } finally {
      process.destroy();
    }
  }
}
