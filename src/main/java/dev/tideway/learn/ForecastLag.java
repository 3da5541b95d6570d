package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.ForwardingField;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How late a forecast runs, if measurements plainly match what it says of another hour. The error
 * of a tide or a front that is mistimed changes too fast to be carried ahead; the delay lasts.
 *
 * @param lateS negative if it is early
 */
record ForecastLag(double lateS) {
  static final ForecastLag NONE = new ForecastLag(0);

  private static final double HOUR_S = 3600;
  private static final double MOST_S = 18 * HOUR_S;
  private static final double STEP_S = HOUR_S / 2;

  /** Only the newest pools are compared, since the runs that older ones tested may be gone. */
  private static final double RECENT_S = 72 * HOUR_S;

  private static final int MOST_POOLS = 16;

  /** Measurements closer in time than this repeat each other. */
  private static final double INDEPENDENT_S = 3 * HOUR_S;

  /** The log of the odds against any lag, and the lag that makes them e times longer. */
  private static final double LOG_ODDS = 3;

  private static final double USUAL_S = 8 * HOUR_S;

  /** Among so many lags, one always explains a little. It must leave no more than this share. */
  private static final double MOST_LEFT = 0.4;

  /** The forecast at a pool's place, at every hour round its time. */
  private static final class Hours {
    final PooledMeasurement pool;
    final double halfS;
    final int middle;
    final Velocity[] hourly;

    Hours(PooledMeasurement pool, FlowField forecast) {
      this.pool = pool;
      halfS = Math.min(pool.spanS() / 2, MOST_S);
      middle = (int) ((MOST_S + halfS) / HOUR_S) + 1;
      hourly = new Velocity[2 * middle + 1];
      Position place = pool.place();
      double startS = forecast.startS(place.lat(), place.lon());
      double endS = forecast.endS(place.lat(), place.lon());
      float[] flow = new float[2];
      for (int k = 0; k < hourly.length; k++) {
        double timeS = Math.max(startS, Math.min(endS, pool.timeS() + (k - middle) * HOUR_S));
        forecast.at(timeS).sample(place.lat(), place.lon(), flow);
        hourly[k] = new Velocity(flow[0], flow[1]);
      }
    }

    /** What it says of the pool's span, so much later. */
    Velocity mean(double lateS) {
      int probes = 1 + (int) (halfS / HOUR_S * 2);
      Velocity mean = Velocity.ZERO;
      for (int k = 0; k < probes; k++) {
        double hour = middle + (lateS + halfS * ((2.0 * k + 1) / probes - 1)) / HOUR_S;
        int before = (int) hour;
        Velocity here = PooledMeasurement.mix(hourly[before], hourly[before + 1], hour - before);
        mean = PooledMeasurement.mix(mean, here, 1.0 / (k + 1));
      }
      return mean;
    }
  }

  /** The likeliest lag; {@link #NONE} unless the pools leave little doubt of one. */
  static ForecastLag of(List<PooledMeasurement> pools, FlowField forecast) {
    double latestS = pools.stream().mapToDouble(PooledMeasurement::timeS).max().orElseThrow();
    List<PooledMeasurement> recent =
        pools.stream()
            .filter(pool -> pool.timeS() > latestS - RECENT_S)
            .sorted(Comparator.comparingDouble(PooledMeasurement::timeS))
            .toList();
    double spanS = latestS - recent.get(0).timeS();
    int count = (int) Math.min(Math.min(MOST_POOLS, recent.size()), 1 + spanS / INDEPENDENT_S);
    if (count < 3) {
      return NONE;
    }
    List<Hours> around =
        IntStream.range(0, count)
            .mapToObj(k -> new Hours(recent.get(k * (recent.size() - 1) / (count - 1)), forecast))
            .toList();
    List<Velocity> measured =
        around.stream().map(one -> one.pool.error().plus(one.mean(0))).toList();
    double onTime = scatter(around, measured, 0);
    ForecastLag best = NONE;
    double most = LOG_ODDS;
    for (double lateS = -MOST_S; lateS <= MOST_S; lateS += STEP_S) {
      double left = scatter(around, measured, lateS) / onTime;
      double logOdds = -(count - 1) * Math.log(left) - Math.abs(lateS) / USUAL_S;
      if (left < MOST_LEFT && logOdds > most) {
        most = logOdds;
        best = new ForecastLag(lateS);
      }
    }
    return best;
  }

  /** The variance of the errors about their mean, which a bias explains; at least their noise. */
  private static double scatter(List<Hours> around, List<Velocity> measured, double lateS) {
    Velocity sum = Velocity.ZERO;
    double squares = 0;
    double noise = 0;
    for (int k = 0; k < around.size(); k++) {
      Velocity error = measured.get(k).minus(around.get(k).mean(lateS));
      sum = sum.plus(error);
      squares += error.eastMps() * error.eastMps() + error.northMps() * error.northMps();
      noise += 2 / around.get(k).pool.weight();
    }
    return Math.max(noise, squares - sum.speedMps() * sum.speedMps() / around.size());
  }

  /** Whether the two put the flow more than a step apart, or only one of them moves it. */
  boolean differsFrom(ForecastLag other) {
    return Math.abs(lateS - other.lateS) > STEP_S || equals(NONE) != other.equals(NONE);
  }

  /**
   * The forecast brought on time. Its flats still dry when it says so, and it keeps its start, by
   * which those are timed and early fixes are refused.
   */
  FlowField removedFrom(FlowField forecast) {
    return equals(NONE) ? forecast : new OnTime(forecast, lateS);
  }

  /** The pools' errors against that. */
  List<PooledMeasurement> removedFrom(List<PooledMeasurement> pools, FlowField forecast) {
    if (equals(NONE)) {
      return pools;
    }
    FlowField onTime = removedFrom(forecast);
    return pools.stream()
        .map(
            pool -> {
              Velocity was = ForecastMean.at(pool, forecast).orElse(null);
              Velocity now = ForecastMean.at(pool, onTime).orElse(null);
              return was == null || now == null ? pool : pool.shifted(now.minus(was), 0);
            })
        .toList();
  }

  private static final class OnTime extends ForwardingField {
    private final double lateS;

    OnTime(FlowField forecast, double lateS) {
      super(forecast);
      this.lateS = lateS;
    }

    @Override
    public FlowSlice at(double timeS) {
      return original().at(timeS + lateS);
    }

    @Override
    public double endS(double lat, double lon) {
      return original().endS(lat, lon) - lateS;
    }

    @Override
    public double errorSigmaMps(double lat, double lon, double timeS) {
      return original().errorSigmaMps(lat, lon, timeS + lateS);
    }
  }
}
