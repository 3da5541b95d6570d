package dev.tideway.plan.orders;

import dev.tideway.geo.Velocity;

/**
 * What a glider believes during a dive. It takes the current to be what it allows for, so it is
 * wrong about its position by the difference between that and its real drift.
 *
 * @param allowed the current that it allows for on this dive
 * @param driftEastM how far the flow has really carried it since it dived
 * @param turnsUnderWater false if it keeps one heading until it surfaces
 */
record DeadReckoning(
    Velocity allowed,
    double divedS,
    double driftEastM,
    double driftNorthM,
    boolean turnsUnderWater) {
  static DeadReckoning diving(Velocity allowed, double timeS, boolean turnsUnderWater) {
    return new DeadReckoning(allowed, timeS, 0, 0, turnsUnderWater);
  }

  /** Whether it may now choose its heading, and turn for its next waypoint. */
  boolean navigatesAt(double timeS) {
    return turnsUnderWater || timeS <= divedS;
  }

  /** How far east it is of where it believes itself to be. */
  double errorEastM(double timeS) {
    return driftEastM - allowed.eastMps() * (timeS - divedS);
  }

  double errorNorthM(double timeS) {
    return driftNorthM - allowed.northMps() * (timeS - divedS);
  }

  DeadReckoning drifted(double eastM, double northM) {
    return new DeadReckoning(
        allowed, divedS, driftEastM + eastM, driftNorthM + northM, turnsUnderWater);
  }

  /** The next dive. A glider that corrects allows for the mean current of this one. */
  DeadReckoning surfaced(double timeS, boolean corrects) {
    double diveS = timeS - divedS;
    Velocity mean = new Velocity(driftEastM / diveS, driftNorthM / diveS);
    return diving(corrects ? mean : Velocity.ZERO, timeS, turnsUnderWater);
  }
}
