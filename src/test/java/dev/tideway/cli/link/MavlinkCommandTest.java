package dev.tideway.cli.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.link.mavlink.MavlinkSettings;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import picocli.CommandLine;

class MavlinkCommandTest {
  private static MavlinkSettings settings(String... flags) {
    return CommandLine.populateCommand(new MavlinkCommand(), flags).mavlink(Path.of("data"));
  }

  @Test
  void aMissionEndsInALoiterUnlessThatIsTurnedOff() {
    assertThat(settings().loiterAtEnd()).isTrue();
    assertThat(settings("--no-loiter").loiterAtEnd()).isFalse();
  }
}
