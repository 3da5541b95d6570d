package dev.tideway.bench.fleet;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.Internal;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.model.Status;
import dev.tideway.mqtt.BrokerAccess;
import java.io.BufferedReader;
import java.io.IOException;
import java.lang.ProcessBuilder.Redirect;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;

/** Times what a new process does first, by running a launcher as a user would. */
@Internal
public final class StartBench {
  private static final String BROKER = "Broker:";

  /** The trip is flown this many times over, and the last quarter of those count as warm. */
  private static final int REPEATS = 400;

  /**
   * Seconds from a mission to its guidance.
   *
   * @param warmS the median for the same trip, hundreds of missions later
   */
  public record FirstMission(double firstS, double warmS) {}

  private final Path launcher;
  private final Scenario scenario;
  private final Path folder;

  /** {@code folder} is for scratch files. */
  public StartBench(Path launcher, Scenario scenario, Path folder) {
    this.launcher = launcher;
    this.scenario = scenario;
    this.folder = folder;
  }

  /** The seconds that {@code plan} takes from start to exit. */
  public double plan(Path forecast, long seed) throws IOException, InterruptedException {
    Path mission = folder.resolve("mission.json");
    Files.write(mission, MissionJson.write(scenario.draw(new SplittableRandom(seed))));
    long began = System.nanoTime();
    int code =
        command("plan", "--forecast", forecast.toString(), "--mission", mission.toString())
            .redirectOutput(Redirect.DISCARD)
            .start()
            .waitFor();
    if (code != 0) {
      throw new IOException("plan ended with " + code + "; try another --seed");
    }
    return (System.nanoTime() - began) / 1e9;
  }

  /**
   * Starts {@code serve}, sends it the forecast, leaves it alone for a time and sends a mission.
   */
  public FirstMission firstMission(double idleS, long seed)
      throws IOException, InterruptedException {
    String data = Files.createTempDirectory(folder, "data").toString();
    Process serve =
        command("serve", "--data", data, "--mqtt-port", "0", "--http-port", "0").start();
    try (BufferedReader out = serve.inputReader(UTF_8);
        LoadClient client = new LoadClient(scenario, brokerIn(out), Topics.DEFAULT)) {
      client.sendForecast(scenario.payload, 0);
      TimeUnit.MILLISECONDS.sleep((long) (1000 * idleS));
      double firstS = mission(client, seed);
      List<Double> times = new ArrayList<>();
      for (int repeat = 0; repeat < REPEATS; repeat++) {
        times.add(mission(client, seed));
      }
      return new FirstMission(firstS, FleetBench.median(times.subList(3 * REPEATS / 4, REPEATS)));
    } finally {
      serve.destroy();
      serve.waitFor();
    }
  }

  /** The mission is cancelled afterwards, or the next vehicle would start from its solution. */
  private double mission(LoadClient client, long seed) throws IOException, InterruptedException {
    List<LoadVehicle> one = List.of(client.launch(new SplittableRandom(seed)));
    client.await(one, LoadVehicle::isAnswered);
    client.sendMission(one.get(0));
    client.await(one, FleetBench.told(guidance -> guidance.status() != Status.WAITING));
    double tookS = client.lastWaitS();
    client.cancelMission(one.get(0));
    client.await(one, FleetBench.told(guidance -> guidance.status() == Status.WAITING));
    return tookS;
  }

  private static BrokerAccess brokerIn(BufferedReader out) throws IOException {
    for (String line = out.readLine(); line != null; line = out.readLine()) {
      if (line.startsWith(BROKER)) {
        return BrokerAccess.anonymous(URI.create(line.substring(BROKER.length()).strip()));
      }
    }
    throw new IOException("serve ended before it named its broker");
  }

  /** With default settings, so that the load never reaches a broker that is in use. */
  private ProcessBuilder command(String... words) throws IOException {
    Path defaults = Files.writeString(folder.resolve("tideway.yaml"), "log:\n  level: warn\n");
    ProcessBuilder command = new ProcessBuilder(launcher.toString());
    command.command().addAll(List.of(words));
    command.environment().keySet().removeIf(name -> name.startsWith("TIDEWAY_"));
    command.environment().put("TIDEWAY_CONFIG", defaults.toString());
    return command.redirectError(Redirect.INHERIT);
  }
}
