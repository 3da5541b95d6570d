package dev.tideway.bench.fleet;

import static dev.tideway.testing.Inbox.eventually;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.cli.Tideway;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Topics;
import dev.tideway.model.Status;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.testing.KafkaBroker;
import dev.tideway.testing.Mosquitto;
import dev.tideway.testing.Ports;
import java.io.IOException;
import java.io.InputStream;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;

/**
 * Measures the figures of docs/kafka.md, with a bridge and two workers in processes of their own.
 * It is a benchmark, and lives here only because the Kafka broker is on the tests' class path.
 */
@EnabledIfSystemProperty(named = "forecast", matches = ".+")
class KafkaCost {
  private static final Path JDK = Path.of(System.getProperty("java.home"), "bin");
  private static final int WARM_UP = 100;
  private static final int VEHICLES = Integer.getInteger("vehicles", 200);
  private static final int ROUNDS = 3;

  private interface Work {
    void run() throws Exception;
  }

  @TempDir Path folder;

  /** The bridge, and then the workers. */
  private final List<Process> processes = new ArrayList<>();

  private LoadClient flotilla;

  private final SplittableRandom random = new SplittableRandom(1);

  @Test
  void measure() throws Exception {
    byte[] forecast = Files.readAllBytes(Path.of(System.getProperty("forecast")));
    Scenario scenario = new Scenario(forecast, new ForecastReader(), Interpolation.GP, 0.3, 85_000);
    try (Mosquitto mosquitto = new Mosquitto(folder);
        KafkaBroker kafka = new KafkaBroker(folder);
        LoadClient vehicles =
            new LoadClient(scenario, BrokerAccess.anonymous(mosquitto.uri()), Topics.DEFAULT)) {
      flotilla = vehicles;
      String brokers = "--kafka=" + kafka.bootstrap();
      try {
        List<URI> healths =
            List.of(
                start("bridge", brokers, "--broker=" + mosquitto.uri(), "--data=" + folder),
                start("serve", brokers),
                start("serve", brokers));
        eventually().ignoreExceptions().until(() -> healths.stream().allMatch(KafkaCost::answers));
        load(scenario);
      } finally {
        processes.forEach(process -> process.destroyForcibly().onExit().join());
      }
    }
  }

  private void load(Scenario scenario) throws Exception {
    flotilla.sendForecast(scenario.payload, 0);
    List<LoadVehicle> all = new ArrayList<>(flotilla.launch(WARM_UP, random));
    missions(all);
    fixes(all, 2 * ROUNDS);
    long[] before = heaps();

    List<LoadVehicle> more = flotilla.launch(VEHICLES, random);
    all.addAll(more);
    cost("mission", VEHICLES, () -> missions(more));
    cost("fix", ROUNDS * all.size(), () -> fixes(all, ROUNDS));
    long[] after = heaps();
    System.out.printf(
        "heap for each vehicle: workers %d KB, bridge %d KB%n",
        (after[1] + after[2] - before[1] - before[2]) / VEHICLES / 1000,
        (after[0] - before[0]) / VEHICLES / 1000);
    byte[] update = scenario.update();
    String id = ForecastReader.idOf(update);
    List<LoadVehicle> underWay =
        all.stream().filter(b -> b.guidance().status() == Status.OK).toList();
    cost(
        "replan",
        underWay.size(),
        () -> {
          flotilla.sendForecast(update, scenario.updateLeadS);
          flotilla.await(underWay, boat -> id.equals(boat.guidance().forecastId()));
        });

    flotilla.takeWaits();
    for (LoadVehicle boat : all.subList(0, 40)) {
      fixes(List.of(boat), 1);
    }
    double[] waits = flotilla.takeWaits();
    System.out.printf("one fix to its guidance: median %.0f ms%n", 1000 * waits[waits.length / 2]);

    processes.get(2).destroyForcibly().waitFor();
    long killed = System.nanoTime();
    fixes(all, 1);
    System.out.printf("kill -9 to guidance for all: %.1f s%n", (System.nanoTime() - killed) / 1e9);
  }

  private void missions(List<LoadVehicle> boats) throws Exception {
    for (LoadVehicle boat : boats) {
      flotilla.sendMission(boat);
    }
    flotilla.await(boats, boat -> boat.guidance().status() != Status.WAITING);
  }

  private void fixes(List<LoadVehicle> boats, int rounds) throws Exception {
    for (int round = 0; round < rounds; round++) {
      for (LoadVehicle boat : boats) {
        flotilla.sendFix(boat, 1800);
      }
      flotilla.await(boats, LoadVehicle::isAnswered);
    }
  }

  /** It includes the replans that the work sets off. */
  private void cost(String what, int count, Work work) throws Exception {
    settle();
    double[] cpu = cpuMs();
    long bytes = logBytes("tideway-");
    work.run();
    settle();
    double[] now = cpuMs();
    System.out.printf(
        "each %s of %d: workers %.1f ms, bridge %.1f ms, Kafka's log %.1f KB%n",
        what,
        count,
        (now[1] + now[2] - cpu[1] - cpu[2]) / count,
        (now[0] - cpu[0]) / count,
        (logBytes("tideway-") - bytes) / 1000.0 / count);
  }

  private void settle() {
    long[] last = {-1};
    eventually()
        .pollInterval(Duration.ofSeconds(1))
        .until(
            () -> {
              long previous = last[0];
              last[0] = logBytes("tideway-outputs");
              return previous == last[0];
            });
  }

  private long logBytes(String topics) throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("kafka"))) {
      return files
          .filter(file -> file.toString().endsWith(".log"))
          .filter(file -> file.getParent().getFileName().toString().startsWith(topics))
          .mapToLong(file -> file.toFile().length())
          .sum();
    }
  }

  private double[] cpuMs() {
    return processes.stream()
        .mapToDouble(process -> process.info().totalCpuDuration().orElseThrow().toMillis())
        .toArray();
  }

  private long[] heaps() throws IOException {
    settle();
    long[] bytes = new long[processes.size()];
    for (int k = 0; k < bytes.length; k++) {
      String pid = Long.toString(processes.get(k).pid());
      Process jcmd =
          new ProcessBuilder(JDK.resolve("jcmd") + "", pid, "GC.class_histogram").start();
      String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8).strip();
      bytes[k] = Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1));
    }
    return bytes;
  }

  /** Returns the address of its health check. */
  private URI start(String... words) throws IOException {
    int port = Ports.free();
    List<String> command =
        new ArrayList<>(
            List.of(
                JDK.resolve("java").toString(),
                "-Xmx2g",
                "--add-modules=jdk.incubator.vector",
                "-Djava.io.tmpdir=" + folder,
                "-cp",
                System.getProperty("java.class.path"),
                Tideway.class.getName()));
    command.addAll(List.of(words));
    command.addAll(List.of("--http-port=" + port, "--threads=1"));
    processes.add(
        new ProcessBuilder(command)
            .redirectErrorStream(true)
            .redirectOutput(folder.resolve("process-" + processes.size() + ".txt").toFile())
            .start());
    return URI.create("http://127.0.0.1:" + port + "/health");
  }

  private static boolean answers(URI health) {
    try (InputStream body = health.toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return body.read() >= 0;
    } catch (IOException e) {
      return false;
    }
  }
}
