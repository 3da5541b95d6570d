package dev.tideway.cli.demo;

import dev.tideway.cli.ExitCode;
import dev.tideway.cli.Logging;
import dev.tideway.cli.Servers;
import dev.tideway.cli.Shutdown;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.BadInputException;
import dev.tideway.server.Server;
import dev.tideway.sim.demo.Bulletin;
import dev.tideway.sim.demo.Demo;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.slf4j.event.Level;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
    name = "demo",
    description = {
      "Watch a simulated fleet get home, in the terminal and on the dashboard.",
      "Broker, planner, dashboard and seven vehicles run in this process, on a generated sea. It"
          + " reads no configuration and leaves no files."
    },
    footer = {"%nExamples:", "  tideway demo", "  tideway demo --fast --record demo.rec"})
public final class DemoCommand implements Callable<Integer> {
  /** Five vehicles that need about a day have failed if they are still out after this. */
  private static final Duration GIVE_UP = Duration.ofDays(4);

  private static final Duration IDLE_POLL = Duration.ofMillis(200);

  @Spec private CommandSpec spec;

  @Option(
      names = "--speed",
      paramLabel = "N",
      description = "Simulated seconds to the second (default: 720, an hour in 5 s).")
  private double speed = 720;

  @Option(names = "--fast", description = "Run as fast as the machine can, and exit.")
  private boolean fast;

  @Option(
      names = "--stay",
      negatable = true,
      description = "Keep running once all are home, to take new goals (default: on a terminal).")
  private @Nullable Boolean stay;

  @Option(
      names = "--http-port",
      paramLabel = "N",
      description = "The dashboard's port (default: 8080 if it is free, or else any).")
  private @Nullable String httpPort;

  @Option(
      names = "--mqtt-port",
      paramLabel = "N",
      description = "The broker's port (default: any that is free).")
  private String mqttPort = "0";

  @Option(
      names = "--solver",
      paramLabel = "NAME",
      description = "corridor (the default), tvmdp, dtmdp, atmdp or mdp.")
  private String solver = "corridor";

  @Option(names = "--no-learning", description = "Take the forecasts as they come.")
  private boolean noLearning;

  @Option(names = "--record", paramLabel = "FILE", description = "Record it, for 'tideway replay'.")
  private @Nullable String record;

  @Override
  public Integer call() throws IOException, InterruptedException {
    if (!(speed >= 1 && speed <= 1e6)) {
      throw new BadInputException("--speed is " + speed + "; it must be from 1 to 1000000");
    }
    Configuration config = configuration();
    Logging.configure(Level.WARN);
    PrintWriter out = spec.commandLine().getOut();
    boolean terminal = DemoScreen.isTerminal();
    DemoScreen screen = new DemoScreen(out, terminal);
    screen.begin();
    Demo prepared =
        new Demo(Instant.now().truncatedTo(ChronoUnit.HOURS), config.get(Settings.TOPICS));
    try (Shutdown shutdown = new Shutdown();
        Server live = Servers.standalone(config, null);
        Demo demo = prepared) {
      live.ready().block();
      screen.serving(live.url(), live.brokerAddresses().get(0).getPort());
      boolean stays = stay != null ? stay : terminal && !fast;
      Bulletin latest = demo.launch(live.access());
      long nextTick = System.nanoTime();
      while (true) {
        screen.show(latest, stays);
        boolean over = !latest.anySailing() || latest.elapsedS() > GIVE_UP.toSeconds();
        if (over && !stays) {
          return latest.home() == latest.vehicles().size() ? ExitCode.DONE : ExitCode.FAILED;
        }
        // After a slow tick it carries on at its pace; catching up would make the map jump.
        nextTick = Math.max(nextTick + tick(latest).toNanos(), System.nanoTime());
        if (shutdown.await(Duration.ofNanos(nextTick - System.nanoTime())) || out.checkError()) {
          return ExitCode.DONE;
        }
        latest = demo.advance();
      }
    }
  }

  private Duration tick(Bulletin latest) {
    if (!latest.anySailing()) {
      return IDLE_POLL;
    }
    return fast ? Duration.ZERO : Duration.ofNanos((long) (Demo.TICK.toNanos() / speed));
  }

  /** From the defaults alone: a real service's settings would send this fleet to a real broker. */
  private Configuration configuration() {
    Configuration config =
        Configuration.DEFAULT
            .with(Settings.BROKER_PORT.key(), mqttPort, "--mqtt-port")
            .with(Settings.SOLVER.key(), solver, "--solver")
            .with(Settings.SHORELINE, false)
            .with(Settings.LEARNING, !noLearning);
    if (record != null) {
      config = config.with(Settings.RECORD.key(), record, "--record");
    }
    if (httpPort != null) {
      return config.with(Settings.HTTP_PORT.key(), httpPort, "--http-port");
    }
    return isFree(config.get(Settings.HTTP_PORT)) ? config : config.with(Settings.HTTP_PORT, 0);
  }

  private static boolean isFree(int port) {
    try (ServerSocket probe = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return probe.isBound();
    } catch (IOException inUse) {
      return false;
    }
  }
}
