package dev.tideway.flow.frames;

import java.util.Arrays;

/** Frames at a rising list of times, the knots. The flow is linear in time between them. */
interface Timeline {
  /** The times of the frames. Not a copy. */
  double[] knotsS();

  FrameStore frames();

  /** The standard deviation of each component's error at a node. */
  default double errorSigmaMps(int i, int j, double timeS) {
    return 0;
  }

  default double errorCorrelationS() {
    return Double.POSITIVE_INFINITY;
  }

  /** The last of some rising times that is not after a time; 0 if all are. */
  static int floor(double[] timesS, double timeS) {
    int found = Arrays.binarySearch(timesS, timeS);
    return found >= 0 ? found : Math.max(0, -found - 2);
  }

  /** The forecast's own steps. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared.
  record Linear(double[] knotsS, FrameStore frames) implements Timeline {}
}
