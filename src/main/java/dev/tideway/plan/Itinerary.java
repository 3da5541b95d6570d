package dev.tideway.plan;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Eta;
import dev.tideway.model.Keeping;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.FlownOutlook;
import dev.tideway.plan.outlook.Outlook;
import dev.tideway.solver.Flights;
import dev.tideway.solver.Offsets;
import dev.tideway.solver.Solution;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The solved legs of a mission, one after another, added up into a plan. */
final class Itinerary {
  private final Mission mission;
  private final FlowField flow;
  private final List<Solution> legs = new ArrayList<>();
  private final List<Waypoint> route = new ArrayList<>();

  /** Why the legs stop before the last goal, if they do although each of them arrives. */
  private @Nullable String obstacle;

  private @Nullable FlownOutlook flownOutlook;

  /** {@code earlier} is from an earlier plan of the same mission. */
  Itinerary(Mission mission, FlowField flow, Waypoint start, @Nullable FlownOutlook earlier) {
    flownOutlook = earlier;
    this.mission = mission;
    this.flow = flow;
    route.add(start);
  }

  /** Where and when the next leg starts. */
  Waypoint end() {
    return route.get(route.size() - 1);
  }

  /** Adds a leg. A later one that does not arrive ends the plan before it instead. */
  void add(Solution leg) {
    if (!legs.isEmpty() && !succeeds(legs.size(), leg.flights())) {
      stop(whyUnreachable(legs.size()));
      return;
    }
    legs.add(leg);
    List<Waypoint> points = leg.flights().route();
    route.addAll(points.subList(1, points.size()));
  }

  /** Ends the plan at the goal of the last leg, since the next goal cannot be planned for. */
  void stop(String why) {
    obstacle = why;
  }

  boolean isOpenEnded() {
    return obstacle == null && arrives();
  }

  /** Whether every leg so far reaches its goal, or keeps its station. */
  boolean arrives() {
    return IntStream.range(0, legs.size()).allMatch(k -> succeeds(k, legs.get(k).flights()));
  }

  /** A hold goes on however far the flow sets the vehicle off, as long as a way leads back. */
  private boolean succeeds(int leg, Flights flights) {
    if (mission.hold().isPresent() && leg == mission.goals().size() - 1) {
      return flights.offsets().seconds() > 0 && flights.route().size() > 1;
    }
    return flights.routeArrives() && flights.arrivalProbability() >= Planner.LEAST_CHANCE;
  }

  /** What the next plan may carry on from, once this one is made. */
  @Nullable FlownOutlook flownOutlook() {
    return flownOutlook;
  }

  private @Nullable Outlook outlook(Outlook.Care care) {
    Outlook outlook =
        flownOutlook == null ? null : flownOutlook.carriedTo(mission, flow, legs).orElse(null);
    if (outlook == null) {
      outlook = Outlook.of(mission, flow, legs, route, care).orElse(null);
      flownOutlook =
          outlook == null || care == Outlook.Care.ROUGH
              ? null
              : FlownOutlook.of(outlook, mission, flow, legs).orElse(null);
    }
    return outlook;
  }

  Plan toPlan(Duration elapsed, Outlook.Care care) {
    boolean arrives = arrives();
    List<Flights> flown = legs.stream().map(Solution::flights).toList();
    boolean timed = arrives && flown.stream().allMatch(flights -> flights.eta().isPresent());
    Eta planned = timed ? eta() : null;
    Schedule schedule = new Schedule(mission, flown);
    Outlook outlook = timed ? outlook(care) : null;
    Double windowProbability =
        outlook == null ? schedule.windowProbability() : outlook.windowProbability();
    boolean keeps = arrives && mission.objective().isKeeping();
    Flights kept = keeps ? Outlook.keeping(mission, flow, legs.get(0)).orElse(flown.get(0)) : null;
    double chance = outlook == null ? arrivalProbability() : outlook.arrivalProbability();
    Eta likely = outlook == null || outlook.eta() == null ? planned : outlook.eta();
    if (kept != null && mission.objective().isHold()) {
      chance =
          mission.forecastError().isPresent()
              ? Outlook.chanceAfloat(kept)
              : kept.arrivalProbability();
      likely = kept.eta().orElse(null);
    }
    Eta eta = likely == null || obstacle != null ? likely : schedule.completed(likely);
    double stretch =
        planned == null || eta == null || mission.hold().isPresent()
            ? 1
            : (1 + eta.meanS()) / (1 + planned.meanS());
    return new Plan(
        mission,
        route.get(0),
        arrives ? Status.OK : Status.UNREACHABLE,
        arrives ? shortfall() : whyUnreachable(0),
        legs.get(0).policy(),
        route,
        eta,
        arrives || mission.goals().size() == 1 ? chance : 0,
        arrives && mission.vehicle().drawsPower() ? stretch * sum(Flights::meanEnergyJ) : null,
        outlastsForecast(planned == null || eta == null ? 0 : eta.p90S() - planned.p50S()),
        effort(elapsed),
        caveats(windowProbability),
        kept == null ? null : keeping(kept.offsets()),
        windowProbability,
        outlook == null ? null : outlook.gain());
  }

