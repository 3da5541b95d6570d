package dev.tideway.mqtt.hivemq;

import dev.tideway.format.BadInputException;
import dev.tideway.mqtt.Certificates;
import dev.tideway.mqtt.PasswordHash;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import org.apache.commons.text.StringEscapeUtils;

/**
 * Writes HiveMQ's config.xml. Its own would listen on every interface, report usage to its maker,
 * and drop messages in a burst.
 */
public final class HiveConfig {
  /** Room for a topic and properties beside the largest payload. */
  private static final int HEADER_BYTES = 64 << 10;

  private static final String FILE =
      """
      <?xml version="1.0" encoding="UTF-8"?>
      <hivemq>
        <listeners>%s</listeners>
        <mqtt>
          <queued-messages>
            <max-queue-size>100000</max-queue-size>
            <strategy>discard-oldest</strategy>
          </queued-messages>
          <topic-alias><enabled>false</enabled></topic-alias>
          <receive-maximum><server-receive-maximum>30000</server-receive-maximum></receive-maximum>
          <session-expiry><max-interval>604800</max-interval></session-expiry>
          <packets><max-packet-size>%s</max-packet-size></packets>
        </mqtt>
        <restrictions>
          <max-client-id-length>512</max-client-id-length>
          <max-topic-length>1024</max-topic-length>
        </restrictions>
        <persistence><mode>in-memory</mode></persistence>
        <anonymous-usage-statistics><enabled>false</enabled></anonymous-usage-statistics>
      </hivemq>
      """;

  private static final String TLS =
      """
      <tls>
        <keystore>
          <path>%s</path><password>%s</password><private-key-password>%2$s</private-key-password>
        </keystore>
        <protocols><protocol>TLSv1.3</protocol><protocol>TLSv1.2</protocol></protocols>
      </tls>
      """;

  private final Path folder;
  private final StringBuilder listeners = new StringBuilder();
  private String tls = "";

  public HiveConfig(Path folder) {
    this.folder = folder;
  }

  /** Makes the listeners that are added from now on speak TLS. */
  public void secure(Certificates.Identity identity) throws IOException {
    Path store = folder.resolve("keys.jks");
    String password = PasswordHash.randomPassword();
    try (OutputStream out = Files.newOutputStream(store)) {
      Certificates.store(identity, password.toCharArray()).store(out, password.toCharArray());
    } catch (GeneralSecurityException e) {
      throw new BadInputException("TLS cannot be set up: " + e.getMessage(), e);
    }
    tls = TLS.formatted(StringEscapeUtils.escapeXml10(store.toAbsolutePath().toString()), password);
  }

  public void listen(String address, int port) {
    listener("tcp", address, port, "");
  }

  public void listenForWebSockets(String address, int port) {
    String more = "<path>/mqtt</path><subprotocols><subprotocol>mqtt</subprotocol></subprotocols>";
    listener("websocket", address, port, more);
  }

  private void listener(String kind, String address, int port, String more) {
    listeners.append(
        "<%s><port>%s</port><bind-address>%s</bind-address>%s%s</%1$s>"
            .formatted(
                (tls.isEmpty() ? "" : "tls-") + kind + "-listener", port, address, more, tls));
  }

  public void write(int maxPayloadBytes) throws IOException {
    Files.writeString(
        folder.resolve("config.xml"), FILE.formatted(listeners, maxPayloadBytes + HEADER_BYTES));
  }
}
