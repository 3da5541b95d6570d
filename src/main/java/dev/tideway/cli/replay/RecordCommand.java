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
import dev.tideway.format.message.Message;
import dev.tideway.format.message.RetainedInputs;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.MqttLink;
import dev.tideway.mqtt.Receiver;
import dev.tideway.mqtt.Session;
import dev.tideway.service.Recorder;
import dev.tideway.service.RunSettings;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;
import reactor.core.publisher.Flux;

@Command(
    name = "record",
    description = {
      "Record what passes on a broker, for 'tideway replay'.",
      "It runs until Ctrl-C or SIGTERM. Give it the service's own --config and flags, for it"
          + " stores them as the settings. 'serve --record' is better where you can use it: it"
          + " also knows the service's state and its scheduling, so its replay is exact."
    },
    footer = {"%nExample:", "  tideway record trial.tideway --broker tcp://localhost:1883"})
public final class RecordCommand implements Callable<Integer> {
  /** How long the broker keeps messages for a recorder that has lost its connection. */
  private static final Duration SESSION_EXPIRY = Duration.ofMinutes(10);

  @Spec private CommandSpec spec;

  @Parameters(paramLabel = "FILE", description = "The recording. One that exists is added to.")
  private Path file;

  @Mixin private BrokerOptions broker;
  @Mixin private PlannerOptions options;
  @Mixin private ForecastOptions forecasts;
  @Mixin ChartOptions chartFlag;

  @Override
  public Integer call() throws IOException {
    forecasts.override(options);
    Configuration config = broker.over(options);
    Topics topics = config.get(Settings.TOPICS);
    RunSettings settings = new RunSettings(config.fleet(), topics, config.reading());
    Session session =
        new Session(Session.newClientId(), SESSION_EXPIRY, List.of(topics.prefix() + "/#"), null);
    PrintWriter err = spec.commandLine().getErr();
    try (Shutdown shutdown = new Shutdown();
        Recorder recorder = Recorder.listening(file, settings)) {
      Tap tap = new Tap(recorder, topics, Thread.currentThread());
      try (MqttLink link = MqttLink.start(Network.access(config), session, tap, Flux.never())) {
        link.connected()
            .doOnSuccess(nothing -> err.println("Recording to " + file + "; Ctrl-C ends it."))
            .subscribe();
        shutdown.await();
      }
      err.println(tap.finish());
    }
    return ExitCode.DONE;
  }

  /** Writes each message before it acknowledges it, and ends the command if it cannot. */
  private static final class Tap implements Receiver {
    private final Recorder recorder;
    private final Topics topics;
    private final Thread command;
    private final RetainedInputs retained = new RetainedInputs();
    private long inputs;
    private long outputs;
    private boolean finished;
    private @Nullable IOException failure;

    Tap(Recorder recorder, Topics topics, Thread command) {
      this.recorder = recorder;
      this.topics = topics;
      this.command = command;
    }

    @Override
    public synchronized void accept(Message message, Runnable acknowledgement) {
      if (finished) {
        return;
      }
      if (!topics.isInput(message.topic())) {
        recorder.output(message);
        outputs++;
      } else if (retained.admit(message)) {
        recorder.input(message);
        inputs++;
      }
      flush(acknowledgement);
    }

    @Override
    public synchronized void refuse(String topic, String reason, Runnable acknowledgement) {
      if (!finished) {
        recorder.unread(topic, reason);
        flush(acknowledgement);
      }
    }

    private void flush(Runnable acknowledgement) {
      try {
        recorder.flush();
        acknowledgement.run();
      } catch (IOException e) {
        failure = new IOException("cannot write the recording: " + e.getMessage(), e);
        finished = true;
        command.interrupt();
      }
    }

    synchronized String finish() throws IOException {
      finished = true;
      if (failure != null) {
        throw failure;
      }
      return "Recorded inputs: " + inputs + ", outputs: " + outputs;
    }
  }
}
