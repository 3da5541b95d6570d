package dev.tideway.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.model.Status;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import reactor.core.publisher.Flux;

class HeapReserveTest {
  private static final int VEHICLES = 120;

  /** The budget is far more than the heap, so only the sign of a real shortage can save it. */
  public static void main(String[] args) {
    List<Event> events = new ArrayList<>(List.of(Strait.forecast("1", 0.2)));
    for (int k = 0; k < VEHICLES; k++) {
      events.add(Strait.mission("v" + k, Strait.at(20, 10 + 0.05 * k)));
      events.add(Strait.fix("v" + k, 0, -10, -15));
    }
    Fleet fleet = new Fleet(Strait.SETTINGS.withLimits(VEHICLES, Long.MAX_VALUE));
    List<Update> updates = fleet.run(Flux.fromIterable(events)).collectList().block();
    long steered =
        Strait.only(Update.Guidance.class, updates).stream()
            .filter(guidance -> guidance.status() == Status.OK)
            .count();
    List<Update.Step.Kind> steps =
        Strait.only(Update.Step.class, updates).stream().map(Update.Step::kind).toList();
    System.out.printf("steered %d, evicted %b", steered, steps.contains(Update.Step.Kind.EVICT));
  }

  @Test
  void inAHeapTooSmallForItsSolversAFleetIsSteeredWithoutRunningOut(@TempDir Path folder)
      throws IOException, InterruptedException {
    Path log = folder.resolve("output");
    Process process =
        new ProcessBuilder(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx64m",
                "-XX:+ExitOnOutOfMemoryError",
                "-cp",
                System.getProperty("java.class.path"),
                HeapReserveTest.class.getName())
            .redirectErrorStream(true)
            .redirectOutput(log.toFile())
            .start();
    try {
      assertThat(process.waitFor(5, TimeUnit.MINUTES)).as("it ended").isTrue();
    } finally {
      process.destroyForcibly();
    }

    assertThat(Files.readString(log)).endsWith("steered " + VEHICLES + ", evicted true");
    assertThat(process.exitValue()).isZero();
  }
}
