package dev.tideway.solver.corridor.backup;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

/** The times here are made up: nothing is measured. */
class KernelChoiceTest {
  private static final int NODES = 1000;
  private static final long SCALAR_NANOS = 100_000;

  private final BackupKernel vector = new ScalarKernel();
  private final AtomicInteger loads = new AtomicInteger();
  private final KernelChoice choice =
      new KernelChoice(
          50 * SCALAR_NANOS,
          () -> {
            loads.incrementAndGet();
            return vector;
          });

  /** The share of the time that goes to the vector kernel, if its layers take so long. */
  private double vectorShare(int layers, long vectorNanos) {
    long ofVector = 0;
    long all = 0;
    for (int layer = 0; layer < layers; layer++) {
      BackupKernel kernel = choice.next();
      long nanos = kernel.equals(vector) ? vectorNanos : SCALAR_NANOS;
      choice.took(kernel, nanos, NODES);
      ofVector += kernel.equals(vector) ? nanos : 0;
      all += nanos;
    }
    return (double) ofVector / all;
  }

  @Test
  void vectorsAreLoadedOnceAndOnlyWhenTheWorkHasPaidForThem() {
    assertThat(vectorShare(50, SCALAR_NANOS / 8)).isZero();
    assertThat(loads).hasValue(0);

    assertThat(vectorShare(50, SCALAR_NANOS / 8)).isOne();
    assertThat(loads).hasValue(1);
  }

  @Test
  void slowVectorsGetAThirdOfTheTimeAndAllOfItOnceTheyAreFast() {
    assertThat(vectorShare(20_000, 100 * SCALAR_NANOS)).isCloseTo(1 / 3.0, within(0.01));

    vectorShare(201, SCALAR_NANOS / 8);
    assertThat(vectorShare(100, SCALAR_NANOS / 8)).isOne();
  }

  @Test
  void oneInterruptedLayerChangesNothing() {
    vectorShare(60, SCALAR_NANOS / 8);
    vectorShare(1, 100 * SCALAR_NANOS);

    assertThat(vectorShare(100, SCALAR_NANOS / 8)).isOne();
  }

  @Test
  void theVectorKernelIsUsedWhereTheApiIsPresent() {
    assertThat(KernelChoice.fastest()).isInstanceOf(VectorKernel.class);
  }
}
