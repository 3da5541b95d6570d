package dev.tideway.plan.outlook;

import dev.tideway.flow.Places;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import dev.tideway.model.Navigation;
import dev.tideway.model.OrdersRequest;
import dev.tideway.solver.Disturbance;
import org.jspecify.annotations.Nullable;

/**
 * Vehicles in {@link SampledSeas} that steer as real ones do, on one leg.
 *
 * <p>Replanning each flight would cost hundreds of solves. But most of what a replan does is to aim
 * off for the error that has been measured, so at each contact a flight takes note of its slow
 * error, and from then on cancels the part of it that lies across the policy's heading. Between
 * contacts a glider reads the policy at the place where it believes itself to be.
 */
final class SteeredFlights implements Disturbance {
  /** How much of the present error a replan allows for, as it may not last. */
  private static final double ALLOWED_FOR = 0.7;

  /** The most of its speed that a vehicle spends on aiming off. */
  private static final double MOST_ASIDE = 0.8;

  /** What a vehicle makes good of its speed when a few waypoints stand in for the policy. */
  private static final double BY_WAYPOINTS = 0.99;

  private final SampledSeas seas;
  private final @Nullable Position straightFor;
  private final double topSpeedMps;
  private final double efficiency;
  private final double refreshS;
  private final boolean reckons;

  /** For each flight: its slow and its fast error in this step, each east and north. */
  private final double[] errors = new double[4 * SampledSeas.COUNT];

  private final double[] allowed = new double[2 * SampledSeas.COUNT];
  private final double[] unnoticedM = new double[2 * SampledSeas.COUNT];
  private final int[] sampledStep = new int[SampledSeas.COUNT];
  private int step;
  private double stepS;
  private double contactS = Double.NaN;
  private boolean inContact;

  /** With {@code straightFor}, they ignore the policy and point at that place all the way. */
  SteeredFlights(SampledSeas seas, Mission mission, @Nullable Position straightFor) {
    this.seas = seas;
    this.straightFor = straightFor;
    OrdersRequest orders = straightFor == null ? mission.orders().orElse(null) : null;
    topSpeedMps = mission.vehicle().topSpeedMps();
    efficiency = orders == null ? 1 : BY_WAYPOINTS;
    refreshS = orders == null ? 0 : orders.refreshS();
    reckons = orders != null && orders.navigation() != Navigation.CONTINUOUS;
  }

  @Override
  public void advance(double timeS, double stepS) {
    this.stepS = stepS;
    seas.moveTo(timeS);
    if (step++ == 0) {
      contactS = timeS - stepS / 2;
    }
    inContact = timeS >= contactS + refreshS;
    if (inContact) {
      contactS = Math.max(contactS + refreshS, timeS - stepS);
    }
  }

  @Override
  public void disturb(int flight, Places places, int n, float commandEast, float commandNorth) {
    int sea = flight - 1;
    if (sampledStep[sea] != step) {
      sampledStep[sea] = step;
      seas.sample(sea, places.lat[n], places.lon[n], errors, 4 * sea);
      if (straightFor == null) {
        takeNote(sea, 0, places.east[n]);
        takeNote(sea, 1, places.north[n]);
      }
    }
    double aheadEast = commandEast;
    double aheadNorth = commandNorth;
    double speedMps = Math.sqrt(aheadEast * aheadEast + aheadNorth * aheadNorth);
    double length = speedMps;
    if (straightFor != null) {
      aheadEast =
          Earth.wrapLon(straightFor.lon() - places.lon[n])
              * Earth.metresPerLonDegree(places.lat[n]);
      aheadNorth = (straightFor.lat() - places.lat[n]) * Earth.METRES_PER_DEGREE;
      length = Math.sqrt(aheadEast * aheadEast + aheadNorth * aheadNorth);
      speedMps = topSpeedMps;
    }
    double east = trueMps(sea, 0, places.east[n]) - commandEast;
    double north = trueMps(sea, 1, places.north[n]) - commandNorth;
    if (length > 0) {
      aheadEast /= length;
      aheadNorth /= length;
      speedMps *= efficiency;
      double across = allowed[2 * sea + 1] * aheadEast - allowed[2 * sea] * aheadNorth;
      double aside = Math.max(-MOST_ASIDE * speedMps, Math.min(MOST_ASIDE * speedMps, across));
      double ahead = Math.sqrt(speedMps * speedMps - aside * aside);
      east += ahead * aheadEast + aside * aheadNorth;
      north += ahead * aheadNorth - aside * aheadEast;
    }
    places.east[n] = (float) east;
    places.north[n] = (float) north;
  }

  private double trueMps(int sea, int axis, double forecastMps) {
    return seas.realShare(sea) * forecastMps + errors[4 * sea + axis] + errors[4 * sea + 2 + axis];
  }

  /** Once a step: what the vehicle allows for, and how far it is set without knowing. */
  private void takeNote(int sea, int axis, double forecastMps) {
    int at = 2 * sea + axis;
    double trueMps = trueMps(sea, axis, forecastMps);
    if (inContact) {
      allowed[at] = ALLOWED_FOR * (trueMps - errors[4 * sea + 2 + axis] - forecastMps);
    }
    if (reckons) {
      unnoticedM[at] =
          inContact ? 0 : unnoticedM[at] + (trueMps - forecastMps - allowed[at]) * stepS;
    }
  }

  @Override
  public double unnoticedEastM(int flight) {
    return unnoticedM[2 * (flight - 1)];
  }

  @Override
  public double unnoticedNorthM(int flight) {
    return unnoticedM[2 * (flight - 1) + 1];
  }
}
