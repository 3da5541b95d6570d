package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Routes;
import java.lang.ref.WeakReference;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.WeakHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The estimate of one flow's forecast error: what to add to the forecast, and how wrong the sum may
 * still be. It never changes, and any thread may use it.
 */
public final class Correction {
  /** The correction before any measurement. It leaves a forecast as it is. */
  public static final Correction NONE = new Correction(List.of(), null, ForecastLag.NONE);

  /** How wrong the forecast tends to be is taken to hold this many lengths from a region. */
  private static final double VARIANCE_REACH = 5 * RegionProjection.REACH;

  private static final int ROUTE_PROBES = 8;

  /** Shares of a vehicle's speed: a change of the mean moves its ETA, a local one its way. */
  private static final double MEAN_CHANGE = 0.015;

  private static final double LOCAL_CHANGE = 0.05;
  private static final double SIGMA_CHANGE = 0.02;

  private final CorrectionRaster[] patches;

  /** Null for a mission that takes the forecast at its word until fixes show otherwise. */
  private final @Nullable Assessment assessment;

  /** It is removed from the forecast before the patches are added. */
  private final ForecastLag lag;

  private final Map<FlowField, WeakReference<FlowField>> applied = new WeakHashMap<>();

  private Correction(
      List<CorrectionRaster> patches, @Nullable Assessment assessment, ForecastLag lag) {
    this.lag = lag;
    this.patches = patches.toArray(CorrectionRaster[]::new);
    this.assessment = assessment;
  }

  static Correction of(CorrectionRaster patch, ForecastLag lag) {
    return new Correction(List.of(patch), null, lag);
  }

  static Correction of(Assessment assessment, ForecastLag lag) {
    PriorFit fit = assessment.fit();
    return new Correction(fit == null ? List.of() : List.of(fit.raster()), assessment, lag);
  }

  /** The correction made of these patches: this very one, if they are its own. */
  Correction revised(List<CorrectionRaster> newPatches) {
    return Arrays.asList(patches).equals(newPatches) ? this : new Correction(newPatches, null, lag);
  }

  /** The corrected flow. The same forecast gives the same instance, which keeps replans warm. */
  public FlowField applyTo(FlowField forecast) {
    if (patches.length == 0 && assessment == null) {
      return forecast;
    }
    synchronized (applied) {
      WeakReference<FlowField> known = applied.get(forecast);
      FlowField corrected = known == null ? null : known.get();
      if (corrected == null) {
        FlowField onTime = lag.removedFrom(forecast);
        corrected =
            assessment == null
                ? new CorrectedField(onTime, this)
                : new AssessedField(onTime, this, assessment);
        applied.put(forecast, new WeakReference<>(corrected));
      }
      return corrected;
    }
  }

  /** What is added to the forecast at a place and time. */
  public Velocity at(Position place, Instant time) {
    return at(place, Times.seconds(time));
  }

  private Velocity at(Position place, double timeS) {
    float[] flow = new float[2];
    for (CorrectionRaster patch : patches) {
      if (patch.frame().beyond(place.lat(), place.lon()) < RegionProjection.REACH) {
        patch.addTo(place.lat(), place.lon(), patch.factors(timeS), flow);
      }
    }
    return new Velocity(flow[0], flow[1]);
  }

  /** A slice of the forecast with the correction added. */
  FlowSlice addedTo(FlowSlice forecast, double timeS) {
    return new CorrectedSlice(forecast, assessment == null ? 1 : assessment.gain(), patches, timeS);
  }

  /** The standard deviation of each component of the error that remains. */
  double sigmaMps(double lat, double lon, double timeS) {
    CorrectionRaster nearest = null;
    double least = VARIANCE_REACH;
    for (CorrectionRaster patch : patches) {
      double beyond = patch.frame().beyond(lat, lon);
      if (beyond < least) {
        least = beyond;
        nearest = patch;
      }
    }
    return nearest == null ? 0 : Math.sqrt(nearest.variance(lat, lon, timeS));
  }

  /**
   * How long that error lasts. A field has one such time, so the median region's stands for all.
   */
  double correlationS() {
    List<CorrectionRaster> sorted =
        Arrays.stream(patches)
            .sorted(Comparator.comparingDouble(CorrectionRaster::correlationS))
            .toList();
    return sorted.get(sorted.size() / 2).correlationS();
  }

  /**
   * Whether a plan made with another correction is worth making again with this one: whether the
   * two differ along its route by enough to move its ETA, its spread or its way. It takes
   * microseconds, and never reads the forecast.
   */
  @SuppressWarnings("ReferenceEquality")
  public boolean differsAlong(Correction other, List<Waypoint> route, Mission mission) {
    if (other == this || route.isEmpty()) {
      return false;
    }
    if (lag.differsFrom(other.lag)) {
      return true;
    }
    if (assessment != null
        && (other.assessment == null || assessment.differsFrom(other.assessment))) {
      return true;
    }
    double startS = Times.seconds(route.get(0).time());
    double tripS = Times.seconds(route.get(route.size() - 1).time()) - startS;
    Velocity sum = Velocity.ZERO;
    double squares = 0;
    double sigmaSum = 0;
    for (int k = 0; k < ROUTE_PROBES; k++) {
      double timeS = startS + tripS * (k + 0.5) / ROUTE_PROBES;
      Position place = Routes.positionAt(route, timeS);
      Velocity change = at(place, timeS).minus(other.at(place, timeS));
      sum = sum.plus(change);
      squares += change.eastMps() * change.eastMps() + change.northMps() * change.northMps();
      sigmaSum +=
          sigmaMps(place.lat(), place.lon(), timeS)
              - other.sigmaMps(place.lat(), place.lon(), timeS);
    }
    double speedMps = mission.vehicle().topSpeedMps();
    return sum.speedMps() / ROUTE_PROBES > MEAN_CHANGE * speedMps
        || Math.sqrt(squares / ROUTE_PROBES) > LOCAL_CHANGE * speedMps
        || Math.abs(sigmaSum) / ROUTE_PROBES > SIGMA_CHANGE * speedMps;
  }
}
