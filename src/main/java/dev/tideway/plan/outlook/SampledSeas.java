package dev.tideway.plan.outlook;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.ErrorModel.Sigma;
import dev.tideway.solver.Routes;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Random;

/**
 * What the forecast's error may be along a route: one field over space and time for each flight.
 * Whatever passes a place at a time in one sea meets the same error there. Its size is taken on the
 * route, at the same hour.
 *
 * <p>With an ensemble, the seas are its members in turn, and the random error only makes up what
 * their spread lacks. One thread at a time may use it.
 */
public final class SampledSeas {
  public static final int COUNT = 192;

  private static final double SWING_S = 44_714;
  private static final int KNOTS_PER_TRIP = 6;

  /** Members share their model's faults, so this much of the error is outside any ensemble. */
  private static final double OUTSIDE_ENSEMBLE = 0.5;

  /** The sizes of the random errors at one time, and the share of the members' departures. */
  private record Knot(double slowMps, double fastMps, double departureShare) {}

  /** Seas come in pairs of opposite errors, which steadies the median. */
  private record Pair(RandomField slow, RandomField fast, double logScale, double share) {}

  private static final Pair[] PAIRS = pairs();

  private final ErrorModel model;
  private final List<Waypoint> route;
  private final Position origin;
  private final double startS;
  private final double knotS;
  private final double lengthM;
  private final double lengthsPerLon;
  private final double[] scales = new double[COUNT];
  private final double[] realShares = new double[COUNT];
  private final List<Knot> knots = new ArrayList<>();
  private final List<FlowField> departures;
  private final float[] departure = new float[2];
  private final double[] sample = new double[2];
  private final double[] parts = new double[4];

  private double elapsedS;
  private double slowMps;
  private double fastMps;
  private double departureShare;
  private List<FlowSlice> departuresNow = List.of();

  SampledSeas(ErrorModel model, List<Waypoint> route) {
    this.model = model;
    this.route = route;
    origin = route.get(0).position();
    startS = Times.seconds(route.get(0).time());
    double tripS = Times.seconds(route.get(route.size() - 1).time()) - startS;
    knotS = Math.max(1, tripS) / KNOTS_PER_TRIP;
    departures = model.departures(origin);
    lengthM = model.lengthM(origin);
    lengthsPerLon = Earth.metresPerLonDegree(origin.lat()) / lengthM;
    for (int sea = 0; sea < COUNT; sea++) {
      int sign = 1 - 2 * (sea % 2);
      scales[sea] = sign * Math.exp(model.spread() * PAIRS[sea / 2].logScale());
      realShares[sea] = model.realShare() + sign * model.shareSigma() * PAIRS[sea / 2].share();
    }
  }

  /** Those round a start, up to a time. Empty unless the mission asks for forecast error. */
  public static Optional<SampledSeas> around(
      Mission mission, FlowField flow, Waypoint start, Instant until) {
    List<Waypoint> stay = List.of(start, new Waypoint(start.position(), until));
    return mission
        .forecastError()
        .map(asked -> new SampledSeas(ErrorModel.of(flow, asked, start.position()), stay));
  }

  private static Pair[] pairs() {
    Random dice = new Random(2019);
    Pair[] pairs = new Pair[COUNT / 2];
    double logScale = 0;
    for (int k = 0; k < pairs.length; k++) {
      logScale = k % 2 == 0 ? dice.nextGaussian() : -logScale;
      pairs[k] =
          new Pair(
              RandomField.fading(dice), RandomField.swinging(dice), logScale, dice.nextGaussian());
    }
    return pairs;
  }

  /** What the field is multiplied by in one sea, before its error is added. */
  double realShare(int sea) {
    return realShares[sea];
  }

  /** Sets the time of the samples that follow. */
  public void moveTo(double timeS) {
    elapsedS = Math.max(0, timeS - startS);
    int knot = (int) (elapsedS / knotS);
    while (knots.size() <= knot + 1) {
      double atS = startS + knots.size() * knotS;
      knots.add(knot(Routes.positionAt(route, atS), atS));
    }
    double share = elapsedS / knotS - knot;
    Knot last = knots.get(knot);
    Knot next = knots.get(knot + 1);
    slowMps = (1 - share) * last.slowMps() + share * next.slowMps();
    fastMps = (1 - share) * last.fastMps() + share * next.fastMps();
    departureShare = (1 - share) * last.departureShare() + share * next.departureShare();
    departuresNow = departures.stream().map(member -> member.at(timeS)).toList();
  }

  private Knot knot(Position place, double timeS) {
    Sigma sigma = model.at(place, timeS, startS);
    double share = model.departureShare(place, timeS);
    double variance = sigma.slowMps() * sigma.slowMps();
    double lacking = variance - share * share * ensembleVariance(place, timeS);
    return new Knot(
        Math.sqrt(Math.max(lacking, OUTSIDE_ENSEMBLE * OUTSIDE_ENSEMBLE * variance)),
        sigma.fastMps(),
        share);
  }

  /** Of one component, about the members' mean. */
  private double ensembleVariance(Position place, double timeS) {
    double east = 0;
    double north = 0;
    double squares = 0;
    for (FlowField member : departures) {
      member.at(timeS).sample(place.lat(), place.lon(), departure);
      east += departure[0] / departures.size();
      north += departure[1] / departures.size();
      squares += (departure[0] * departure[0] + departure[1] * departure[1]) / departures.size();
    }
    return (squares - east * east - north * north) / 2;
  }

  /** Writes one sea's slow error, east and north, and then its fast error, from {@code at} on. */
  void sample(int sea, double lat, double lon, double[] errors, int at) {
    double x = Earth.wrapLon(lon - origin.lon()) * lengthsPerLon;
    double y = (lat - origin.lat()) * Earth.METRES_PER_DEGREE / lengthM;
    Pair pair = PAIRS[sea / 2];
    pair.slow().sample(x, y, elapsedS / model.prior().memoryS(), sample);
    errors[at] = scales[sea] * slowMps * sample[0];
    errors[at + 1] = scales[sea] * slowMps * sample[1];
    if (!departures.isEmpty()) {
      departuresNow.get(sea % departures.size()).sample(lat, lon, departure);
      errors[at] += departureShare * departure[0];
      errors[at + 1] += departureShare * departure[1];
    }
    pair.fast().sample(x, y, elapsedS / SWING_S, sample);
    errors[at + 2] = scales[sea] * fastMps * sample[0];
    errors[at + 3] = scales[sea] * fastMps * sample[1];
  }

  /** Turns the field's flow at a place, east and north, into one sea's. */
  public void disturb(int sea, double lat, double lon, float[] flow) {
    sample(sea, lat, lon, parts, 0);
    for (int axis = 0; axis < 2; axis++) {
      flow[axis] = (float) (realShare(sea) * flow[axis] + parts[axis] + parts[2 + axis]);
    }
  }
}
