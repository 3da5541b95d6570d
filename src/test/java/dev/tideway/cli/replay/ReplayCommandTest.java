package dev.tideway.cli.replay;

import static dev.tideway.fleet.Strait.at;
import static dev.tideway.fleet.Strait.minute;
import static dev.tideway.service.ServiceClient.TOPICS;
import static dev.tideway.service.ServiceClient.fix;
import static dev.tideway.service.ServiceClient.forecast;
import static dev.tideway.service.ServiceClient.mission;
import static dev.tideway.service.ServiceClient.until;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.ExitCode;
import dev.tideway.cli.Run;
import dev.tideway.fleet.Strait;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.Message;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.service.Recorder;
import dev.tideway.service.RecordingReplay;
import dev.tideway.service.Replay;
import dev.tideway.service.RunSettings;
import dev.tideway.service.ServiceClient;
import dev.tideway.testing.Mosquitto;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ReplayCommandTest {
  @TempDir static Path folder;
  private static Path recording;
  private static final List<String> liveGuidance = new ArrayList<>();

  /** Two runs of one service, with bursts of fixes that it merges as the timing falls. */
  @BeforeAll
  static void recordAService() throws IOException {
    recording = folder.resolve("trial.tideway");
    for (int run = 0; run < 2; run++) {
      ServiceClient client = ServiceClient.of(folder.resolve("data"), recording);
      try (client) {
        client.send(forecast(0.125 * run), mission("a", at(12, 0)), mission("b", at(12, 3)));
        client.send(new Message(TOPICS.telemetry("a"), "junk".getBytes(UTF_8), false));
        for (int k = 10 * run; k < 10 * run + 10; k++) {
          client.send(fix("a", 10L * k, 0.48 * k), fix("b", 10L * k, 0.48 * k));
          if (k % 5 == 4) {
            client.answer("a", 10L * k);
            client.answer("b", 10L * k);
          }
        }
      }
      client.published.stream()
          .filter(message -> message.topic().endsWith("/guidance"))
          .forEach(message -> liveGuidance.add(message.text()));
    }
  }

  @Test
  void itPrintsTheBytesThatTheServicePublishedOnAnyNumberOfThreads() {
    Run one = Run.tideway("replay", recording, "--json", "--threads", 1);

    assertThat(one.out().lines()).containsSubsequence(liveGuidance);
    assertThat(Run.tideway("replay", recording, "--json", "--threads", 3).out())
        .isEqualTo(one.out());
    assertThat(one.err()).contains("Refused messages: 2");
  }

  @Test
  void everyFixCanBeAnsweredInstead() {
    Run run = Run.tideway("replay", recording, "--every-fix");

    for (int k = 0; k < 20; k++) {
      assertThat(run.out()).containsPattern(minute(10L * k) + " +a +ok: steer");
    }
  }

  @Test
  void theSameSettingsGiveNoDifferenceAndOthersFailPastTheTolerance() {
    Run same =
        Run.tideway(
            "replay", recording, "--compare", "--heading-tolerance", 0, "--eta-tolerance", 0);
    Run other = Run.tideway("replay", recording, "--compare", "--no-learning");

    assertThat(same.code()).isZero();
    assertThat(same.out()).startsWith("0 of ");
    assertThat(other.code()).isEqualTo(ExitCode.FAILED);
    assertThat(other.out()).contains("recorded  ok", "replayed  ok");
  }

  @Test
  void aRecordingCutOffPlaysToItsLastWholeEventAndSaysSo() throws IOException {
    byte[] whole = Files.readAllBytes(recording);
    Path cut = Files.write(folder.resolve("cut"), Arrays.copyOf(whole, whole.length - 3));

    Run run = Run.tideway("replay", cut, "--json");

    assertThat(run.code()).isZero();
    assertThat(run.err()).contains("cut off");
    // The service may have stopped just as a turn ended, and then the cut takes that turn's answer.
    String all = Run.tideway("replay", recording, "--json").out();
    assertThat(all).startsWith(run.out());
    assertThat(all.lines().count() - run.out().lines().count()).isLessThanOrEqualTo(1);
  }

  @Test
  void aForecastIsStoredOnceAcrossRuns() throws IOException {
    String bytes = new String(Files.readAllBytes(recording), UTF_8);
    String first = forecast(0).text();

    assertThat(bytes.indexOf(first)).isPositive().isEqualTo(bytes.lastIndexOf(first));
  }

  @Test
  void fromABrokersViewTheMergedFixesAreInferred() throws IOException {
    Path heard = folder.resolve("heard.tideway");
    Message[] inputs = {
      forecast(0), mission("a", at(12, 0)), fix("a", 0, 0), fix("a", 30, 1.4), fix("a", 60, 2.9)
    };
    try (ServiceClient client = ServiceClient.of(null, null);
        Recorder recorder = Recorder.listening(heard, RunSettings.of(Strait.SETTINGS))) {
      client.send(inputs[0], inputs[1], inputs[2]);
      client.answer("a", 0);
      client.send(inputs[3], inputs[4]);
      client.answer("a", 60);
      // The worst order: every input is seen before any answer.
      Arrays.stream(inputs).forEach(recorder::input);
      client.published.forEach(recorder::output);
    }

    Run run = Run.tideway("replay", heard, "--compare", "--eta-tolerance", 0, "--json");

    assertThat(run.out()).contains("\"differing\":0,\"unmatched\":0");
  }

  @Test
  void whatIsPlayedIntoABrokerCanBeRecordedThere(@TempDir Path scratch) throws Exception {
    Path again = scratch.resolve("again.tideway");
    try (Mosquitto broker = new Mosquitto(scratch);
        MqttClient probe = MqttClient.connect(BrokerAccess.anonymous(broker.uri()))) {
      CompletableFuture<Run> recorded = new CompletableFuture<>();
      Thread recorder =
          new Thread(
              () -> recorded.complete(Run.tideway("record", again, "--broker", broker.uri())));
      recorder.start();
      awaitRecorded(probe, again, "before");
      Run played = Run.tideway("replay", recording, "--broker", broker.uri(), "--speed", 1e6);
      awaitRecorded(probe, again, "after");
      recorder.interrupt();

      assertThat(played.code()).isZero();
      assertThat(recorded.get().code()).isZero();
    }
    assertThat(Run.tideway("replay", again).out()).containsPattern(minute(190) + " +b +ok: steer");
  }

  private static void awaitRecorded(MqttClient probe, Path file, String mark) {
    until(
        () -> {
          probe.publish(new Message(TOPICS.status(), mark.getBytes(UTF_8), false)).block();
          return Files.exists(file) && new String(Files.readAllBytes(file), UTF_8).contains(mark);
        });
  }

  @Test
  void aFixThatIsNotBelievedIsCountedAndExplained() throws IOException {
    Path forecast = Files.write(folder.resolve("calm.json"), forecast(0).payload());
    Path mission = Files.write(folder.resolve("east.json"), mission("any", at(12, 0)).payload());
    Path track =
        Files.writeString(
            folder.resolve("spike.csv"),
            """
            id,time,lat,lon
            a,2025-03-01T00:00:00Z,0,0.001
            a,2025-03-01T00:03:00Z,0.08,0.09
            a,2025-03-01T00:06:00Z,0,0.002
            """);

    Run run = Run.tideway("replay", track, "--forecast", forecast, "--mission", mission);

    assertThat(run.err()).containsPattern("Doubted fixes: \\d+\\.\\R  a: \\w");
  }

  @Test
  void aTrackGetsGuidanceForEachFixOfEachVehicleInOrderOfTime() throws IOException {
    Path forecast = Files.write(folder.resolve("forecast.json"), forecast(0).payload());
    Path mission = Files.write(folder.resolve("mission.json"), mission("any", at(5, 0)).payload());
    Path track =
        Files.writeString(
            folder.resolve("track.csv"),
            """
            id,time,lat,lon
            a/1,2025-03-01T02:00:00Z,0,0.045
            a/1,2025-03-01T00:00:00Z,0,0.001
            b,2025-03-01T01:00:00Z,0.01,0
            """);

    Run run = Run.tideway("replay", track, "--forecast", forecast, "--mission", mission, "--json");

    assertThat(run.out().lines().map(line -> GuidanceJson.read(line.getBytes(UTF_8))))
        .extracting(guidance -> guidance.vehicle() + " " + guidance.status())
        .containsExactly("a_1 OK", "b OK", "a_1 ARRIVED");
    assertThat(Run.tideway("replay", track).err()).contains("--forecast", "--mission");
    assertThat(Run.tideway("replay", forecast).code()).isEqualTo(ExitCode.BAD_INPUT);
  }

  @Test
  void theDashboardsPlaybackSeeksBothWaysWhilePaused() throws IOException {
    List<Instant> shown = new CopyOnWriteArrayList<>();
    ReplayPlayback.Reel reel =
        mode -> new RecordingReplay(recording, UnaryOperator.identity(), mode);
    try (ReplayPlayback playback = new ReplayPlayback(reel, Replay.Mode.AS_RECORDED, null)) {
      playback.pause(true);
      playback.start(
          update -> {
            if (update instanceof Update.Guidance guidance && guidance.fix() != null) {
              shown.add(guidance.fix().time());
            }
          },
          shown::clear);
      assertThat(playback.progress().end()).isEqualTo(minute(190));

      playback.seek(minute(145));
      until(() -> shown.contains(minute(140)));
      playback.seek(minute(45));
      until(() -> !shown.contains(minute(140)) && shown.contains(minute(40)));
      assertThat(shown).allMatch(time -> !time.isAfter(minute(40)));

      playback.speed(1e6);
      playback.pause(false);
      until(() -> shown.contains(minute(190)));
    }
  }
}
