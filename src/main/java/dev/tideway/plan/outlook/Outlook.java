package dev.tideway.plan.outlook;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Times;
import dev.tideway.model.Eta;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Gain;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Rollouts;
import dev.tideway.solver.Solution;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * What to promise of some solved legs, from flying them in seas that differ from the forecast as
 * real ones do. A flight keeps its sea from leg to leg, so a head current delays them all.
 *
 * @param eta null if no flight arrives
 * @param arrivalProbability never 0 or 1, since a few hundred flights cannot show either
 * @param windowProbability of being in time at the first goal that has a window; null if none has
 */
public record Outlook(
    @Nullable Eta eta, double arrivalProbability, @Nullable Double windowProbability, Gain gain) {
  /** A flight has failed once a leg has taken this many times as long as planned. */
  private static final double PATIENCE = 4;

  /** The two ways meet the same seas, so their difference needs fewer flights. */
  private static final int STRAIGHT_FLIGHTS = 48;

  /** The error that a mission asks for. Holds and transects go by what fixes show alone. */
  public static Optional<ForecastError> askedBy(Mission mission) {
    return mission.hold().isPresent() || mission.transect().isPresent()
        ? Optional.empty()
        : mission.forecastError();
  }

  /**
   * Empty unless the mission asks for it.
   *
   * @param legs all of them arrive
   * @param route leads through them from the vehicle's start
   */
  public static Optional<Outlook> of(
      Mission mission, FlowField flow, List<Solution> legs, List<Waypoint> route) {
    return askedBy(mission).map(asked -> of(mission, asked, flow, legs, route));
  }

  private static Outlook of(
      Mission mission,
      ForecastError asked,
      FlowField flow,
      List<Solution> legs,
      List<Waypoint> route) {
    SampledSeas seas = new SampledSeas(ErrorModel.of(flow, asked, route.get(0).position()), route);
    double[] plannedS = new double[SampledSeas.COUNT];
    double[] straightS = new double[STRAIGHT_FLIGHTS];
    double startS = Times.seconds(route.get(0).time());
    Double inTime = null;
    for (int k = 0; k < legs.size(); k++) {
      List<Waypoint> way = legs.get(k).flights().route();
      Problem leg = new Problem(mission.after(k), flow, way.get(0));
      double legS = Times.seconds(way.get(way.size() - 1).time()) - leg.startS();
      double limitS = PATIENCE * Math.max(legS, slackS(leg));
      Rollouts flights = new Rollouts(leg, legs.get(k).policy(), limitS);
      add(plannedS, flights, new SteeredFlights(seas, mission, null));
      add(straightS, flights, new SteeredFlights(seas, mission, leg.end().position()));
      if (inTime == null && leg.end().window() != null) {
        double closesS = leg.end().closesS() - startS;
        inTime = chance(Arrays.stream(plannedS).filter(s -> s <= closesS).count(), plannedS.length);
      }
    }
    if (inTime == null && mission.goals().stream().anyMatch(goal -> goal.window() != null)) {
      inTime = 0.0; // The legs stop short of it.
    }
    double[] arrivalsS = arrived(plannedS);
    return new Outlook(
        Flights.etaOf(arrivalsS).orElse(null),
        chance(arrivalsS.length, plannedS.length),
        inTime,
        gain(plannedS, straightS));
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
