package dev.tideway.plan.outlook;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Times;
import dev.tideway.model.Eta;
import dev.tideway.model.Gain;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Disturbance;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ForkJoinTask;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What to promise of some solved legs, from flying them in seas that differ from the forecast as
 * real ones do. A flight keeps its sea from leg to leg, so a head current delays them all.
 *
 * @param eta null if no flight arrives
 * @param arrivalProbability never 0 or 1, since a few hundred flights cannot show either
 * @param windowProbability of being in time at the first goal that has a window; null if none has
 * @param gain null for a station or a line, which are not about being quick
 */
public record Outlook(
    @Nullable Eta eta,
    double arrivalProbability,
    @Nullable Double windowProbability,
    @Nullable Gain gain) {
  /** A flight has failed once a leg has taken this many times as long as planned. */
  private static final double PATIENCE = 4;

  /** The two ways meet the same seas, so their difference needs fewer flights. */
  private static final int STRAIGHT_FLIGHTS = 48;

  /** Offsets are means over time too, so they also need fewer. */
  private static final int KEEPING_FLIGHTS = 48;

  /** Of the seas, the second thread takes these, and the straight flights. */
  private static final double SECOND_THREAD = 0.35;

  /** How much work an outlook may take. */
  public enum Care {
    /** A quarter of the seas, for an answer that another will soon replace. */
    ROUGH,
    FULL,
    /** The same answer as {@link #FULL}, from two threads. */
    PARALLEL
  }

  /**
   * Empty unless the mission asks for it, and for a hold that has begun: see {@link #keeping}.
   *
   * @param legs all of them arrive
   * @param route leads through them from the vehicle's start
   */
  public static Optional<Outlook> of(
      Mission mission, FlowField flow, List<Solution> legs, List<Waypoint> route, Care care) {
    return mission
        .forecastError()
        .filter(asked -> !mission.objective().isHold())
        .map(asked -> ErrorModel.of(flow, asked, route.get(0).position()))
        .map(model -> of(new Trip(mission, flow, legs, route, model), care));
  }

  /** The present leg or hold, flown in such seas. Empty unless the mission asks for it. */
  public static Optional<Flights> keeping(Mission mission, FlowField flow, Solution leg) {
    List<Waypoint> way = leg.flights().route();
    Problem problem = new Problem(mission, flow, way.get(0));
    return seasAlong(mission, flow, way)
        .map(seas -> flights(problem, leg).fly(KEEPING_FLIGHTS, seas));
  }

  /** The chance to stay afloat, from the flights of {@link #keeping}. So few cannot make it 1. */
  public static double chanceAfloat(Flights kept) {
    return chance(Math.round(kept.arrivalProbability() * KEEPING_FLIGHTS), KEEPING_FLIGHTS);
  }

  /** Such seas, for one batch of flights. Empty unless the mission asks for them. */
  public static Optional<Disturbance> seasAlong(
      Mission mission, FlowField flow, List<Waypoint> route) {
    return mission
        .forecastError()
        .map(asked -> new SampledSeas(ErrorModel.of(flow, asked, route.get(0).position()), route))
        .map(seas -> new SteeredFlights(seas, mission, null));
  }

  private static Rollouts flights(Problem problem, Solution leg) {
    List<Waypoint> way = leg.flights().route();
    double legS = Times.seconds(way.get(way.size() - 1).time()) - problem.startS();
    boolean holds = problem.mission().objective().isHold();
    return new Rollouts(
        problem, leg.policy(), holds ? legS : PATIENCE * Math.max(legS, slackS(problem)));
  }

  private record Trip(
      Mission mission,
      FlowField flow,
      List<Solution> legs,
      List<Waypoint> route,
      ErrorModel model) {
    /**
     * Flies some seas, and steers straight in the first few.
     *
     * @param plannedS gets, for each leg and each of those seas, the time until that leg ends
     */
    void fly(int from, int to, double[][] plannedS, double[] straightS) {
      SampledSeas seas = new SampledSeas(model, route);
      for (int k = 0; k < legs.size(); k++) {
        Problem leg = new Problem(mission.after(k), flow, legs.get(k).flights().route().get(0));
        Rollouts flights = flights(leg, legs.get(k));
        double[] legS = flights.arrivalsS(from + 1, to, new SteeredFlights(seas, mission, null));
        for (int sea = from; sea < to; sea++) {
          plannedS[k][sea] = (k == 0 ? 0 : plannedS[k - 1][sea]) + legS[sea - from];
        }
        if (straightS.length > 0) {
          add(straightS, flights, new SteeredFlights(seas, mission, leg.end().position()));
        }
      }
    }
  }

  private static Outlook of(Trip trip, Care care) {
    Mission mission = trip.mission;
    int fewer = care == Care.ROUGH ? 4 : 1;
    int count = SampledSeas.COUNT / fewer;
    boolean isTrip = mission.hold().isEmpty() && mission.transect().isEmpty();
    double[][] plannedS = new double[trip.legs.size()][count];
    double[] straightS = new double[isTrip ? STRAIGHT_FLIGHTS / fewer : 0];
    if (care == Care.PARALLEL) {
      int split = (int) (SECOND_THREAD * count);
      ForkJoinTask<?> second = ForkJoinTask.adapt(() -> trip.fly(0, split, plannedS, straightS));
      second.fork();
      trip.fly(split, count, plannedS, new double[0]);
      second.join();
    } else {
      trip.fly(0, count, plannedS, straightS);
    }
    double[] wholeS = plannedS[plannedS.length - 1];
    double[] arrivalsS = arrived(wholeS);
    return new Outlook(
        Flights.etaOf(arrivalsS).orElse(null),
        chance(arrivalsS.length, count),
        inTime(trip, plannedS),
        isTrip ? gain(wholeS, straightS) : null);
  }

  private static @Nullable Double inTime(Trip trip, double[][] plannedS) {
    for (int k = 0; k < plannedS.length; k++) {
      Goal end = trip.mission.after(k).objective().end();
      if (end.window() != null) {
        double closesS = end.closesS() - Times.seconds(trip.route.get(0).time());
        return chance(
            Arrays.stream(plannedS[k]).filter(s -> s <= closesS).count(), plannedS[k].length);
      }
    }
    // The legs may stop short of it.
    return trip.mission.goals().stream().anyMatch(goal -> goal.window() != null) ? 0.0 : null;
  }

  /** The time to cross the goal, so that the last metres are not judged by their own length. */
  private static double slackS(Problem leg) {
    return 2 * leg.end().radiusM() / leg.mission().vehicle().topSpeedMps();
  }

  private static void add(double[] totalsS, Rollouts flights, SteeredFlights steered) {
    double[] legS = flights.arrivalsS(totalsS.length, steered);
    Arrays.setAll(totalsS, k -> totalsS[k] + legS[k]);
  }

  private static Gain gain(double[] plannedS, double[] straightS) {
    int count = straightS.length;
    double[] savedS =
        arrived(IntStream.range(0, count).mapToDouble(k -> straightS[k] - plannedS[k]).toArray());
    long first =
        IntStream.range(0, count)
            .filter(k -> !Double.isNaN(plannedS[k]) && !(straightS[k] <= plannedS[k]))
            .count();
    return new Gain(
        savedS.length == 0 ? 0 : savedS[savedS.length / 2],
        chance(first, count),
        chance(arrived(straightS).length, count));
  }

  private static double[] arrived(double[] timesS) {
    return Arrays.stream(timesS).filter(timeS -> !Double.isNaN(timeS)).sorted().toArray();
  }

  /** Laplace's rule of succession. */
  private static double chance(long successes, int trials) {
    return (successes + 1.0) / (trials + 2);
  }
}
