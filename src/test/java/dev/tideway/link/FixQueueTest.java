package dev.tideway.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FixQueueTest {
  private static final Velocity CURRENT = new Velocity(0.1, -0.2);

  @TempDir Path data;

  private FixQueue open() throws IOException {
    return new FixQueue(data.resolve("fixes.json"));
  }

  private static Fix fix(long second) {
    return new Fix(Instant.parse("2024-06-01T00:00:00Z").plusSeconds(second), new Position(43, -9));
  }

  @Test
  void aRestartLosesNoFixAndRepeatsNone() throws Exception {
    FixQueue queue = open();
    queue.add("g", fix(0));
    queue.add("g", fix(600));
    queue.published(queue.awaitFirst());
    queue.save();

    queue = open();
    assertThat(queue.add("g", fix(1))).isFalse();
    assertThat(queue.add("g", fix(600))).isFalse();
    assertThat(queue.awaitFirst().fix()).isEqualTo(fix(600));
    queue.published(queue.awaitFirst());
    assertThat(queue.add("h", fix(0))).isTrue();
    assertThat(queue.awaitFirst().vehicle()).isEqualTo("h");
  }

  @Test
  void aFixDatedAheadHoldsUpNoOther() throws IOException {
    FixQueue queue = open();
    queue.add("g", fix(1_000_000));

    assertThat(queue.add("g", fix(0))).isTrue();
  }

  @Test
  void aLogLongerThanItsMemoryIsNoNewsWhenItIsReadAgain() throws IOException {
    FixQueue queue = open();
    for (int pass = 0; pass < 2; pass++) {
      for (int k = 0; k < FixQueue.MAX_TIMES + 10; k++) {
        assertThat(queue.add("g", fix(60L * k))).isEqualTo(pass == 0);
      }
    }
  }

  @Test
  void onlyTheLastFixIsCompletedByItsFlowAndOnlyOnce() throws IOException {
    FixQueue queue = open();
    queue.add("g", fix(0));
    queue.add("g", fix(600));
    queue.save();

    queue = open();
    assertThat(queue.add("g", fix(0).withFlow(CURRENT))).isFalse();
    assertThat(queue.add("g", fix(600).withFlow(CURRENT))).isTrue();
    assertThat(queue.add("g", fix(600).withFlow(CURRENT))).isFalse();
  }

  @Test
  void aFileOfALaterVersionIsRefusedByName() throws IOException {
    Files.writeString(data.resolve("fixes.json"), "{\"version\": 2}");

    assertThatThrownBy(this::open)
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll("fixes.json", "later Tideway");
  }
}
