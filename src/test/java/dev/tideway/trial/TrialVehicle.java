package dev.tideway.trial;

import static dev.tideway.trial.ShoreStation.TOPICS;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.flow.FlowField;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.export.WrittenWaypoints;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.OnboardPolicy;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.plan.orders.Navigator;
import dev.tideway.plan.orders.Orders;
import dev.tideway.sim.Helm;
import dev.tideway.sim.SimulatedVehicle;
import dev.tideway.trial.ShoreStation.Answer;
import dev.tideway.trial.Tasking.Task;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.SplittableRandom;
import java.util.regex.Pattern;

/**
 * A vehicle and its pilot. It calls on a timer, over a link that is sometimes down, with a receiver
 * that is sometimes wrong, and obeys whatever file or policy it is given. Its pilot gives it a new
 * mission when the guidance says that it has arrived.
 */
final class TrialVehicle {
  private static final Pattern RADIUS = Pattern.compile("(?:wpt_dist\\(m\\) |radius=|Z,)(\\d+)");

  /** So many hours without usable orders strand a vehicle. */
  private static final int STRANDED_H = 24;

  private final String id;
  private final VehicleKind kind;
  private final int number;
  private final FlowField truth;
  private final ShoreStation shore;
  private final TrialLog log;
  private final SplittableRandom luck;
  private final Tasking tasking;

  private Task task;
  private Waypoint began;
  private Instant overdue;
  private Mission mission;
  private SimulatedVehicle vehicle;
  private Navigator navigator;
  private Helm helm;
  private Instant lastUsable;
  private String loadedFile;
  private Fix unsent;
  private Fix sent;
  private Instant lateTime;
  private Instant calledAt;

  /** The policy that stood when it was given a mission; a newer one is for that mission. */
  private long seqBeforeTask;

  TrialVehicle(
      int number, long seed, FlowField truth, ShoreStation shore, TrialLog log, Instant start) {
    this.number = number;
    this.truth = truth;
    this.shore = shore;
    this.log = log;
    kind = VehicleKind.of(number);
    id = kind.name().toLowerCase(Locale.ROOT) + "-" + number;
    luck = new SplittableRandom(1000 * seed + number);
    tasking = new Tasking(kind, luck.split());
    launch(new Waypoint(tasking.place(), start));
  }

  private void launch(Waypoint here) {
    assign(here);
    navigator =
        new Navigator(
            mission.orders().orElse(new OrdersRequest("", 1)), kind.speedMps, truth, here);
    helm = navigator::steer;
    loadedFile = null;
  }

  private void assign(Waypoint here) {
    task = tasking.next(here.position(), here.time());
    began = here;
    overdue = task.overdue();
    mission = MissionJson.read(task.json().getBytes(UTF_8));
    // Every seventh is fouled, and does not know.
    vehicle =
        new SimulatedVehicle(mission, truth, here, luck.nextLong(), number % 7 == 6 ? 0.85 : 1);
    lastUsable = here.time();
    Answer before = shore.answer(id);
    seqBeforeTask = before == null ? 0 : before.guidance().policySeq();
    shore.send(TOPICS.mission(id), task.json().getBytes(UTF_8));
    log.note(here.time(), id, "mission", task.json());
  }

  /** Whether it surfaces or calls in an hour. All do at the start. */
  boolean isDue(int hour) {
    return hour == 0 || (hour + number / 2) % kind.callEveryH == 0;
  }

  /** Sails up to its call. One that has grounded is put back where it last called. */
  void sailTo(Instant now) {
    Position last = vehicle.here().position();
    vehicle.sailOnTimer(helm, now);
    if (!vehicle.isAfloat()) {
      log.fail(
          now, id, "aground", vehicle.state() + " on a " + task.kind() + " at " + vehicle.here());
      launch(new Waypoint(last, now));
    }
  }

  /** Sends a fix, unless the link is down. With {@code flawless}, nothing goes wrong. */
  boolean call(boolean flawless) {
    Fix fix = vehicle.fix(kind.report);
    navigator.fix(fix.waypoint());
    calledAt = fix.time();
    log.note(calledAt, id, "surfacing", new String(FixPayload.write(fix), UTF_8));
    int percent = flawless ? 100 : luck.nextInt(100);
    if (percent < 3) {
      unsent = fix;
      log.note(calledAt, id, "call missed", "");
      return false;
    }
    sent = percent == 3 ? spike(fix) : percent == 4 ? misdated(fix) : fix;
    send(sent);
    if (percent == 5 || percent == 6) {
      log.note(calledAt, id, "fix repeated", "");
      send(sent);
    }
    lateTime = unsent == null ? null : unsent.time();
    if (unsent != null) {
      log.note(calledAt, id, "fix late", unsent.time());
      send(unsent);
      unsent = null;
    }
    return true;
  }

  private void send(Fix fix) {
    shore.send(TOPICS.telemetry(id), FixPayload.write(fix));
  }

  /** From 5 to 500 km out. */
  private Fix spike(Fix fix) {
    double offM = 5000 * Math.pow(100, luck.nextDouble());
    double angle = luck.nextDouble(2 * Math.PI);
    Position place = fix.position().moved(offM * Math.sin(angle), offM * Math.cos(angle));
    log.note(calledAt, id, "fix spiked", place);
    return new Fix(fix.time(), place, fix.flow(), fix.motion());
  }

