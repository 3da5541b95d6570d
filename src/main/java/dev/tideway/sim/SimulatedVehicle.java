package dev.tideway.sim;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Action;
import dev.tideway.model.Fix;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Objective;
import dev.tideway.model.Polyline;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Obstacles;
import dev.tideway.solver.Offsets;
import java.time.Instant;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A vehicle in the true flow. Its velocity over the ground is its command, plus the flow, plus
 * Gaussian errors that are drawn anew every correlation time.
 *
 * <p>The errors depend on the seed and the time alone, so two ways of steering can be compared on
 * equal luck. It shares no code with the planner's rollouts, and so can check them.
 */
public final class SimulatedVehicle {
  /** Whether a vehicle is still going, and if not, why. */
  public enum State {
    UNDER_WAY,
    ARRIVED,
    AGROUND,
    IN_ZONE,
    /** It has left the area of the true flow. */
    OUTSIDE
  }

  /** The time and the length of a trip. */
  @Internal
  public record Arrival(double elapsedS, double distanceM) {}

  private static final double LONGEST_STEP_S = 300;
  private static final double STEPS_PER_CELL = 8;
  private static final double STEPS_PER_GOAL_RADIUS = 2;
  private static final int BISECTIONS = 20;

  private final Mission mission;
  private final FlowField truth;
  private final Obstacles obstacles;
  private final long seed;
  private final double speedFactor;
  private final double startS;
  private final Velocity persistentError;
  private final float[] sample = new float[2];

  private State state;
  private Position position;
  private double elapsedS;
  private double distanceM;
  private int goalsReached;
  private @Nullable Arrival arrival;
  private Offsets offsets = Offsets.NONE;
  private int windowsMet;

  /** The stage that it is in or, once it has arrived, the last. */
  private Objective stage;

  private Log log = new Log();

  /** Displacements since the last fix, by their cause. */
  private static final class Log {
    double seconds;
    Velocity commandM = Velocity.ZERO;
    Velocity flowM = Velocity.ZERO;
    Velocity groundM = Velocity.ZERO;
  }

  public SimulatedVehicle(Mission mission, FlowField truth, Waypoint start, long seed) {
    this(mission, truth, start, seed, 1);
  }

  /**
   * A vehicle that makes only {@code speedFactor} of the speed it is told to, and does not know.
   */
  public SimulatedVehicle(
      Mission mission, FlowField truth, Waypoint start, long seed, double speedFactor) {
    this.mission = mission;
    this.truth = truth;
    this.obstacles = new Obstacles(truth, mission.avoid());
    this.seed = new SplittableRandom(seed).nextLong();
    this.speedFactor = speedFactor;
    startS = Times.seconds(start.time());
    position = start.position();
    goalsReached = mission.objective().stagesSkippedFrom(position);
    stage = mission.after(goalsReached).objective();
    persistentError = gaussian(dice(-1), mission.uncertainty().persistentSigmaMps());
    state = look();
  }

  /** Sails until a time, or until it reaches one of its goals or fails. */
  public void sail(Helm helm, Instant until) {
    double endS = Times.seconds(until) - startS;
    int reachedBefore = goalsReached;
    while (state == State.UNDER_WAY && goalsReached == reachedBefore && elapsedS < endS - 1e-4) {
      advance(helm, endS);
    }
  }

  /**
   * Sails until a time, as a real vehicle does: only a mishap stops it sooner. It passes through
   * its goals unawares, the last one too.
   */
  @Internal
  public void sailOnTimer(Helm helm, Instant until) {
    double endS = Times.seconds(until) - startS;
    while (isAfloat() && elapsedS < endS - 1e-4) {
      advance(helm, endS);
    }
  }

  /** Whether no mishap has befallen it. */
  @Internal
  public boolean isAfloat() {
    return state == State.UNDER_WAY || state == State.ARRIVED;
  }

  /** Its trip up to the moment that it entered its last goal; null until then. */
  @Internal
  public @Nullable Arrival arrival() {
    return arrival;
  }

  /** Gives up on those of its first goals that it has not entered, and answers how many. */
  @Internal
  public int skipGoalsBefore(int next) {
    int skipped = Math.max(0, next - goalsReached);
    goalsReached += skipped;
    stage = skipped > 0 ? stageAfter(goalsReached) : stage;
    if (skipped > 0 && isAfloat()) {
      state = look();
    }
    return skipped;
  }

  private Objective stageAfter(int reached) {
    return mission.after(Math.min(reached, mission.goals().size() - 1)).objective();
  }

  /** How far it has been from its station or its line, while it had one to keep. */
  @Internal
  public Offsets offsets() {
    return offsets;
  }

  /** How many goals that have a time window it has entered within that window. */
  @Internal
  public int windowsMet() {
    return windowsMet;
  }

  private void advance(Helm helm, double endS) {
    Waypoint before = here();
    step(helm, endS);
    // A zone may be thinner than a step, and even lie just before the goal.
    state = obstacles.crossesZone(before, here()) ? State.IN_ZONE : look();
    // So may a charted spit, for a step is sized by the flow's cells.
    if (isAfloat() && obstacles.crossesLand(before.position(), position)) {
      state = State.AGROUND;
    }
  }

