package dev.tideway.sim.demo;

import dev.tideway.flow.FlowField;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.PolicyJson;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.plan.Plan;
import dev.tideway.sim.Helm;
import dev.tideway.sim.SimulatedVehicle;
import dev.tideway.sim.SimulatedVehicle.State;
import dev.tideway.sim.demo.DemoFleet.Member;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A simulated vehicle that knows the planner only through its topics: it sends fixes, and steers by
 * the policies that come back. A policy also tells it when an operator has changed its mission.
 */
final class MqttVehicle implements AutoCloseable {
  private static final Duration PATIENCE = Duration.ofMinutes(3);

  private final Member member;
  private final FlowField truth;
  private final Topics topics;
  private final BlockingClient client;

  private Mission mission;
  private SimulatedVehicle vehicle;
  private int missions = 1;
  private Instant lastFix = Instant.MIN;
  private boolean unanswered;
  private @Nullable GuidanceMessage guidance;

  /** Null while it has no policy, and lies at anchor. */
  private @Nullable Helm helm;

  MqttVehicle(Member member, FlowField truth, Instant start, BrokerAccess broker, Topics topics)
      throws IOException {
    this.member = member;
    this.truth = truth;
    this.topics = topics;
    mission = member.mission();
    vehicle = launched(new Waypoint(member.start(), start));
    client =
        new BlockingClient(
            broker, List.of(topics.policy(member.id()), topics.guidance(member.id())));
  }

  private SimulatedVehicle launched(Waypoint start) {
    long seed = (long) member.id().hashCode() + missions;
    return new SimulatedVehicle(mission, truth, start, seed, member.speedFactor());
  }

  /** Sends its mission and its first fix. */
  void reportForDuty() throws IOException, InterruptedException {
    client.send(new Message(topics.mission(member.id()), MissionJson.write(mission), true));
    sendFix();
  }

  /** Sails up to a time, and sends a fix if one is due. */
  void sailTo(Instant time) throws IOException, InterruptedException {
    if (helm == null || !isSailing()) {
      return;
    }
    vehicle.sailOnTimer(helm, time);
    if (!time.isBefore(lastFix.plus(member.fixInterval()))) {
      sendFix();
    }
  }

  private void sendFix() throws IOException, InterruptedException {
    Fix fix = vehicle.fix(member.report());
    // The planner answers only a fix that is newer than the last.
    if (fix.time().isAfter(lastFix)) {
      client.send(new Message(topics.telemetry(member.id()), FixPayload.write(fix), false));
      lastFix = fix.time();
      unanswered = true;
    }
  }

  /** Takes what has come in, and waits until its last fix has been answered. */
  void listen(Instant now) throws IOException, InterruptedException {
    while (true) {
      Message message = client.receive(unanswered ? PATIENCE : Duration.ZERO);
      if (message == null && unanswered) {
        throw new IOException("the planner did not answer the fix of " + member.id());
      } else if (message == null) {
        return;
      } else if (message.topic().equals(topics.policy(member.id()))) {
        takePolicy(message.payload(), now);
      } else if (message.payload().length > 0) {
        takeGuidance(GuidanceJson.read(message.payload()));
      }
    }
  }

  private void takeGuidance(GuidanceMessage received) {
    // The very first fix may overtake the very first forecast.
    if (received.status() != Status.WAITING || guidance != null) {
      guidance = received;
      if (received.status() == Status.ARRIVED) {
        helm = null;
        vehicle.skipGoalsBefore(mission.goals().size());
      }
      unanswered &= !lastFix.equals(received.fixTime());
    }
  }

  private void takePolicy(byte[] payload, Instant now) throws IOException, InterruptedException {
    Plan plan = payload.length == 0 ? null : PolicyJson.read(payload).plan();
    Policy policy = plan == null ? null : plan.policy();
    if (plan == null || policy == null) {
      helm = null;
      return;
    }
    Mission planned = plan.mission().toBuilder().start(null).build();
    boolean anchored = helm == null && guidance != null;
    if (anchored || !isPartOfItsMission(planned)) {
      missions++;
      mission = planned;
      vehicle = launched(new Waypoint(vehicle.here().position(), now));
      sendFix();
    }
    vehicle.skipGoalsBefore(mission.goals().size() - planned.goals().size());
    helm = Helm.following(policy);
  }

  private boolean isPartOfItsMission(Mission planned) {
    int reached = mission.goals().size() - planned.goals().size();
    // Once it has arrived, all that is left of any mission is the place where it ended.
    return (reached >= 0 && mission.after(reached).equals(planned))
        || mission.after(mission.goals().size() - 1).toNextPlace().equals(planned);
  }

  private boolean isSailing() {
    return helm != null && vehicle.isAfloat();
  }

  Bulletin.Row row() {
    List<Goal> goals = mission.goals();
    Position from = vehicle.here().position();
    double toGoM = 0;
    for (Goal goal : goals.subList(vehicle.goalsReached(), goals.size())) {
      toGoM += Math.max(0, from.distanceM(goal.position()) - goal.radiusM());
      from = goal.position();
    }
    return new Bulletin.Row(
        member.id(),
        member.kind(),
        mission.vehicle().topSpeedMps(),
        missions,
        isSailing(),
        isSailing() ? State.UNDER_WAY : vehicle.state(),
        Math.min(vehicle.goalsReached(), goals.size() - (isSailing() ? 1 : 0)),
        goals.size(),
        vehicle.elapsedS(),
        vehicle.distanceM(),
        toGoM,
        guidance);
  }

  @Override
  public void close() {
    client.close();
  }
}
