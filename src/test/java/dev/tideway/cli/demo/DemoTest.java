package dev.tideway.cli.demo;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import dev.tideway.cli.ExitCode;
import dev.tideway.cli.Run;
import dev.tideway.cli.Servers;
import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Vehicle;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.server.Server;
import dev.tideway.sim.GeneratedSea;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.demo.Bulletin;
import dev.tideway.sim.demo.Demo;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.time.Duration;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import reactor.core.publisher.Flux;

class DemoTest {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  @Test
  void theFleetGetsHomeOverMqttAndTheTerminalTellsOfIt() {
    Run run = Run.tideway("demo", "--fast", "--no-stay", "--http-port", 0);

    assertThat(run.code()).isZero();
    assertThat(run.out())
        .containsOnlyOnce("http://")
        .contains("forecast 4 arrives", "narwhal reaches goal 2 of 3", "slower than it thinks")
        .contains("puffin keeps a station", "gannet turns for leg 4 of 4")
        .contains("All 7 vehicles are home");
  }

  @Test
  void anOperatorCanSendAVehicleElsewhereAndStopAnother() throws Exception {
    Configuration config =
        Configuration.DEFAULT.with(Settings.BROKER_PORT, 0).with(Settings.HTTP_PORT, 0);
    Mission nearby =
        Mission.to(new Goal(GeneratedSea.place(-20.5, 8), 500), Vehicle.withSpeed(0.5)).build();
    StringWriter shown = new StringWriter();
    DemoScreen screen = new DemoScreen(new PrintWriter(shown), true);
    try (Server live = Servers.standalone(config, null);
        Demo demo = new Demo(Instant.parse("2024-06-01T00:00:00Z"), Topics.DEFAULT)) {
      live.ready().block(PATIENCE);
      screen.show(demo.launch(live.access()), true);

      // The embedded broker answers once the service has them, so both are in before the next fix.
      Message elsewhere =
          new Message(Topics.DEFAULT.mission("petrel"), MissionJson.write(nearby), true);
      try (MqttClient operator = MqttClient.connect(live.access())) {
        operator
            .publishAll(Flux.just(elsewhere, Message.clearing(Topics.DEFAULT.mission("skua"))))
            .block(PATIENCE);
      }
      Bulletin end =
          await()
              .atMost(PATIENCE)
              .pollInSameThread()
              .until(
                  () -> {
                    Bulletin latest = demo.advance();
                    screen.show(latest, true);
                    return latest;
                  },
                  latest -> latest.vehicles().get(0).state() == State.ARRIVED);

      assertThat(end.vehicles().get(0).sailedM()).isLessThan(2000);
      assertThat(end.vehicles().get(4).sailing()).isFalse();
    }
    assertThat(shown.toString())
        .contains("petrel has a new mission", "petrel is home", "at anchor", "\u001b[10F");
  }

  @Test
  void aPaceOfZeroIsRefusedBeforeAnythingStarts() {
    Run run = Run.tideway("demo", "--speed", 0);

    assertThat(run.code()).isEqualTo(ExitCode.BAD_INPUT);
    assertThat(run.out()).isEmpty();
  }
}
