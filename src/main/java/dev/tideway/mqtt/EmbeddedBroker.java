package dev.tideway.mqtt;

import com.hivemq.configuration.service.InternalConfigurations;
import com.hivemq.embedded.EmbeddedExtension;
import com.hivemq.embedded.EmbeddedHiveMQ;
import com.hivemq.extension.sdk.api.ExtensionMain;
import com.hivemq.extension.sdk.api.parameter.ExtensionStartInput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStartOutput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStopInput;
import com.hivemq.extension.sdk.api.parameter.ExtensionStopOutput;
import com.hivemq.extension.sdk.api.services.Services;
import com.hivemq.extension.sdk.api.services.session.ClientService;
import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.mqtt.hivemq.BrokerAuthorizer;
import dev.tideway.mqtt.hivemq.DeferredAcks;
import dev.tideway.mqtt.hivemq.DisconnectListener;
import dev.tideway.mqtt.hivemq.HiveConfig;
import dev.tideway.mqtt.paho.FailureReasons;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.URI;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * HiveMQ in this process, with its state in memory. It starts closed to all but {@link #access()},
 * so that the service can subscribe before anyone publishes; then {@link #open()} lets them in.
 */
public final class EmbeddedBroker implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(EmbeddedBroker.class);
  private static final String LOOPBACK = "127.0.0.1";

  private final List<URI> addresses = new ArrayList<>();
  private final Path folder;
  private final BrokerAuthorizer authorizer;
  private final DeferredAcks deferredAcks;
  private final BrokerAccess access;
  private final EmbeddedHiveMQ hive;

  private EmbeddedBroker(BrokerSettings settings, Path folder) throws IOException {
    this.folder = folder;
    authorizer = new BrokerAuthorizer(settings.usersFile(), settings.prefix());
    deferredAcks = new DeferredAcks(settings.maxPayloadBytes());
    int ownPort = configure(settings);
    access =
        BrokerAccess.anonymous(URI.create("tcp://" + LOOPBACK + ":" + ownPort))
            .as(BrokerAuthorizer.OWNER, authorizer.ownerPassword)
            .withMaxPayloadBytes(settings.maxPayloadBytes());
    hive =
        EmbeddedHiveMQ.builder()
            .withConfigurationFolder(folder)
            .withDataFolder(Files.createDirectory(folder.resolve("data")))
            .withExtensionsFolder(Files.createDirectory(folder.resolve("extensions")))
            .withEmbeddedExtension(
                EmbeddedExtension.builder()
                    .withId("tideway")
                    .withName("Tideway")
                    .withVersion("1")
                    .withExtensionMain(new Rules())
                    .build())
            .withoutLoggingBootstrap()
            .build();
  }

  /**
   * Returns once it listens.
   *
   * @param scratch a folder for it alone. What is in it is deleted, and so is the folder at the end
   */
  public static EmbeddedBroker start(BrokerSettings settings, Path scratch) throws IOException {
    delete(scratch);
    Files.createDirectories(scratch);
    try {
      // The folder will hold a copy of the private key. This one is readable by its owner alone.
      EmbeddedBroker broker = new EmbeddedBroker(settings, Files.createTempDirectory(scratch, ""));
      broker.launch();
      return broker;
    } catch (IOException | RuntimeException e) {
      delete(scratch);
      throw e;
    }
  }

  /** Writes the configuration, and gives the port of a plain listener for this process itself. */
  private int configure(BrokerSettings settings) throws IOException {
    InetAddress host = resolve(settings.host());
    Integer websocketPort = settings.websocketPort();
    HiveConfig config = new HiveConfig(folder);
    // HiveMQ cannot say which port it was given, nor why it was given none. So each is tried first.
    try (ServerSocket plain = reserve(host, settings.port());
        ServerSocket web = websocketPort == null ? null : reserve(host, websocketPort);
        ServerSocket own = reserve(resolve(LOOPBACK), 0)) {
      config.listen(LOOPBACK, own.getLocalPort());
      Certificates.Identity tls = settings.tls();
      if (tls != null) {
        config.secure(tls);
      }
      config.listen(host.getHostAddress(), plain.getLocalPort());
      addresses.add(address(tls == null ? "tcp" : "ssl", settings.host(), plain));
      if (web != null) {
        config.listenForWebSockets(host.getHostAddress(), web.getLocalPort());
        addresses.add(address(tls == null ? "ws" : "wss", settings.host(), web));
      }
      config.write(settings.maxPayloadBytes());
      return own.getLocalPort();
    }
  }

  private void launch() throws IOException {
    // Should the rules fail to load, nobody gets in. HiveMQ's embedded default is everybody.
    InternalConfigurations.AUTH_DENY_UNAUTHENTICATED_CONNECTIONS.set(true);
    // These are for flushing to disk and for JMX, and only make starting and stopping slow.
    InternalConfigurations.PERSISTENCE_SHUTDOWN_GRACE_PERIOD_MSEC.set(0);
    InternalConfigurations.JMX_REPORTER_ENABLED.set(false);
    Thread.UncaughtExceptionHandler ours = Thread.getDefaultUncaughtExceptionHandler();
    try {
      hive.start().join();
    } catch (CompletionException e) {
      close();
      throw new IOException("the embedded broker did not start: " + FailureReasons.of(e), e);
    } finally {
      Thread.setDefaultUncaughtExceptionHandler(ours);
    }
  }

  /** Where clients reach it: first by TCP, then by WebSocket if that is on. */
  public List<URI> addresses() {
    return List.copyOf(addresses);
  }

  /** A way in with every right, for this process's own use. */
  public BrokerAccess access() {
    return access;
  }

  /**
   * Makes publishers on these topics wait for the receiver's acknowledgement before they get the
   * broker's. Subscribe with the receiver that is returned.
   */
  public Receiver entrust(List<String> filters, Receiver receiver) {
    return deferredAcks.entrust(filters, receiver);
  }

  /** As {@link #entrust(List, Receiver)}, for a receiver that knows nothing of MQTT. */
  @Internal
  public Receiver entrustTo(MessageReceiver receiver, List<String> filters) {
    return deferredAcks.entrust(filters, receiver);
  }

  public void open() {
    authorizer.open();
  }

  @Override
  public void close() {
    try {
      hive.close();
      Path scratch = folder.getParent();
      delete(scratch == null ? folder : scratch);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    } catch (ExecutionException | IOException e) {
      LOG.warn("The embedded broker did not stop cleanly: {}", FailureReasons.of(e));
    } finally {
      authorizer.close();
    }
  }

  private static InetAddress resolve(String host) {
    try {
      return InetAddress.getByName(host);
    } catch (UnknownHostException e) {
      throw new BadInputException("the broker cannot listen on " + host + ": no such host", e);
    }
  }

  private static ServerSocket reserve(InetAddress host, int port) throws IOException {
    try {
      return new ServerSocket(port, 1, host);
    } catch (IOException e) {
      throw new IOException(
          "the broker cannot listen on %s:%d (%s); choose another port with --mqtt-port, or use a broker that is running with --broker"
              .formatted(host.getHostAddress(), port, e.getMessage()),
          e);
    }
  }

  private static URI address(String scheme, String host, ServerSocket socket) {
    String name = host.contains(":") && !host.startsWith("[") ? "[" + host + "]" : host;
    return BrokerAccess.parse(scheme + "://" + name + ":" + socket.getLocalPort());
  }

  private static void delete(Path folder) throws IOException {
    if (Files.exists(folder)) {
      try (Stream<Path> paths = Files.walk(folder)) {
        for (Path path : paths.sorted(Comparator.reverseOrder()).toList()) {
          Files.delete(path);
        }
      }
    }
  }

  private final class Rules implements ExtensionMain {
    @Override
    public void extensionStart(ExtensionStartInput input, ExtensionStartOutput output) {
      ClientService clients = Services.clientService();
      Services.interceptorRegistry().setConnectInboundInterceptorProvider(unused -> authorizer);
      Services.initializerRegistry()
          .setClientInitializer(
              (about, client) ->
                  deferredAcks.watch(about.getClientInformation().getClientId(), client, clients));
      Services.eventRegistry()
          .setClientLifecycleEventListener(
              unused -> new DisconnectListener(deferredAcks::reportTooLarge));
      Services.securityRegistry().setAuthenticatorProvider(unused -> authorizer);
    }

    @Override
    public void extensionStop(ExtensionStopInput input, ExtensionStopOutput output) {}
  }
}
