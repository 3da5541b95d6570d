package dev.tideway.link.mavlink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.Run;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MavlinkFlagsTest {
  @ParameterizedTest
  @CsvSource({
    "--tcp=5760 --udp=14550, only one of",
    "--listen=udp:127.0.0.1:14550, is not a PORT or a HOST:PORT",
    "--tcp=70000, is not a PORT or a HOST:PORT",
    "--vehicle=a --vehicle=b, a system ID of its own",
    "--vehicle=a=256, from 1 to 255",
    "--fix-every=1s, at least 3 s"
  })
  void aMistakeIsNamed(String flags, String cause) {
    Run run = Run.tideway((Object[]) ("link mavlink " + flags).split(" ", -1));

    assertThat(run.code()).isEqualTo(2);
    assertThat(run.err()).contains(cause);
  }
}
