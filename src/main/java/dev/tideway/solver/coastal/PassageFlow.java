package dev.tideway.solver.coastal;

import dev.tideway.flow.FlowSlice;
import dev.tideway.model.Motion;
import dev.tideway.solver.Problem;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * What the flow is like along a passage.
 *
 * @param tripS about how long the passage takes in it
 * @param strongMps the speed that all but a twentieth of it stays below, whenever during that time
 */
record PassageFlow(double tripS, double strongMps) {
  private static final int STRETCHES = 24;
  private static final int TIMES = 7;

  /** A vehicle is taken to make at least this share of its speed. */
  private static final double LEAST_HEADWAY = 0.25;

  /** A smooth way is this much shorter than one between the centres of squares. */
  private static final double SMOOTHED = 0.95;

  static PassageFlow along(Passage passage, Problem problem) {
    double speedMps = problem.mission().vehicle().topSpeedMps();
    double stretchM = passage.lengthM() / STRETCHES;
    List<Square> squares = passage.squares();
    List<Square> marks = new ArrayList<>(List.of(squares.get(0)));
    float[] flow = new float[2];
    double tripS = 0;
    double goneM = 0;
    for (int k = 1; k < squares.size(); k++) {
      Square to = squares.get(k);
      goneM += squares.get(k - 1).distanceM(to);
      if (goneM >= stretchM || k == squares.size() - 1) {
        Square from = marks.get(marks.size() - 1);
        problem.flow().at(problem.startS() + tripS).sample(from.lat, from.lon, flow);
        double eastward = from.eastToM(to) / from.distanceM(to);
        double northward = from.northToM(to) / from.distanceM(to);
        double headwayMps =
            Motion.headwayMps(
                speedMps,
                flow[0] * eastward + flow[1] * northward,
                flow[0] * northward - flow[1] * eastward);
        tripS += SMOOTHED * goneM / Math.max(LEAST_HEADWAY * speedMps, headwayMps);
        goneM = 0;
        marks.add(to);
      }
    }
    return new PassageFlow(tripS, strongMps(marks, problem, tripS));
  }

  private static double strongMps(List<Square> marks, Problem problem, double tripS) {
    double[] speeds = new double[TIMES * marks.size()];
    float[] flow = new float[2];
    for (int time = 0, count = 0; time < TIMES; time++) {
      // The square root keeps the times from beating with a tide.
      FlowSlice slice =
          problem.flow().at(problem.startS() + tripS * Math.sqrt(time / (TIMES - 1.0)));
      for (Square mark : marks) {
        slice.sample(mark.lat, mark.lon, flow);
        speeds[count++] = Math.hypot(flow[0], flow[1]);
      }
    }
    Arrays.sort(speeds);
    return speeds[(int) (0.95 * (speeds.length - 1))];
  }
}
