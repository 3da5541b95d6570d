package dev.tideway.link;

import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Offer;
import dev.tideway.format.message.OrdersSummary;
import dev.tideway.geo.Position;
import dev.tideway.model.Status;
import dev.tideway.model.Steering;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Where a vehicle, its mission and its orders disagree, in sentences for its pilot. */
final class VehicleWarnings {
  private static final Logger LOG = LoggerFactory.getLogger(VehicleWarnings.class);
  private static final Duration ANSWER_DUE = Duration.ofSeconds(30);

  /** A log rounds its waypoint. */
  private static final double SAME_WAYPOINT_M = 50;

  /** By then a glider has dived on its new orders, and has come up again. */
  private static final Duration ORDERS_TAKEN_UP = Duration.ofMinutes(20);

  private final String vehicle;
  private final ExportFormat format;
  private final Map<String, String> bySubject = new TreeMap<>();
  private List<String> logged = List.of();
  private @Nullable Steering steering;
  private String steeringEvidence = "";
  private @Nullable Position headingFor;
  private Instant headingForFix = Instant.EPOCH;

  /** Of this run alone: after a restart, no answer is due until a new fix has come. */
  private @Nullable Instant lastFix;

  private Instant lastFixHeardAt = Instant.EPOCH;
  private @Nullable Instant fixAtDelivery;

  VehicleWarnings(String vehicle, ExportFormat format) {
    this.vehicle = vehicle;
    this.format = format;
  }

  /** Null takes it away. True if that is a change. */
  boolean set(String subject, @Nullable String text) {
    return !Objects.equals(
        text, text == null ? bySubject.remove(subject) : bySubject.put(subject, text));
  }

  void clear(String subject, String text) {
    bySubject.remove(subject, text);
  }

  void fixHeard(Instant fixTime, Instant now) {
    lastFix = fixTime;
    lastFixHeardAt = now;
  }

  void ordersChanged() {
    fixAtDelivery = lastFix;
  }

  void steering(Steering shown, String evidence) {
    steering = shown;
    steeringEvidence = evidence;
  }

  @Nullable Steering steering() {
    return steering;
  }

  void headingFor(Position waypoint) {
    headingFor = waypoint;
    headingForFix = Objects.requireNonNullElse(lastFix, Instant.EPOCH);
  }

  @Nullable Position headingFor() {
    return headingFor;
  }

  /** Each is also logged when it first appears. */
  List<String> all(ServiceAnswer answer, @Nullable Offer inForce, Instant now) {
    List<String> all = new ArrayList<>(bySubject.values());
    addOnMission(answer, all);
    addOnLastFix(answer.guidance(), now, all);
    if (inForce != null && ignores(inForce)) {
      all.add(
          "The vehicle is making for a waypoint that orders %s do not hold. Does it read that file?"
              .formatted(inForce.id()));
    }
    all.stream().filter(one -> !logged.contains(one)).forEach(this::log);
    logged = all;
    return all;
  }

  private void log(String warning) {
    LOG.warn("{}: {}", vehicle, warning);
  }

  private void addOnMission(ServiceAnswer answer, List<String> all) {
    GuidanceMessage guidance = answer.guidance();
    OrdersSummary orders = answer.summary();
    if (guidance != null && guidance.status() == Status.WAITING && guidance.fixTime() != null) {
      all.add("There are no orders: %s.".formatted(guidance.reason()));
    } else if (orders == null
        ? guidance != null && guidance.status() == Status.OK
        : !orders.isIn(format)) {
      all.add("The mission must have \"orders\": \"%s\" for this link.".formatted(format));
    } else if (orders != null && steering != null && orders.steering() != steering) {
      all.add(
          "The orders are for the steering \"%s\", but %s. Set orders.steering to \"%s\"."
              .formatted(Fields.word(orders.steering()), steeringEvidence, Fields.word(steering)));
    }
  }

  private void addOnLastFix(@Nullable GuidanceMessage guidance, Instant now, List<String> all) {
    Instant answered = guidance == null ? null : guidance.fixTime();
    if (lastFix != null
        && now.isAfter(lastFixHeardAt.plus(ANSWER_DUE))
        && (answered == null || answered.isBefore(lastFix))) {
      all.add(
          "The service has not answered the fix of %s. It may be stopped, or doubt that fix."
              .formatted(lastFix));
    }
  }

  private boolean ignores(Offer inForce) {
    Position target = headingFor;
    return target != null
        && fixAtDelivery != null
        && headingForFix.isAfter(fixAtDelivery.plus(ORDERS_TAKEN_UP))
        && inForce.waypoints().stream().allMatch(at -> at.distanceM(target) > SAME_WAYPOINT_M);
  }
}
