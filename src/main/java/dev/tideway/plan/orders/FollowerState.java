package dev.tideway.plan.orders;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.model.Waypoint;
import org.jspecify.annotations.Nullable;

/**
 * Where a {@link WaypointFollower}'s flight stands, and what has befallen it. Each leg flies a
 * copy.
 */
final class FollowerState {
  double lat;
  double lon;
  double timeS;

  /** The charge for waypoints that it did not catch. */
  double missedS;

  /** How long it is expected to have been on land or in a closed zone, given its spread. */
  double blockedS;

  /**
   * The part of that which is in a drifting glider's later dives, for later orders to deal with.
   */
  double laterBlockedS;

  /** Whether it has grounded in its first dive, after which no new orders can help. */
  boolean lost;

  /** Where it first came dangerously near to those; null until then. */
  @Nullable Waypoint danger;

  /** The variance across its track that the noise has built up. */
  double noiseM2;

  /** How far across its track a persistent error of one deviation has set it. */
  double setM;

  /** When it entered the last goal. It may do so on its way to an earlier waypoint. */
  double arrivalS = Double.POSITIVE_INFINITY;

  /** Where it was at the next contact; null until then. */
  @Nullable Position atContact;

  /** Null if it always knows where it is. */
  @Nullable DeadReckoning reckoning;

  /** How near it has come to the edge of its next goal; kept only under dead reckoning. */
  double goalGapM = Double.POSITIVE_INFINITY;

  /** The charge for goals that it only believed to have reached, before the next contact. */
  double shortS;

  FollowerState(double lat, double lon, double timeS) {
    this.lat = lat;
    this.lon = lon;
    this.timeS = timeS;
  }

  FollowerState copy() {
    FollowerState copy = new FollowerState(lat, lon, timeS);
    copy.missedS = missedS;
    copy.blockedS = blockedS;
    copy.laterBlockedS = laterBlockedS;
    copy.lost = lost;
    copy.danger = danger;
    copy.noiseM2 = noiseM2;
    copy.setM = setM;
    copy.arrivalS = arrivalS;
    copy.atContact = atContact;
    copy.reckoning = reckoning;
    copy.goalGapM = goalGapM;
    copy.shortS = shortS;
    return copy;
  }

  /** The standard deviation of real vehicles to each side of it. */
  double spreadM() {
    return Math.sqrt(noiseM2 + setM * setM);
  }

  boolean hasArrived() {
    return arrivalS < Double.POSITIVE_INFINITY;
  }

  double eastToM(Position place, double metresPerLon) {
    return Earth.wrapLon(place.lon() - lon) * metresPerLon;
  }

  double northToM(Position place) {
    return (place.lat() - lat) * Earth.METRES_PER_DEGREE;
  }
}