  /** By a day either way, a year, or a rollover of the GPS week. */
  private Fix misdated(Fix fix) {
    int days = List.of(1, -1, 365, -7 * 1024).get(luck.nextInt(4));
    log.note(calledAt, id, "fix misdated", days + " days");
    // The odd second keeps it apart from the true fix of that hour.
    return fix.at(fix.time().plus(Duration.ofDays(days)).plusSeconds(Math.abs(days) == 1 ? 1 : 0));
  }

  /** Stays on the line until its fix is answered or passed over. */
  void awaitAnswer() throws InterruptedException {
    if (!shore.await(() -> isAnswered() || shore.hasPassedOver(id, sent.time()))) {
      log.fail(calledAt, id, "unanswered", sent);
    }
  }

  private boolean isAnswered() {
    Answer answer = shore.answer(id);
    Instant answered = answer == null ? null : answer.guidance().fixTime();
    // A late fix may show up a misdated one, and be answered in its place.
    return answered != null
        && (answered.equals(sent.time())
            || answered.equals(calledAt)
            || (answered.equals(lateTime) && sent.time().isAfter(calledAt)));
  }

  /** Gives it a new mission if it has finished this one, or is stranded on it. */
  boolean retask() {
    Waypoint here = vehicle.here();
    GuidanceMessage guidance = shore.answer(id).guidance();
    // The pilot does not act on an answer to a fix of some other day, or to one that is doubted.
    if (!calledAt.equals(guidance.fixTime()) || guidance.warnings().contains("fix-doubted")) {
      return false;
    } else if (guidance.status() == Status.ARRIVED) {
      String event = task.kind() + (vehicle.arrival() == null ? " only counted" : " done");
      log.note(calledAt, id, event, vehicle.offsets());
    } else if (calledAt.isAfter(overdue) && !isHeldBackByTheSea()) {
      log.fail(calledAt, id, "stranded", "overdue on a " + task.kind() + " at " + here);
    } else {
      vehicle.skipGoalsBefore(Math.min(guidance.goalsReached(), mission.goals().size() - 1));
      return false;
    }
    assign(here);
    return true;
  }

  /**
   * The way may be far longer than the direct one, or against a stream. So an overdue mission is
   * counted, and given twice the time of a plan that knew the true flow, and three days.
   */
  private boolean isHeldBackByTheSea() {
    if (overdue.equals(task.overdue()) && mission.hold().isEmpty()) {
      Plan best = new Planner(mission, PlannerSettings.DEFAULT.withThreads(1)).plan(truth, began);
      Instant end =
          best.route().isEmpty() ? began.time() : best.route().get(best.route().size() - 1).time();
      Duration least = Duration.between(began.time(), end);
      log.note(calledAt, id, "overdue", "a plan in the true flow takes " + least.toHours() + " h");
      overdue = began.time().plus(least.multipliedBy(2)).plus(Duration.ofDays(3));
    }
    return !calledAt.isAfter(overdue);
  }

  /** Stays on the line until the guidance is for the mission that it was just given. */
  void awaitNewPlan() throws InterruptedException {
    boolean planned =
        shore.await(
            () -> {
              GuidanceMessage guidance = shore.answer(id).guidance();
              return guidance.status() == Status.OK
                  ? guidance.policySeq() > seqBeforeTask
                  : guidance.status() != Status.ARRIVED;
            });
    if (!planned) {
      log.fail(calledAt, id, "unanswered", task.json());
    }
  }

  /** Takes the orders or the policy that stand. If there are none, it keeps to its last. */
  void obey() {
    Answer answer = shore.answer(id);
    GuidanceMessage guidance = answer.guidance();
    log.note(
        calledAt,
        id,
        "guidance " + guidance.status(),
        new String(GuidanceJson.write(guidance), UTF_8));
    boolean given = false;
    if (mission.orders().isEmpty() && answer.policy() != null) {
      helm = Helm.following(OnboardPolicy.decode(answer.policy().payload()).policy());
      given = true;
    } else if (answer.orders() != null && answer.orders().text().equals(loadedFile)) {
      given = true; // A link sends a file once, so the vehicle goes on from where it is in it.
    } else if (answer.orders() != null) {
      loadedFile = answer.orders().text();
      Orders orders = read(loadedFile);
      log.note(
          calledAt,
          id,
          "orders",
          orders.radiusM() + " m " + orders.waypoints().stream().map(Waypoint::position).toList());
      navigator.follow(orders);
      given = true;
    }
    if (given && guidance.status() == Status.OK && calledAt.equals(guidance.fixTime())) {
      lastUsable = calledAt;
    } else {
      log.note(calledAt, id, "call without usable orders", guidance.reason());
    }
    if (Duration.between(lastUsable, calledAt).toHours() > STRANDED_H) {
      log.fail(calledAt, id, "stranded", "no usable orders for a day at " + vehicle.here());
      lastUsable = calledAt;
    }
  }

  private Orders read(String file) {
    ExportFormat format = ExportFormat.named(mission.orders().orElseThrow().format());
    List<Position> places =
        format == ExportFormat.CSV
            ? file.lines().skip(1).map(TrialVehicle::placeInCsv).toList()
            : WrittenWaypoints.in(format, file);
    // An autopilot has a radius of its own.
    double radiusM =
        RADIUS
            .matcher(file)
            .results()
            .mapToDouble(found -> Double.parseDouble(found.group(1)))
            .findFirst()
            .orElse(10);
    List<Waypoint> waypoints = places.stream().map(place -> new Waypoint(place, calledAt)).toList();
    return new Orders(vehicle.here(), waypoints, radiusM, false);
  }

  private static Position placeInCsv(String row) {
    String[] cells = row.split(",", -1);
    return new Position(Double.parseDouble(cells[1]), Double.parseDouble(cells[2]));
  }
}
