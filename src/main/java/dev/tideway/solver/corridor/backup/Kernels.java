package dev.tideway.solver.corridor.backup;

import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/** Which kernel this process uses. All give the same bits, so the choice shows only in the time. */
public final class Kernels {
  /**
   * Until it is compiled, vector code is far slower than scalar code. That costs about as long as
   * the scalar kernel takes to offer so many nodes a pair of moves.
   */
  private static final long WORTH_COMPILING = 150_000_000;

  private static volatile @Nullable BackupKernel deferred;

  private Kernels() {}

  /**
   * For a process that may end after one small solve: keeps to the scalar kernel until there has
   * been work enough to pay for the other.
   *
   * @param loadVectors makes the Vector API available
   */
  public static void deferVectors(Runnable loadVectors) {
    deferred = new Deferred(WORTH_COMPILING, loadVectors);
  }

  static BackupKernel chosen() {
    BackupKernel kernel = deferred;
    return kernel == null ? fastest() : kernel;
  }

  private static BackupKernel fastest() {
    try {
      Class.forName("jdk.incubator.vector.FloatVector");
    } catch (ClassNotFoundException absent) {
      return new ScalarKernel();
    }
    return VectorKernel.isWorthwhile() ? new VectorKernel() : new ScalarKernel();
  }

  static final class Deferred implements BackupKernel {
    private final AtomicLong workLeft;
    private final Runnable loadVectors;
    private volatile BackupKernel kernel = new ScalarKernel();

    Deferred(long work, Runnable loadVectors) {
      this.workLeft = new AtomicLong(work);
      this.loadVectors = loadVectors;
    }

    @Override
    public void offer(MovePair pair, Band band) {
      long left = workLeft.get() > 0 ? workLeft.getAndAdd(-band.count) : 0;
      if (left > 0 && left <= band.count) {
        loadVectors.run();
        kernel = fastest();
      }
      kernel.offer(pair, band);
    }

    @Override
    public void advect(Advection advection, int first, int offset, int count) {
      kernel.advect(advection, first, offset, count);
    }
  }
}
