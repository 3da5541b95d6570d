package dev.tideway.testing;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs other programs to their end. */
public final class Programs {
  private Programs() {}

  /** What a command prints. It fails the test unless it succeeds within two minutes. */
  public static String run(Object... command) {
    try {
      Path log = Files.createTempFile("tideway-", ".log");
      Process process =
          new ProcessBuilder(Stream.of(command).map(Object::toString).toList())
              .redirectErrorStream(true)
              .redirectOutput(log.toFile())
              .start();
      int code =
          process.onExit().completeOnTimeout(process, 2, TimeUnit.MINUTES).join().isAlive()
              ? -1
              : process.exitValue();
      process.destroyForcibly();
      String output = Files.readString(log);
      Files.delete(log);
      assertThat(code).as(output).isZero();
      return output;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A new folder in the build's own, for what many test classes share. */
  public static Path scratch(String name) {
    try {
      Path parent = Files.createDirectories(Path.of("target", "scratch").toAbsolutePath());
      return Files.createTempDirectory(parent, name);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
