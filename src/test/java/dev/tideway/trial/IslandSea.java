package dev.tideway.trial;

import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.ChartedField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import java.time.Instant;
import java.util.Arrays;
import java.util.SplittableRandom;

/**
 * The Cyclades by the built-in shoreline, in an invented flow of eddies and a tide. A model of it
 * has the larger share of the eddies, and others that are not there. It lacks the rest, and the
 * inertial swings, and it does not know how the shores turn the water.
 */
final class IslandSea {
  static final Land LAND = Chart.builtIn().land(0);
  static final Position MIDDLE = new Position(37.05, 25.2);
  static final GeoBox AREA = GeoBox.spanning(MIDDLE, MIDDLE).widened(130_000);

  private static final double DAY_S = 86_400;
  private static final double TIDE_S = 44_714;
  private static final double TIDE_MPS = 0.14;

  /** Within this distance, the flow towards a shore dies away. That along it does not. */
  private static final double SHELF_M = 2000;

  private static final Grid SHELF = Grid.covering(AREA, 520 * 520);

  private final long seed;
  private final double epochS;
  private final Waves modelled;
  private final Waves missed;
  private final Waves swings;
  private final Waves invented;
  private final float[] offingsM = new float[SHELF.cells()];

  IslandSea(Instant epoch, long seed) {
    this.seed = seed;
    epochS = Times.seconds(epoch);
    SplittableRandom random = new SplittableRandom(seed);
    modelled = new Waves(random, 0.085, 90_000, 14 * DAY_S);
    missed = new Waves(random, 0.065, 60_000, 9 * DAY_S);
    swings = new Waves(random, 0.05, 80_000, 0.8 * DAY_S);
    invented = new Waves(random, 0.04, 90_000, 14 * DAY_S);
    Arrays.fill(offingsM, Float.NaN);
  }

  /** What the vehicles meet, for one thread. */
  FlowField truth() {
    FlowField flow = new AnalyticField(AREA, 4000, this::trueFlow);
    return ChartedField.of(flow, Chart.builtIn(), FlowQuery.SURFACE, Medium.WATER);
  }

  /** The run of a day, which strays further as it looks ahead. */
  AnalyticField.Formula run(int day) {
    Waves stray = new Waves(new SplittableRandom(1000 * seed + day), 0.03, 70_000, 10 * DAY_S);
    return (lat, lon, timeS) -> {
      double seconds = timeS - epochS;
      double growth = Math.sqrt(0.3 + Math.max(0, seconds / DAY_S - day) / 2);
      return known(lat, lon, seconds)
          .plus(invented.at(lat, lon, seconds, 1))
          .plus(stray.at(lat, lon, seconds, growth));
    };
  }

  /** The RMS error of each run's first day over the RMS of the true flow, and the latter. */
  String skill(int days) {
    SplittableRandom random = new SplittableRandom(seed);
    double errors = 0;
    double flows = 0;
    int samples = 2000;
    for (int k = 0; k < samples; ) {
      Position place = SHELF.centre(random.nextInt(SHELF.cells()));
      if (!LAND.contains(place)) {
        double day = random.nextDouble(days);
        double timeS = epochS + day * DAY_S;
        Velocity flow = trueFlow(place.lat(), place.lon(), timeS);
        Velocity error = run((int) day).at(place.lat(), place.lon(), timeS).minus(flow);
        errors += Math.pow(error.speedMps(), 2);
        flows += Math.pow(flow.speedMps(), 2);
        k++;
      }
    }
    return "the flow is %.2f m/s RMS, and forecasts err by %.2f of that"
        .formatted(Math.sqrt(flows / samples), Math.sqrt(errors / flows));
  }

  private Velocity known(double lat, double lon, double seconds) {
    double phase = 2 * Math.PI * seconds / TIDE_S + (lon - MIDDLE.lon()) / 2;
    return modelled
        .at(lat, lon, seconds, 1)
        .plus(new Velocity(0.4 * TIDE_MPS * Math.sin(phase), TIDE_MPS * Math.cos(phase)));
  }

  private Velocity trueFlow(double lat, double lon, double timeS) {
    double seconds = timeS - epochS;
    Velocity free =
        known(lat, lon, seconds)
            .plus(missed.at(lat, lon, seconds, 1))
            .plus(swings.at(lat, lon, seconds, 1));
    double x = SHELF.x(lon);
    double y = SHELF.y(lat);
    double east = (offingM(x + 0.5, y) - offingM(x - 0.5, y)) / SHELF.cellWidthM(y);
    double north = (offingM(x, y + 0.5) - offingM(x, y - 0.5)) / SHELF.cellHeightM();
    double nearness = 1 - Math.max(0, offingM(x, y)) / SHELF_M;
    double across =
        nearness
            * (free.eastMps() * east + free.northMps() * north)
            / Math.max(1, east * east + north * north);
    return free.minus(new Velocity(across * east, across * north));
  }

  /** The distance from the shore, negative inland, between the nodes of the shelf's grid. */
  private double offingM(double x, double y) {
    int i = Math.max(0, Math.min(SHELF.nx() - 2, (int) x));
    int j = Math.max(0, Math.min(SHELF.ny() - 2, (int) y));
    double south = nodeM(i, j) + (x - i) * (nodeM(i + 1, j) - nodeM(i, j));
    double north = nodeM(i, j + 1) + (x - i) * (nodeM(i + 1, j + 1) - nodeM(i, j + 1));
    return south + (y - j) * (north - south);
  }

  private double nodeM(int i, int j) {
    int node = j * SHELF.nx() + i;
    if (Float.isNaN(offingsM[node])) {
      double distanceM = LAND.shoreDistanceM(SHELF.lat(j), SHELF.lon(i), SHELF_M);
      offingsM[node] = (float) (LAND.contains(SHELF.centre(node)) ? -distanceM : distanceM);
    }
    return offingsM[node];
  }

  /** Eddies as a sum of plane waves, each of which flows along its crests. */
  private static final class Waves {
    private record Wave(
        double perEastM, double perNorthM, double perS, double phase, Velocity peak) {}

    private final Wave[] waves = new Wave[8];

    /** {@code sigmaMps} is of one component. Lengths and periods vary about those given. */
    Waves(SplittableRandom random, double sigmaMps, double lengthM, double periodS) {
      for (int k = 0; k < waves.length; k++) {
        double angle = Math.PI * (k + random.nextDouble()) / waves.length;
        double perM = 2 * Math.PI / lengthM * Math.exp(random.nextDouble(-0.7, 0.7));
        double perS = 2 * Math.PI / periodS * Math.exp(random.nextDouble(-0.4, 0.4));
        waves[k] =
            new Wave(
                perM * Math.sin(angle),
                perM * Math.cos(angle),
                random.nextBoolean() ? perS : -perS,
                random.nextDouble(2 * Math.PI),
                Velocity.onHeading(
                    Math.toDegrees(angle) + 90, 2 * sigmaMps / Math.sqrt(waves.length)));
      }
    }

    Velocity at(double lat, double lon, double seconds, double scale) {
      double x = (lon - MIDDLE.lon()) * Earth.metresPerLonDegree(MIDDLE.lat());
      double y = (lat - MIDDLE.lat()) * Earth.METRES_PER_DEGREE;
      double east = 0;
      double north = 0;
      for (Wave wave : waves) {
        double height =
            Math.cos(wave.perEastM * x + wave.perNorthM * y + wave.perS * seconds + wave.phase);
        east += height * wave.peak.eastMps();
        north += height * wave.peak.northMps();
      }
      return new Velocity(scale * east, scale * north);
    }
  }
}