  private void step(Helm helm, double endS) {
    Uncertainty uncertainty = mission.uncertainty();
    long draw = (long) ((elapsedS + 1e-6) / uncertainty.correlationS());
    SplittableRandom dice = dice(draw);
    Velocity ownError = gaussian(dice, uncertainty.speedSigmaMps());
    Velocity flowError = gaussian(dice, uncertainty.flowSigmaMps()).plus(persistentError);
    Velocity command = helm.steer(position, here().time()).velocity();
    Velocity own = times(command, speedFactor).plus(ownError);

    Velocity first = own.plus(flowError).plus(flowAt(position, elapsedS));
    double untilS = Math.min(endS, (draw + 1) * uncertainty.correlationS());
    double stepS = Math.min(untilS - elapsedS, longestStepS(first.speedMps()));
    Velocity flow = flowAt(moved(first, stepS / 2), elapsedS + stepS / 2).plus(flowError);
    Velocity ground = own.plus(flow);
    if (state != State.ARRIVED) {
      double waitS = stage.earliestEndS() - startS - elapsedS;
      stepS = waitS > 0 ? Math.min(stepS, waitS + 1e-3) : cutAtGoal(ground, stepS);
      Polyline line = stage.isKeeping() ? stage.keptLine() : null;
      if (line != null) {
        offsets = offsets.plus(Offsets.of(stage, line.offsetM(moved(ground, stepS / 2)), stepS));
      }
    }

    position = moved(ground, stepS);
    elapsedS += stepS;
    distanceM += ground.speedMps() * stepS;
    log.seconds += stepS;
    log.commandM = log.commandM.plus(times(command, stepS));
    log.flowM = log.flowM.plus(times(flow, stepS));
    log.groundM = log.groundM.plus(times(ground, stepS));
  }

  /** Short enough not to step over a cell of land, or over the goal. */
  private double longestStepS(double groundMps) {
    Goal goal = mission.goals().get(Math.min(goalsReached, mission.goals().size() - 1));
    double strideM =
        Math.min(
            truth.terrainMap().resolutionM(position.lat(), position.lon()) / STEPS_PER_CELL,
            Math.max(goal.radiusM(), position.distanceM(goal.position()) / STEPS_PER_CELL)
                / STEPS_PER_GOAL_RADIUS);
    double speedMps = Math.max(groundMps, mission.vehicle().topSpeedMps());
    return Math.max(1e-3, Math.min(LONGEST_STEP_S, strideM / speedMps));
  }

  /** Ends a step just inside the goal, far enough that a rounded fix is inside too. */
  private double cutAtGoal(Velocity ground, double stepS) {
    Goal goal = mission.goals().get(goalsReached);
    double insideM = goal.radiusM() - Math.min(0.5, goal.radiusM() / 10);
    double outS = 0;
    double inS = stepS;
    if (moved(ground, stepS).distanceM(goal.position()) < insideM) {
      for (int k = 0; k < BISECTIONS; k++) {
        double middleS = (outS + inS) / 2;
        if (moved(ground, middleS).distanceM(goal.position()) < insideM) {
          inS = middleS;
        } else {
          outS = middleS;
        }
      }
    }
    return inS;
  }

  private State look() {
    List<Goal> goals = mission.goals();
    while (goalsReached < goals.size() && stage.stagesDoneAt(position, startS + elapsedS) > 0) {
      Goal goal = stage.end();
      windowsMet += goal.window() != null && startS + elapsedS <= goal.closesS() ? 1 : 0;
      stage = stageAfter(++goalsReached);
      if (goalsReached == goals.size()) {
        arrival = new Arrival(elapsedS, distanceM);
        return State.ARRIVED;
      }
    }
    Terrain terrain = truth.terrain(position.lat(), position.lon());
    if (terrain != Terrain.OPEN) {
      return terrain == Terrain.LAND ? State.AGROUND : State.OUTSIDE;
    }
    if (!truth.isWet(position.lat(), position.lon(), startS + elapsedS)) {
      return State.AGROUND; // On a flat that has dried.
    }
    if (obstacles.inZone(position.lat(), position.lon(), startS + elapsedS)) {
      return State.IN_ZONE;
    }
    return goalsReached == goals.size() ? State.ARRIVED : State.UNDER_WAY;
  }

  private Velocity flowAt(Position place, double afterS) {
    truth.at(startS + afterS).sample(place.lat(), place.lon(), sample);
    return new Velocity(sample[0], sample[1]);
  }

  private Position moved(Velocity ground, double seconds) {
    return position.moved(ground.eastMps() * seconds, ground.northMps() * seconds);
  }

  private SplittableRandom dice(long draw) {
    return new SplittableRandom(seed + draw);
  }

  private static Velocity gaussian(SplittableRandom dice, double sigmaMps) {
    return new Velocity(sigmaMps * dice.nextGaussian(), sigmaMps * dice.nextGaussian());
  }

  private static Velocity times(Velocity velocity, double factor) {
    return new Velocity(velocity.eastMps() * factor, velocity.northMps() * factor);
  }

  /** A fix with time and place alone. */
  public Fix fix() {
    return fix(Report.POSITION);
  }

  /** A fix that reports on the time since the last one. */
  public Fix fix(Report report) {
    Log since = log;
    log = new Log();
    if (since.seconds == 0) {
      return new Fix(here().time(), position);
    }
    Velocity command = times(since.commandM, 1 / since.seconds);
    Action motion = new Action(command.headingDeg(), command.speedMps());
    Velocity drift = times(since.groundM.minus(since.commandM), 1 / since.seconds);
    Instant now = here().time();
    return switch (report) {
      case FLOW -> new Fix(now, position, drift, null);
      case MOTION -> new Fix(now, position, null, motion);
      case BOTH -> new Fix(now, position, times(since.flowM, 1 / since.seconds), motion);
      case POSITION -> new Fix(now, position);
    };
  }

  public State state() {
    return state;
  }

  public Waypoint here() {
    return new Waypoint(position, Times.instant(startS + elapsedS));
  }

  public int goalsReached() {
    return goalsReached;
  }

  public double elapsedS() {
    return elapsedS;
  }

  /** The length of its track over the ground. */
  public double distanceM() {
    return distanceM;
  }
}
