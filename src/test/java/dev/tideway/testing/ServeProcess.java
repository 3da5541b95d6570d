package dev.tideway.testing;

import static dev.tideway.testing.Inbox.eventually;

import dev.tideway.cli.Tideway;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** {@code tideway serve} in a JVM of its own, which can be killed and started again. */
public final class ServeProcess implements AutoCloseable {
  private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");

  /**
   * What the process holds. The heap is what a full collection leaves. Pools start their threads on
   * demand, so those are counted apart.
   */
  public record Footprint(long heapBytes, long threads, long pooledThreads, long diskBytes) {}

  private final Path folder;
  private final int httpPort = Ports.free();
  private final List<String> command = new ArrayList<>();
  private Process process;
  private Duration endedCpu = Duration.ZERO;

  /** Starts one whose data and log are in a folder. */
  public ServeProcess(Path folder, URI broker, List<String> javaOptions, List<String> flags)
      throws IOException {
    this.folder = folder;
    command.addAll(List.of(JDK.resolve("java").toString(), "-Xmx512m", "-XX:+UseSerialGC"));
    command.addAll(javaOptions);
    command.addAll(
        List.of(
            "-cp",
            System.getProperty("java.class.path"),
            Tideway.class.getName(),
            "serve",
            "--broker=" + broker,
            "--http-port=" + httpPort,
            "--data=" + folder.resolve("data")));
    command.addAll(flags);
    start();
  }

  public void start() throws IOException {
    process =
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(Redirect.appendTo(folder.resolve("serve.log").toFile()))
            .start();
  }

  /** Waits until {@code /health} gives this answer. */
  public void awaitHealth(int status) throws IOException {
    eventually()
        .ignoreExceptionsInstanceOf(IOException.class)
        .until(() -> !process.isAlive() || health() == status);
    if (!process.isAlive()) {
      throw new AssertionError("The service ended by itself:\n" + log());
    }
  }

  private int health() throws IOException {
    URI uri = URI.create("http://127.0.0.1:" + httpPort + "/health");
    HttpURLConnection request = (HttpURLConnection) uri.toURL().openConnection(Proxy.NO_PROXY);
    try {
      return request.getResponseCode();
    } finally {
      request.disconnect();
    }
  }

  public String log() throws IOException {
    return Files.readString(folder.resolve("serve.log"));
  }

  public Footprint footprint() throws IOException {
    Matcher total = Pattern.compile("Total\\s+\\d+\\s+(\\d+)").matcher(ask("GC.class_histogram"));
    if (!total.find()) {
      throw new AssertionError("jcmd gave no histogram");
    }
    // Java's own threads have a number after their name, and the compilers' come and go.
    List<String> threads =
        ask("Thread.print")
            .lines()
            .filter(line -> line.matches("\"(?!C\\d).*\" #\\d+ .*"))
            .toList();
    long pooled =
        threads.stream().filter(line -> line.matches("\"(solver|parallel|ForkJoin).*")).count();
    try (Stream<Path> files = Files.walk(folder.resolve("data"))) {
      long disk = files.mapToLong(file -> file.toFile().length()).sum();
      return new Footprint(Long.parseLong(total.group(1)), threads.size() - pooled, pooled, disk);
    }
  }

  private String ask(String command) throws IOException {
    Process jcmd =
        new ProcessBuilder(JDK.resolve("jcmd").toString(), "" + process.pid(), command).start();
    return new String(jcmd.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
  }

  /** The CPU time of all its lives so far. */
  public Duration cpu() {
    return endedCpu.plus(process.info().totalCpuDuration().orElse(Duration.ZERO));
  }

  /** Sends SIGTERM, and gives the exit code. */
  public int terminate() {
    endedCpu = cpu();
    process.destroy();
    return process.onExit().join().exitValue();
  }

  public void kill() {
    endedCpu = cpu();
    process.destroyForcibly().onExit().join();
  }

  @Override
  public void close() {
    kill();
  }
}
