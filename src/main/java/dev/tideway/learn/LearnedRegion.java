package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;

/**
 * The measurements of one stretch of sea or air, and the last fit to them. Immutable.
 *
 * <p>Every measurement is pooled at once. The fit is redone when what it has not seen is a fair
 * share of the recent evidence: at each fix of a lone glider, and about once a round for a large
 * fleet.
 */
final class LearnedRegion {
  private static final double RECENT_S = 6 * 3600;
  private static final double REFIT_SHARE = 0.125;

  /** A forecast that begins later than this after the newest pool leaves the present alone. */
  private static final double SOON_S = 6 * 3600;

  /** Two forecasts are compared over this long, so that their tides average out. */
  private static final double COMPARED_S = 86_400;

  private final List<PooledMeasurement> pools;
  private final RegionProjection frame;

  private final RegionFit fit;
  private final double recentWeight;
  private final double unseenWeight;

  private LearnedRegion(
      List<PooledMeasurement> pools, RegionFit fit, double recentWeight, double unseenWeight) {
    this.pools = pools;
    this.frame = new RegionProjection(pools);

    this.fit = fit;
    this.recentWeight = recentWeight;
    this.unseenWeight = unseenWeight;
  }

  private static LearnedRegion fittedTo(
      List<PooledMeasurement> pools, FlowQuery flow, double recentWeight) {
    return new LearnedRegion(pools, new RegionFit(pools, flow), recentWeight, 0);
  }

  /** The region that a measurement founds, or makes by bridging those that it is near. */
  static LearnedRegion joining(
      List<LearnedRegion> regions, PooledMeasurement pool, FlowQuery flow) {
    List<PooledMeasurement> all = new ArrayList<>();
    double recent = pool.weight();
    for (LearnedRegion region : regions) {
      all.addAll(region.pools);
      double sinceS = Math.max(0, pool.timeS() - region.frame.latestS());
      recent += region.recentWeight * Math.exp(-sinceS / RECENT_S);
    }
    all.add(pool);
    List<PooledMeasurement> pools = MeasurementPooling.compact(all);
    if (regions.size() == 1) {
      LearnedRegion old = regions.get(0);
      double unseen = old.unseenWeight + pool.weight();
      if (unseen < REFIT_SHARE * recent) {
        return new LearnedRegion(pools, old.fit, recent, unseen);
      }
    }
    return fittedTo(pools, flow, recent);
  }

  boolean reaches(Position place) {
    return frame.beyond(place.lat(), place.lon()) < RegionProjection.REACH;
  }

  double latestS() {
    return frame.latestS();
  }

  RegionFit fit() {
    return fit;
  }

  /** The region against a new forecast; the same instance if that changes nothing here. */
  LearnedRegion rebased(FlowQuery flow, FlowField before, FlowField after, double newFromS) {
    if (newFromS > latestS() + SOON_S) {
      return this;
    }
    List<PooledMeasurement> shifted =
        pools.stream().map(pool -> rebased(pool, before, after, newFromS)).toList();
    return shifted.equals(pools) ? this : fittedTo(shifted, flow, recentWeight);
  }

  /**
   * The flow that was measured stays what it was. Where the new forecast covers a pool's time, its
   * error is simply taken anew. An older pool is shifted by how the forecasts differ where they
   * first overlap, and trusted less, since they may have differed otherwise at its own time.
   */
  private static PooledMeasurement rebased(
      PooledMeasurement pool, FlowField before, FlowField after, double newFromS) {
    Position place = pool.place();
    boolean covered = pool.timeS() >= newFromS;
    double fromS = Math.max(newFromS, pool.timeS() - pool.spanS() / 2);
    double toS =
        covered
            ? pool.timeS() + pool.spanS() / 2
            : Math.min(fromS + COMPARED_S, before.endS(place.lat(), place.lon()));
    if (toS < fromS) {
      return pool;
    }
    Optional<Velocity> old = ForecastMean.along(before, place, place, fromS, toS);
    Optional<Velocity> now = ForecastMean.along(after, place, place, fromS, toS);
    if (old.isEmpty() || now.isEmpty() || old.equals(now)) {
      return pool;
    }
    Velocity change = now.get().minus(old.get());
    return pool.shifted(change, covered ? 0 : change.speedMps() * change.speedMps() / 2);
  }

  void write(DataOutput out) throws IOException {
    StoredForm.writeList(pools, out, PooledMeasurement::write);
    StoredForm.writeList(fit.patch().pools(), out, PooledMeasurement::write);
    StoredForm.writeNumbers(out, recentWeight, unseenWeight);
  }

  static LearnedRegion read(DataInput in, FlowQuery flow) throws IOException {
    List<PooledMeasurement> pools =
        StoredForm.readList(in, 1, MeasurementPooling.MAX_POOLS, PooledMeasurement::read);
    List<PooledMeasurement> fitted =
        StoredForm.readList(in, 1, MeasurementPooling.MAX_POOLS, PooledMeasurement::read);
    RegionFit fit = new RegionFit(fitted, flow);
    return new LearnedRegion(pools, fit, StoredForm.readNumber(in), StoredForm.readNumber(in));
  }
}
