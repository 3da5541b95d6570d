package dev.tideway.plan;

import dev.tideway.Internal;
import dev.tideway.geo.Times;
import dev.tideway.model.Action;
import dev.tideway.model.Eta;
import dev.tideway.model.Gain;
import dev.tideway.model.Goal;
import dev.tideway.model.Keeping;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A {@link Planner}'s answer.
 *
 * @param mission what was left to do at the start
 * @param reason in plain words, why the status is not {@code OK} or why the plan stops short of a
 *     later goal; null otherwise
 * @param policy leads to the mission's next goal. It is the same instance as in the previous plan
 *     unless it changed enough to matter. A vehicle that cannot reach its goal has one too, which
 *     keeps it afloat; null when nothing could be solved
 * @param route the expected way from the start through all goals; empty without a policy
 * @param eta seconds from the start to the last goal, or until a hold's station is reached; null if
 *     no flight arrives
 * @param energyJ the expected energy to the last goal; null if the vehicle's power is not known
 * @param beyondForecast whether the plan relies on flow after the forecast's last time
 * @param caveats what else a pilot should know. With {@code LATER_GOAL_BLOCKED}, the route and the
 *     figures are for the goals before that one
 * @param keeping how well the station or the line is kept; null unless that is the present task
 * @param windowProbability the chance of being at the next goal that has a time window, within that
 *     window; null if no goal has one
 * @param gain how it compares with steering straight; null without {@link Mission#forecastError}
 */
public record Plan(
    Mission mission,
    Waypoint start,
    Status status,
    @Nullable String reason,
    @Nullable Policy policy,
    List<Waypoint> route,
    @Nullable Eta eta,
    double arrivalProbability,
    @Nullable Double energyJ,
    boolean beyondForecast,
    Effort effort,
    List<Caveat> caveats,
    @Nullable Keeping keeping,
    @Nullable Double windowProbability,
    @Nullable Gain gain) {

  public Plan {
    route = List.copyOf(route);
    caveats = caveats.stream().distinct().sorted().toList();
  }

  /** A plan without caveats. */
  public Plan(
      Mission mission,
      Waypoint start,
      Status status,
      @Nullable String reason,
      @Nullable Policy policy,
      List<Waypoint> route,
      @Nullable Eta eta,
      double arrivalProbability,
      @Nullable Double energyJ,
      boolean beyondForecast,
      Effort effort) {
    this(
        mission,
        start,
        status,
        reason,
        policy,
        route,
        eta,
        arrivalProbability,
        energyJ,
        beyondForecast,
        effort,
        List.of(),
        null,
        null,
        null);
  }

  /** An answer that has only a status and its reason. */
  public static Plan unsolved(Mission mission, Waypoint start, Status status, String reason) {
    boolean arrived = status == Status.ARRIVED;
    return new Plan(
        mission,
        start,
        status,
        reason,
        null,
        List.of(),
        arrived ? Eta.ZERO : null,
        arrived ? 1 : 0,
        null,
        false,
        Effort.NONE);
  }

  /** The same plan, told of another mission or with another policy. */
  public Plan restated(Mission mission, @Nullable Policy policy) {
    return changed(
        copy -> {
          copy.mission = mission;
          copy.policy = policy;
        });
  }

  /** The same plan under another status. */
  @Internal
  public Plan withStatus(Status status, @Nullable String reason) {
    return changed(
        copy -> {
          copy.status = status;
          copy.reason = reason;
        });
  }

  @Internal
  public Plan withCaveat(Caveat caveat) {
    return changed(copy -> copy.caveats.add(caveat));
  }

  /** The same plan, to be told again with no solve of its own. */
  @Internal
  public Plan withoutEffort() {
    return changed(copy -> copy.effort = Effort.NONE);
  }

  /** The same plan on a route that begins elsewhere. Its ETA counts from there. */
  @Internal
  public Plan along(List<Waypoint> route) {
    Waypoint from = route.get(0);
    double passedS = Times.seconds(from.time()) - Times.seconds(start.time());
    Eta left =
        eta == null
            ? null
            : new Eta(
                Math.max(0, eta.meanS() - passedS),
                Math.max(0, eta.p10S() - passedS),
                Math.max(0, eta.p50S() - passedS),
                Math.max(0, eta.p90S() - passedS));
    Double leftJ =
        energyJ == null || passedS > 0
            ? null
            : (Double)
                (energyJ - passedS * mission.vehicle().powerW(mission.vehicle().topSpeedMps()));
    return changed(
        copy -> {
          copy.start = from;
          copy.route = route;
          copy.eta = left;
          copy.energyJ = leftJ;
        });
  }

  /** The same plan, for a mission of only the goals that its route visits. */
  @Internal
  public Plan reachablePart() {
    if (!caveats.contains(Caveat.LATER_GOAL_BLOCKED)) {
      return this;
    }
    List<Goal> goals = mission.goals();
    int visited = 0;
    for (Waypoint point : route) {
      while (visited < goals.size() - 1 && goals.get(visited).endsRouteAt(point.position())) {
        visited++;
      }
    }
    Mission part = mission.toBuilder().goals(goals.subList(0, Math.max(1, visited))).build();
    return changed(
        copy -> {
          copy.mission = part;
          copy.caveats.remove(Caveat.LATER_GOAL_BLOCKED);
        });
  }

  /** What to do at the start. */
  public Optional<Action> action() {
    return policy == null ? Optional.empty() : policy.actionAt(start.position(), start.time());
  }

  private Plan changed(Consumer<Copy> change) {
    Copy copy = new Copy();
    change.accept(copy);
    return new Plan(
        copy.mission,
        copy.start,
        copy.status,
        copy.reason,
        copy.policy,
        copy.route,
        copy.eta,
        arrivalProbability,
        copy.energyJ,
        beyondForecast,
        copy.effort,
        copy.caveats,
        keeping,
        windowProbability,
        gain);
  }

  /** The components in which another plan may differ from this one. */
  private final class Copy {
    Mission mission = mission();
    Waypoint start = start();
    Status status = status();
    @Nullable String reason = reason();
    @Nullable Policy policy = policy();
    List<Waypoint> route = route();
    @Nullable Eta eta = eta();
    @Nullable Double energyJ = energyJ();
    Effort effort = effort();
    final List<Caveat> caveats = new ArrayList<>(caveats());
  }
}
