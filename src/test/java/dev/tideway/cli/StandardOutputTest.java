package dev.tideway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.channels.Channels;
import java.nio.channels.Pipe;
import org.junit.jupiter.api.Test;

class StandardOutputTest {
  private static Run help(OutputStream to) {
    StandardOutput out = new StandardOutput(to);
    StringWriter err = new StringWriter();
    int code =
        Tideway.run(
            new PrintWriter(out, true, UTF_8), new PrintWriter(err), out::hasLostItsReader, "-h");
    return new Run(code, "", err.toString());
  }

  @Test
  void aReaderThatLeavesIsNoFailure() throws IOException {
    Pipe pipe = Pipe.open();
    pipe.source().close();
    try (OutputStream sink = Channels.newOutputStream(pipe.sink())) {
      assertThat(help(sink)).isEqualTo(new Run(ExitCode.DONE, "", ""));
    }
  }

  @Test
  void anyOtherFailureToWriteIsOne() throws IOException {
    OutputStream closed = OutputStream.nullOutputStream();
    closed.close();
    Run run = help(closed);
    assertThat(run.code()).isEqualTo(ExitCode.FAILED);
    assertThat(run.err()).contains("could not be written");
  }
}
