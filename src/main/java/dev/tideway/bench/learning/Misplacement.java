package dev.tideway.bench.learning;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.util.SplittableRandom;

/**
 * A forecast that has the true flow's features, but elsewhere and at other hours. Its error is thus
 * made of real eddies and tides, and owes nothing to the random fields that flights draw.
 *
 * @param shiftM how far east and north each place takes its flow from
 */
record Misplacement(Velocity shiftM, double lateS) {
  /** The drifters' ratios have this median, and their logs this spread. */
  private static final double RATIO = 0.75;

  private static final double SPREAD = 0.25;
  private static final double FURTHEST_M = 100_000;
  private static final double LATEST_S = 86_400;
  private static final int STEPS = 25;
  private static final int PROBES = 200;

  /** The least shift, in a random direction, that makes the error as large as a random ratio. */
  static Misplacement draw(FlowField truth, Mission mission, SplittableRandom dice) {
    double ratio = RATIO * Math.exp(SPREAD * dice.nextGaussian());
    double bearingDeg = dice.nextDouble(360);
    double lateS = dice.nextDouble(-LATEST_S, LATEST_S);
    long probeSeed = dice.nextLong();
    for (int step = 1; ; step++) {
      double share = (double) step / STEPS;
      Misplacement tried =
          new Misplacement(Velocity.onHeading(bearingDeg, share * FURTHEST_M), share * lateS);
      if (step == STEPS || tried.ratio(truth, mission, new SplittableRandom(probeSeed)) >= ratio) {
        return tried;
      }
    }
  }

  /** Over a square twice as wide as the trip is long, for as long as that takes in still water. */
  private double ratio(FlowField truth, Mission mission, SplittableRandom dice) {
    Waypoint start = mission.start().orElseThrow();
    Position middle = start.position().towards(mission.goal().position(), 0.5);
    double tripM = start.position().distanceM(mission.goal().position());
    float[] real = new float[2];
    float[] told = new float[2];
    double errors = 0;
    double squares = 0;
    for (int k = 0; k < PROBES; k++) {
      Position place = middle.moved(dice.nextDouble(-tripM, tripM), dice.nextDouble(-tripM, tripM));
      double timeS =
          Times.seconds(start.time()) + dice.nextDouble(tripM / mission.vehicle().topSpeedMps());
      if (truth.terrain(place.lat(), place.lon()) == Terrain.OPEN) {
        truth.at(timeS).sample(place.lat(), place.lon(), real);
        sample(truth, truth.at(timeS - lateS), place, told);
        errors += Math.pow(told[0] - real[0], 2) + Math.pow(told[1] - real[1], 2);
        squares += real[0] * real[0] + real[1] * real[1];
      }
    }
    return Math.sqrt(errors / squares);
  }

  /** Where the shift leads ashore or off the grid, it is shortened until it does not. */
  private void sample(FlowField truth, FlowSlice slice, Position place, float[] flow) {
    Position from = place;
    for (double share = 1; share > 0.05; share -= 0.1) {
      Position tried = place.moved(share * shiftM.eastMps(), share * shiftM.northMps());
      if (truth.terrain(tried.lat(), tried.lon()) == Terrain.OPEN) {
        from = tried;
        break;
      }
    }
    slice.sample(from.lat(), from.lon(), flow);
  }

  /** It has the file's own grid, times and coast. */
  Forecast applyTo(Forecast file, FlowField truth) {
    return new Forecast(
        file.id(), file.flows().stream().map(flow -> applyTo(flow, truth)).toList(), 0);
  }

  private GriddedFlow applyTo(GriddedFlow flow, FlowField truth) {
    FlowSource misplaced =
        (step, query, window, east, north) -> {
          FlowSlice slice = truth.at(Times.seconds(flow.times().get(step)) - lateS);
          float[] told = new float[2];
          for (int k = 0; k < window.size(); k++) {
            int i = window.x0() + k % window.nx();
            int j = window.y0() + k / window.nx();
            Position node = new Position(flow.mesh().lat(i, j), flow.mesh().lon(i, j));
            boolean open = truth.terrain(node.lat(), node.lon()) == Terrain.OPEN;
            if (open) {
              sample(truth, slice, node, told);
            }
            east[k] = open ? told[0] : Float.NaN;
            north[k] = open ? told[1] : Float.NaN;
          }
        };
    return new GriddedFlow(
        flow.medium(),
        flow.mesh(),
        flow.times(),
        misplaced,
        false,
        flow.facts(),
        flow.assumptions());
  }
}