  private List<Caveat> caveats(@Nullable Double windowProbability) {
    List<Caveat> caveats = new ArrayList<>();
    if (obstacle != null) {
      caveats.add(Caveat.LATER_GOAL_BLOCKED);
    }
    if (windowProbability != null && windowProbability < 0.5) {
      caveats.add(Caveat.LATE_FOR_WINDOW);
    }
    return caveats;
  }

  private Keeping keeping(Offsets offsets) {
    Flights flights = legs.get(0).flights();

    Position here = route.get(0).position();
    Waypoint end = flights.route().get(flights.route().size() - 1);
    int leg = mission.legsDone();
    return new Keeping(
        Objects.requireNonNull(mission.objective().keptLine()).offsetM(here),
        offsets.meanM(),
        offsets.rmsM(),
        offsets.shareWithin(),
        Times.seconds(end.time()) - Times.seconds(route.get(0).time()),
        mission
            .transect()
            .map(line -> new Keeping.Lap(line.lapOf(leg), line.laps(), line.progress(leg, here)))
            .orElse(null));
  }

  private @Nullable String shortfall() {
    return obstacle == null ? null : obstacle + "; the route and the ETA end at the goal before it";
  }

  private String whyUnreachable(int index) {
    String goal = mission.objective().nameOfEnd(index);
    return "at %s m/s the vehicle cannot reach %s: the flow is too strong, or land or a zone bars"
            .formatted(mission.vehicle().topSpeedMps(), goal)
        + " the way";
  }

  private double arrivalProbability() {
    return legs.stream()
        .mapToDouble(leg -> leg.flights().arrivalProbability())
        .reduce(1, (a, b) -> a * b);
  }

  private double sum(ToDoubleFunction<Flights> figure) {
    return legs.stream().map(Solution::flights).mapToDouble(figure).sum();
  }

  private Eta eta() {
    List<Eta> etas = legs.stream().map(leg -> leg.flights().eta().orElseThrow()).toList();
    double medianS = etas.stream().mapToDouble(Eta::p50S).sum();
    return new Eta(
        etas.stream().mapToDouble(Eta::meanS).sum(),
        medianS - spread(etas, eta -> eta.p50S() - eta.p10S()),
        medianS,
        medianS + spread(etas, eta -> eta.p90S() - eta.p50S()));
  }

  /** Independent spreads add in squares; under an error that persists, they may add up whole. */
  private double spread(List<Eta> etas, ToDoubleFunction<Eta> side) {
    Waypoint last = end();
    double fieldMps =
        flow.errorSigmaMps(
            last.position().lat(), last.position().lon(), Times.seconds(last.time()));
    boolean persists = mission.uncertainty().persistentSigmaMps() + fieldMps > 0;
    return etas.stream().mapToDouble(side).reduce(0, persists ? Double::sum : Math::hypot);
  }

  /** Whether the route passes anywhere after its data ends, when it runs this late at its end. */
  private boolean outlastsForecast(double lateS) {
    double startS = Times.seconds(route.get(0).time());
    double tripS = Math.max(1, Times.seconds(end().time()) - startS);
    for (Waypoint point : route) {
      double timeS = Times.seconds(point.time());
      double dataEndS = flow.endS(point.position().lat(), point.position().lon());
      if (timeS + lateS * (timeS - startS) / tripS > dataEndS) {
        return true;
      }
    }
    return false;
  }

  private Effort effort(Duration elapsed) {
    return new Effort(
        legs.get(0).warm(),
        legs.stream().mapToLong(Solution::backups).sum(),
        legs.stream().mapToInt(Solution::rounds).sum(),
        legs.stream().allMatch(Solution::converged),
        elapsed);
  }
}
