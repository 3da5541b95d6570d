package dev.tideway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.config.Settings;
import dev.tideway.cli.replay.ReplaySource;
import dev.tideway.fleet.Strait;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.Topics;
import dev.tideway.service.RunSettings;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

class ConfigOptionsTest {
  @ParameterizedTest
  @ValueSource(
      strings = {
        "--headings 8 --set planner.headings=16",
        "--set planner.headings=16 --headings 8",
        "--set planner.headings=16 --headings 8 --set planner.layers=3",
        "--set planner.headings=16 --set planner.headings=8"
      })
  void aFlagOfItsOwnBeatsSetWhereverItStands(String line) {
    assertThat(parse(line).configuration().get(Settings.HEADINGS)).isEqualTo(8);
  }

  @Test
  void aFlagReplacesOnlyItsOwnSettingOfARecording() {
    ReadSettings.Axes grid = ReadSettings.Axes.GRID;
    ReadSettings.Missing gap = ReadSettings.Missing.GAP;
    RunSettings recorded =
        new RunSettings(
            Strait.SETTINGS, Topics.DEFAULT, new ReadSettings("u,v", "m/s", grid, Medium.AIR, gap));

    RunSettings replayed = ReplaySource.withFlags(recorded, parse("--set forecast.units=cm/s"));

    assertThat(replayed.reading())
        .isEqualTo(new ReadSettings("u,v", "cm/s", grid, Medium.AIR, gap));
    assertThat(replayed.fleet().interpolation()).isEqualTo(Strait.SETTINGS.interpolation());
  }

  private static PlannerOptions parse(String line) {
    return CommandLine.populateCommand(new PlannerOptions(), line.split(" ", -1));
  }
}
