package dev.tideway.testing;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;

/** A real nginx on a free port of loopback. It can be stopped, and started on the same port. */
public final class Nginx implements AutoCloseable {
  private final Path program = Prerequisites.program("nginx");
  private final int port = Ports.free();
  private final Path folder = Programs.scratch("nginx");
  private Process process;

  /**
   * Serves a folder.
   *
   * @param lines more lines of its {@code server} block
   */
  public Nginx(Path root, String... lines) {
    String config =
        """
        daemon off;
        master_process off;
        pid nginx.pid;
        events {}
        http {
          log_format plain '$request_method $uri $status $body_bytes_sent';
          access_log access.log plain;
          default_type application/octet-stream;
          client_body_temp_path .; proxy_temp_path .; fastcgi_temp_path .;
          uwsgi_temp_path .; scgi_temp_path .;
          server { listen 127.0.0.1:%d; root "%s"; %s }
        }
        """
            .formatted(port, root.toAbsolutePath(), String.join("\n", lines));
    try {
      Files.writeString(folder.resolve("nginx.conf"), config);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    start();
  }

  public String url(String path) {
    return "http://127.0.0.1:" + port + "/" + path;
  }

  /** Each request so far, as its method, path, status and the bytes of the reply's body. */
  public List<String> requests() {
    try {
      return Files.readAllLines(folder.resolve("access.log"));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public void start() {
    try {
      process =
          new ProcessBuilder("" + program, "-p", "" + folder, "-c", "nginx.conf", "-e", "error.log")
              .redirectErrorStream(true)
              .start();
      await()
          .pollInterval(Duration.ofMillis(10))
          .atMost(Duration.ofMinutes(1))
          .until(() -> !process.isAlive() || Ports.isOpen(port));
      assertThat(process.isAlive()).as(Files.readString(folder.resolve("error.log"))).isTrue();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  @Override
  public void close() {
    process.destroyForcibly().onExit().join();
  }
}
