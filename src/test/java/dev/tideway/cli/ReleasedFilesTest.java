package dev.tideway.cli;

import static dev.tideway.fleet.Strait.minute;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.model.Status;
import dev.tideway.service.ServiceClient;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPInputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * A store and a recording as release 0.1.0 wrote them; never write them anew. Over a forecast of
 * still water, vehicle a passed the first of two goals and measured 0.2 m/s to the west, and c got
 * a mission. After a restart, which made a snapshot, a sent another fix, b set out, and c's mission
 * was cancelled.
 */
class ReleasedFilesTest {
  private static final Path RELEASED = Path.of("src/test/resources/service/release-0.1.0");
  private static final String FORECAST_ID = "cacf3b4b497b";

  @TempDir Path folder;

  @Test
  void theStoreComesToTheStateThatItWasLeftIn() throws IOException {
    Files.copy(RELEASED.resolve("journal.tideway"), folder.resolve("journal.tideway"));
    try (ServiceClient client = ServiceClient.of(folder, null)) {
      GuidanceMessage a = client.answer("a", 60);
      GuidanceMessage b = client.answer("b", 60);

      assertThat(a.policySeq()).isEqualTo(4);
      assertThat(b.policySeq()).isEqualTo(2);
      assertThatTheyAreUnderWay(a, b);
      String c = ServiceClient.TOPICS.guidance("c");
      client.send(ServiceClient.fix("c", 70, 0));
      ServiceClient.until(
          () ->
              client.published.stream()
                  .anyMatch(m -> m.topic().equals(c) && m.text().contains("has no mission")));
    }
  }

  @Test
  void theRecordingPlaysWhole() throws IOException {
    Run run = Run.tideway("replay", recording(), "--json");
    List<GuidanceMessage> told =
        run.out().lines().map(line -> GuidanceJson.read(line.getBytes(UTF_8))).toList();

    assertThat(run.code()).isZero();
    assertThat(run.err()).contains("Refused messages: 0").doesNotContain("cut off");
    assertThat(told)
        .extracting(GuidanceMessage::vehicle, GuidanceMessage::status, GuidanceMessage::fixTime)
        .containsExactly(
            tuple("a", Status.WAITING, null),
            tuple("a", Status.OK, minute(0)),
            tuple("a", Status.OK, minute(30)),
            tuple("c", Status.WAITING, null),
            tuple("c", Status.WAITING, null),
            tuple("a", Status.OK, minute(30)),
            tuple("a", Status.OK, minute(60)),
            tuple("b", Status.WAITING, null),
            tuple("b", Status.OK, minute(60)),
            tuple("c", Status.WAITING, null));
    assertThatTheyAreUnderWay(told.get(6), told.get(8));
  }

  @Test
  void aDifferenceComesWithItsPossibleCauses() throws IOException {
    Path recording = recording();
    Run close = Run.tideway("replay", recording, "--compare", "--eta-tolerance", 5);
    Run other = Run.tideway("replay", recording, "--compare", "--no-learning");

    assertThat(close.out()).startsWith("0 of 10 differ");
    assertThat(close.err()).doesNotContain("Another build");
    assertThat(other.code()).isEqualTo(ExitCode.FAILED);
    assertThat(other.err()).contains("Another build", "other settings");
  }

  /** Without the learned current, a would take 3,280 s and b 5,670 s. */
  private static void assertThatTheyAreUnderWay(GuidanceMessage a, GuidanceMessage b) {
    assertThat(List.of(a, b)).extracting(GuidanceMessage::forecastId).containsOnly(FORECAST_ID);
    assertThat(a.goalsReached()).isEqualTo(1);
    assertThat(a.action().headingDeg()).isBetween(75.0, 105.0);
    assertThat(a.eta().meanS()).isCloseTo(3596, withinPercentage(4));
    assertThat(b.action().headingDeg()).isBetween(255.0, 285.0);
    assertThat(b.eta().meanS()).isCloseTo(5119, withinPercentage(4));
  }

  private Path recording() throws IOException {
    Path file = folder.resolve("recording.tideway");
    try (InputStream packed = Files.newInputStream(RELEASED.resolve("recording.tideway.gz"))) {
      Files.copy(new GZIPInputStream(packed), file);
    }
    return file;
  }
}
