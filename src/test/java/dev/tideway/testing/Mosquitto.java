package dev.tideway.testing;

import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** A real Mosquitto on a free port of loopback. It can be stopped, and started on the same port. */
public final class Mosquitto implements AutoCloseable {
  private final Path program = Prerequisites.program("mosquitto");
  private final int port = Ports.free();
  private final Path config;
  private final Path log;
  private Process process;

  /**
   * Starts one that admits anyone.
   *
   * @param folder a scratch folder
   * @param lines more lines of mosquitto.conf, which follow those of the listener
   */
  public Mosquitto(Path folder, String... lines) {
    config = folder.resolve("mosquitto-" + port + ".conf");
    log = folder.resolve("mosquitto-" + port + ".log");
    String text =
        """
        user %s
        set_tcp_nodelay true
        max_queued_messages 1000000
        listener %d 127.0.0.1
        allow_anonymous true
        %s
        """
            .formatted(System.getProperty("user.name"), port, String.join("\n", lines));
    try {
      Files.writeString(config, text);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start();
  }

  public int port() {
    return port;
  }

  public URI uri() {
    return URI.create("tcp://127.0.0.1:" + port);
  }

  public void start() {
    try {
      process =
          new ProcessBuilder(program.toString(), "-c", config.toString())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      await()
          .pollInterval(Duration.ofMillis(10))
          .atMost(Duration.ofMinutes(1))
          .until(() -> !process.isAlive() || Ports.isOpen(port));
      if (!process.isAlive()) {
        throw new IllegalStateException("Mosquitto did not start: " + Files.readString(log));
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Has it read its settings and access rules again, and waits until it has begun to. */
  public void reload() throws IOException {
    long before = reloads();
    new ProcessBuilder("sh", "-c", "kill -HUP " + process.pid()).start().onExit().join();
    Inbox.eventually().until(() -> reloads() > before);
  }

  private long reloads() throws IOException {
    return Files.readAllLines(log).stream().filter(line -> line.contains("Reloading")).count();
  }

  /** Ends it with SIGTERM, on which a persistent one saves its state. */
  public void stop() {
    process.destroy();
    process.onExit().join();
  }

  /** Ends it with SIGKILL. */
  public void kill() {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
