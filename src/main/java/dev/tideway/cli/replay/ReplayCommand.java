package dev.tideway.cli.replay;

import dev.tideway.cli.BrokerOptions;
import dev.tideway.cli.ChartOptions;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.ForecastOptions;
import dev.tideway.cli.PlannerOptions;
import dev.tideway.cli.Shutdown;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Network;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.BadInputException;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.service.Comparison;
import dev.tideway.service.Pace;
import dev.tideway.service.Replay;
import dev.tideway.service.Replay.Mode;
import dev.tideway.service.Replay.Moment;
import dev.tideway.web.WebServer;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Optional;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.Spec;
import reactor.core.publisher.Flux;

@Command(
    name = "replay",
    description = {
      "Play a recording or a track through the planner again.",
      "A recording brings its own settings; flags and --config replace them. The same input gives"
          + " the same output, on any number of threads."
    },
    footer = {
      "%nExamples:",
      "  tideway replay trial.tideway --json",
      "  tideway replay trial.tideway --compare --solver tvmdp",
      "  tideway replay trial.tideway --dashboard",
      "  tideway replay glider.csv --forecast hycom.nc --mission home.json"
    })
public final class ReplayCommand implements Callable<Integer> {
  private static final long PROGRESS_NANOS = TimeUnit.SECONDS.toNanos(3);
  private static final String WHY_IT_DIFFERS =
      "A difference need not be a fault. Another build of Tideway than the one that made the"
          + " recording can plan differently, as can other settings or another kind of processor.";

  @Spec private CommandSpec spec;
  @Mixin private ReplaySource source;

  @Option(
      names = "--json",
      description = "Print each guidance, or each difference, as a JSON line.")
  private boolean json;

  @Option(
      names = "--speed",
      paramLabel = "X",
      description = "Play X seconds of the fixes' time each second (default: as fast as it goes).")
  private @Nullable Double speed;

  @Option(
      names = "--every-fix",
      description = "Answer every fix, also those that the recorded service merged under load.")
  private boolean everyFix;

  @Option(
      names = "--compare",
      description = "Report where guidance differs from the recorded; exit 1 past a tolerance.")
  private boolean compare;

  @Option(
      names = "--heading-tolerance",
      paramLabel = "DEGREES",
      description = "For --compare (default: 15).")
  private double headingTolerance = 15;

  @Option(
      names = "--eta-tolerance",
      paramLabel = "PERCENT",
      description = "For --compare (default: 2).")
  private double etaTolerance = 2;

  @Option(names = "--dashboard", description = "Show it in a browser, with pause, speed and seek.")
  private boolean dashboard;

  @Option(names = "--http-port", paramLabel = "N", description = "For --dashboard (default: 8080).")
  private @Nullable String httpPort;

  @Option(
      names = "--learning",
      negatable = true,
      description = "Correct the forecast with what the fixes measure, or do not.")
  private @Nullable Boolean learning;

  @Mixin private BrokerOptions broker;
  @Mixin private PlannerOptions options;
  @Mixin private ForecastOptions forecastOptions;
  @Mixin ChartOptions chartFlag;

  @Override
  public Integer call() throws IOException, InterruptedException {
    checkFlags();
    options.override(Settings.HTTP_PORT, "--http-port", httpPort);
    forecastOptions.override(options);
    options.override(Settings.LEARNING, "--learning", learning);
    Configuration config = broker.over(options);
    source.prepare(
        options, spec.commandLine().getParseResult().hasMatchedOption("--config"), err());
    Mode mode = everyFix ? Mode.EVERY_FIX : Mode.AS_RECORDED;
    if (compare) {
      return compare();
    }
    if (broker.isGiven()) {
      try (MqttClient client = MqttClient.connect(Network.access(config))) {
        play(Mode.INPUTS_ONLY, m -> client.publishAll(Flux.fromIterable(m.inputs())).block());
        if (client.wentUnheard()) {
          err().println("Nobody was subscribed to some of it. Is the service on that broker?");
        }
      }
    } else if (dashboard) {
      show(config, mode);
    } else {
      ReplayPrinter printer = new ReplayPrinter(spec.commandLine().getOut(), json);
      play(mode, printer::print);
      printer.summarise(err());
    }
    return ExitCode.DONE;
  }

  private void checkFlags() {
    if ((compare ? 1 : 0) + (dashboard ? 1 : 0) + (broker.isGiven() ? 1 : 0) > 1) {
      throw usage("choose one of --compare, --dashboard and --broker");
    }
    if (json && (dashboard || broker.isGiven())) {
      throw usage("--json prints guidance, which --dashboard and --broker do not");
    }
    if (compare && everyFix) {
      throw usage("--compare answers the fixes that were answered, so it cannot take --every-fix");
    }
    if (speed != null && !(speed > 0 && Double.isFinite(speed))) {
      throw usage("--speed is " + speed + "; it must be above 0");
    }
    if (!(headingTolerance >= 0 && etaTolerance >= 0)) {
      throw usage("a tolerance must be 0 or more");
    }
  }

  private int compare() throws IOException, InterruptedException {
    if (!source.isRecording()) {
      throw usage("--compare needs a recording: a track holds no guidance");
    }
    Comparison comparison = new Comparison(headingTolerance, etaTolerance / 100);
    DifferencePrinter printer = new DifferencePrinter(spec.commandLine().getOut(), json);
    play(Mode.AS_ANSWERED, moment -> comparison.see(moment).ifPresent(printer::print));
    Comparison.Summary summary = comparison.summary();
    if (summary.compared() == 0) {
      throw new BadInputException("the recording holds no guidance to compare with");
    }
    printer.summarise(summary);
    if (summary.differing() > 0) {
      err().println(WHY_IT_DIFFERS);
    }
    return summary.differing() == 0 ? ExitCode.DONE : ExitCode.FAILED;
  }

  private void show(Configuration config, Mode mode) throws IOException {
    ReplayPlayback playback = new ReplayPlayback(source::open, mode, speed);
    try (Shutdown shutdown = new Shutdown();
        WebServer web =
            Network.webServer(config).planner(config.planner()).playback(playback).start();
        playback) {
      playback.start(web::show, web::clear);
      spec.commandLine().getOut().println("Dashboard: " + web.url());
      shutdown.await();
    }
  }

  private void play(Mode mode, Consumer<Moment> audience) throws IOException, InterruptedException {
    try (Replay replay = source.open(mode)) {
      Pace pace = new Pace();
      long due = System.nanoTime();
      long reported = due;
      for (Optional<Moment> next = replay.next(); next.isPresent(); next = replay.next()) {
        long stepNanos = pace.advance(next.get().fixTime()).toNanos();
        if (speed != null && stepNanos > 0) {
          due += (long) (stepNanos / speed);
          TimeUnit.NANOSECONDS.sleep(due - System.nanoTime());
        }
        audience.accept(next.get());
        if (spec.commandLine().getOut().checkError()) {
          return;
        }
        if (System.nanoTime() - reported > PROGRESS_NANOS) {
          reported = System.nanoTime();
          String at = pace.now() == null ? "" : ", at " + pace.now();
          err().println("Played " + (int) (100 * replay.progress()) + "%" + at);
        }
      }
      replay.notes().forEach(err()::println);
    }
  }

  private PrintWriter err() {
    return spec.commandLine().getErr();
  }

  private ParameterException usage(String mistake) {
    return new ParameterException(spec.commandLine(), mistake);
  }
}
