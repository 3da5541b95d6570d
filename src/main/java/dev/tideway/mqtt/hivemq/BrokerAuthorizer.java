package dev.tideway.mqtt.hivemq;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.hivemq.extension.sdk.api.async.Async;
import com.hivemq.extension.sdk.api.async.TimeoutFallback;
import com.hivemq.extension.sdk.api.auth.SimpleAuthenticator;
import com.hivemq.extension.sdk.api.auth.parameter.SimpleAuthInput;
import com.hivemq.extension.sdk.api.auth.parameter.SimpleAuthOutput;
import com.hivemq.extension.sdk.api.auth.parameter.TopicPermission.MqttActivity;
import com.hivemq.extension.sdk.api.auth.parameter.TopicPermission.PermissionType;
import com.hivemq.extension.sdk.api.interceptor.connect.ConnectInboundInterceptor;
import com.hivemq.extension.sdk.api.interceptor.connect.parameter.ConnectInboundInput;
import com.hivemq.extension.sdk.api.interceptor.connect.parameter.ConnectInboundOutput;
import com.hivemq.extension.sdk.api.packets.auth.DefaultAuthorizationBehaviour;
import com.hivemq.extension.sdk.api.packets.auth.ModifiableDefaultPermissions;
import com.hivemq.extension.sdk.api.packets.connect.ConnackReasonCode;
import com.hivemq.extension.sdk.api.packets.connect.ConnectPacket;
import com.hivemq.extension.sdk.api.services.builder.Builders;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.mqtt.PasswordHash;
import dev.tideway.mqtt.Role;
import dev.tideway.mqtt.Users;
import dev.tideway.mqtt.Users.User;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.security.MessageDigest;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Decides who gets into the embedded broker, and to which topics. */
public final class BrokerAuthorizer
    implements SimpleAuthenticator, ConnectInboundInterceptor, AutoCloseable {
  /** The process's own user. No file can hold this name. */
  public static final String OWNER = "$tideway";

  private static final Logger LOG = LoggerFactory.getLogger(BrokerAuthorizer.class);
  private static final Duration PATIENCE = Duration.ofSeconds(25);
  private static final int MAX_WAITING = 4096;

  /** A vehicle that is away wants the newest orders, and a policy can be 100 KB. */
  private static final int VEHICLE_QUEUE = 100;

  public final String ownerPassword = PasswordHash.randomPassword();

  private final @Nullable Path usersFile;
  private final String prefix;
  private final CompletableFuture<Void> open = new CompletableFuture<>();

  /** One thread, so that a flood of wrong passwords cannot take every core from the planner. */
  private final ExecutorService checker =
      new ThreadPoolExecutor(1, 1, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(MAX_WAITING));

  private Users users = Users.NONE;
  private String usersStamp = "";

  public BrokerAuthorizer(@Nullable Path usersFile, String prefix) throws IOException {
    this.usersFile = usersFile;
    this.prefix = prefix;
    if (usersFile != null) {
      usersStamp = stamp(usersFile);
      users = Users.read(usersFile);
    }
  }

  /** Until this is called, only the owner gets in, and the others wait. */
  public void open() {
    open.complete(null);
  }

  /**
   * Gives each user client ids of its own. Otherwise one could throw another out, and inherit its
   * session with the messages queued there, just by using the same id.
   */
  @Override
  public void onConnect(ConnectInboundInput input, ConnectInboundOutput output) {
    ConnectPacket packet = input.getConnectPacket();
    find(packet)
        .map(user -> user.role() + "/" + user.name() + "/" + packet.getClientId())
        .ifPresent(output.getConnectPacket()::setClientId);
  }

  @Override
  public void onConnect(SimpleAuthInput input, SimpleAuthOutput output) {
    ConnectPacket packet = input.getConnectPacket();
    String password = packet.getPassword().map(bytes -> UTF_8.decode(bytes).toString()).orElse("");
    if (packet.getUserName().equals(Optional.of(OWNER))
        && MessageDigest.isEqual(password.getBytes(UTF_8), ownerPassword.getBytes(UTF_8))) {
      output.getDefaultPermissions().setDefaultBehaviour(DefaultAuthorizationBehaviour.ALLOW);
      output.authenticateSuccessfully();
      return;
    }
    Optional<User> user = find(packet);
    restrict(output, user);
    Async<SimpleAuthOutput> answer =
        output.async(PATIENCE, TimeoutFallback.FAILURE, ConnackReasonCode.SERVER_BUSY);
    CompletableFuture<?> unused =
        open.thenApplyAsync(nothing -> admits(user, password), checker)
            .whenComplete(
                (admitted, overloaded) -> {
                  if (overloaded != null) {
                    output.failAuthentication(ConnackReasonCode.SERVER_BUSY);
                  } else if (admitted) {
                    output.authenticateSuccessfully();
                  } else {
                    output.failAuthentication(ConnackReasonCode.BAD_USER_NAME_OR_PASSWORD);
                  }
                  answer.resume();
                });
  }

  private boolean admits(Optional<User> user, String password) {
    if (usersFile == null || user.filter(known -> known.password().matches(password)).isPresent()) {
      return true;
    }
    // An unknown name is not logged: it may be a password, typed in the wrong place.
    LOG.info(
        "Refused {}", user.map(known -> known.name() + ": wrong password").orElse("a stranger"));
    return false;
  }

  private void restrict(SimpleAuthOutput output, Optional<User> user) {
    ModifiableDefaultPermissions rights = output.getDefaultPermissions();
    rights.setDefaultBehaviour(
        usersFile == null
            ? DefaultAuthorizationBehaviour.ALLOW
            : DefaultAuthorizationBehaviour.DENY);
    user.ifPresent(
        known -> {
          allow(rights, MqttActivity.PUBLISH, known.role().mayPublish(prefix, known.name()));
          allow(rights, MqttActivity.SUBSCRIBE, known.role().maySubscribe(prefix, known.name()));
          if (known.role() == Role.VEHICLE) {
            output.getClientSettings().setClientQueueSizeMaximum(VEHICLE_QUEUE);
          }
        });
  }

  private static void allow(
      ModifiableDefaultPermissions rights, MqttActivity activity, List<String> filters) {
    for (String filter : filters) {
      rights.add(
          Builders.topicPermission()
              .topicFilter(filter)
              .activity(activity)
              .type(PermissionType.ALLOW)
              .build());
    }
  }

  private Optional<User> find(ConnectPacket packet) {
    return packet.getUserName().flatMap(name -> currentUsers().find(name));
  }

  /** Reads the file again when it has changed. A broken edit locks nobody out. */
  private synchronized Users currentUsers() {
    if (usersFile != null && !stamp(usersFile).equals(usersStamp)) {
      usersStamp = stamp(usersFile);
      try {
        users = Users.read(usersFile);
        LOG.info("Read {} users from {}", users.all().size(), usersFile);
      } catch (IOException | BadInputException e) {
        LOG.error("Keeping the users as they were: {}", Text.printable(e.toString(), 500));
      }
    }
    return users;
  }

  private static String stamp(Path file) {
    try {
      BasicFileAttributes attributes = Files.readAttributes(file, BasicFileAttributes.class);
      return attributes.fileKey() + " " + attributes.lastModifiedTime() + " " + attributes.size();
    } catch (IOException e) {
      return "unreadable";
    }
  }

  @Override
  public void close() {
    checker.shutdownNow();
  }
}
