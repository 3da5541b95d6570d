package dev.tideway.solver.corridor.backup;

import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Which kernel backs up the next layer. All give the same bits, so the choice shows only in the
 * time.
 *
 * <p>Until the JIT compiler gets to it, vector code is up to a hundred times slower than scalar
 * code, and on busy cores that can take a minute. Yet it is compiled only if it runs. So a process
 * starts with the scalar kernel, and the other then gets a third of the time for as long as it is
 * slow.
 */
public final class KernelChoice {
  /** About what it costs to load and compile the vector kernel. A short command never pays it. */
  private static final long HEAD_START_NANOS = 1_000_000_000;

  /** A layer is slow if each node takes this many times as long as with the scalar kernel. */
  private static final double SLOW = 2;

  private static final int SCALAR_SHARES = 2;

  /** The weight of the latest layer in the scalar kernel's pace. */
  private static final double LATEST = 0.1;

  private static volatile Runnable loadVectors = () -> {};

  static final KernelChoice OF_PROCESS = new KernelChoice(HEAD_START_NANOS, KernelChoice::fastest);

  private final BackupKernel scalar = new ScalarKernel();
  private final Supplier<BackupKernel> source;
  private volatile @Nullable BackupKernel vector;

  // Threads race on these. A lost update only moves the next change of kernel.
  private long scalarOwedNanos;
  private double scalarNanosPerNode;
  private boolean lastWasSlow;

  KernelChoice(long headStartNanos, Supplier<BackupKernel> vector) {
    scalarOwedNanos = headStartNanos;
    source = vector;
  }

  /** For a JVM that was started without the Vector API: how to load it, when it is first wanted. */
  public static void loadVectorsBy(Runnable loader) {
    loadVectors = loader;
  }

  /** The vector kernel if the JVM has the Vector API, and else a scalar one. */
  static BackupKernel fastest() {
    loadVectors.run();
    try {
      Class.forName("jdk.incubator.vector.FloatVector");
    } catch (ClassNotFoundException absent) {
      return new ScalarKernel();
    }
    return VectorKernel.isWorthwhile() ? new VectorKernel() : new ScalarKernel();
  }

  BackupKernel next() {
    if (scalarOwedNanos > 0) {
      return scalar;
    }
    BackupKernel known = vector;
    return known == null ? firstVector() : known;
  }

  private synchronized BackupKernel firstVector() {
    BackupKernel known = vector == null ? source.get() : vector;
    vector = known;
    return known;
  }

  /** Notes how long a kernel from {@link #next} took over a layer. */
  void took(BackupKernel kernel, long nanos, int nodes) {
    double nanosPerNode = (double) nanos / nodes;
    if (kernel.equals(scalar)) {
      scalarOwedNanos -= nanos;
      scalarNanosPerNode += LATEST * (nanosPerNode - scalarNanosPerNode);
      return;
    }
    // One slow layer may only have been interrupted.
    boolean slow = nanosPerNode > SLOW * scalarNanosPerNode;
    if (slow && lastWasSlow) {
      scalarOwedNanos = SCALAR_SHARES * nanos;
    } else if (slow != lastWasSlow) {
      lastWasSlow = slow;
    }
  }
}
