package dev.tideway.learn;

import dev.tideway.Internal;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Provenance;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.outlook.ErrorPrior;
import dev.tideway.plan.outlook.Skill;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * All that a fleet has learned of its forecasts' errors. Immutable and bounded: the same
 * measurements and forecasts in the same order give the same corrections.
 *
 * <pre>{@code
 * Logbook.Entry entry = logbook.next(fix, mission, forecasts::field);
 * for (Measurement measurement : entry.measurements()) {
 *   learning = learning.with(measurement, forecasts::field);
 * }
 * FlowField flow = learning.correction(mission.flow(), forecasts::field).applyTo(forecast);
 * }</pre>
 */
public final class Learning {
  public static final Learning EMPTY = new Learning(List.of(), List.of());

  /** Past either limit, whichever has gone longest without a measurement is dropped. */
  static final int MAX_FLOWS = 16;

  static final int MAX_REGIONS = 64;

  private static final int MAX_SOURCES = 256;

  /** Version 1 has no record of sources. */
  private static final int VERSION = 2;

  /** A region that nobody has measured for so long says no more than its source's record. */
  private static final double REGION_LASTS_S = 14 * 86_400;

  /** What is known of one flow: the wind, or the current at one depth. */
  private record Sheet(FlowQuery flow, List<LearnedRegion> regions, Correction correction) {
    static Sheet blank(FlowQuery flow) {
      return new Sheet(flow, List.of(), Correction.NONE);
    }

    Sheet holding(List<LearnedRegion> newRegions) {
      List<CorrectionRaster> patches =
          newRegions.stream().map(region -> region.fit().patch()).toList();
      return new Sheet(flow, List.copyOf(newRegions), correction.revised(patches));
    }

    double latestS() {
      return regions.stream().mapToDouble(LearnedRegion::latestS).max().orElseThrow();
    }

    void write(DataOutput out) throws IOException {
      StoredForm.writeQuery(flow, out);
      StoredForm.writeList(regions, out, LearnedRegion::write);
    }

    static Sheet read(DataInput in) throws IOException {
      FlowQuery flow = StoredForm.readQuery(in);
      return blank(flow)
          .holding(StoredForm.readList(in, 1, MAX_REGIONS, rest -> LearnedRegion.read(rest, flow)));
    }
  }

  private final List<Sheet> sheets;
  private final List<SourceRecord> sources;

  private Learning(List<Sheet> sheets, List<SourceRecord> sources) {
    this.sources = List.copyOf(sources);
    this.sheets = List.copyOf(sheets);
  }

  /**
   * Takes in a measurement. One that no forecast covers changes nothing.
   *
   * @param forecasts the forecast of each flow, uncorrected
   */
  public Learning with(
      Measurement measurement, Function<FlowQuery, Optional<FlowField>> forecasts) {
    FlowField forecast = forecasts.apply(measurement.flow()).orElse(null);
    if (forecast == null) {
      return this;
    }
    Position end = measurement.to().position();
    double cellM = forecast.resolutionM(end.lat(), end.lon());
    Velocity expected =
        ForecastMean.along(forecast, measurement.from(), measurement.to()).orElse(null);
    if (expected == null || !(cellM > 0 && Double.isFinite(cellM))) {
      return this;
    }
    Learning next = with(measurement.flow(), errorOf(measurement, expected, cellM));
    List<FlowField> weighed = forecast.provenance(end.lat(), end.lon()).weighed();
    if (weighed.isEmpty()) {
      return next.scoring(forecast, measurement, expected);
    }
    for (FlowField source : weighed) {
      Velocity told = ForecastMean.along(source, measurement.from(), measurement.to()).orElse(null);
      next = told == null ? next : next.scoring(source, measurement, told);
    }
    return next;
  }

  /** Adds a measurement to the record of the source whose forecast it tests. */
  private Learning scoring(FlowField forecast, Measurement measurement, Velocity told) {
    Position end = measurement.to().position();
    Provenance from = forecast.provenance(end.lat(), end.lon());
    // A source is not to blame for what is made of it past its end.
    return from.source().isEmpty()
            || Times.seconds(measurement.to().time()) > forecast.endS(end.lat(), end.lon())
        ? this
        : with(recordOf(from.source(), from.medium()).measured(measurement, told));
  }

  private static PooledMeasurement errorOf(
      Measurement measurement, Velocity expected, double cellM) {
    Position middle = measurement.from().position().towards(measurement.to().position(), 0.5);
    return new PooledMeasurement(
        middle,
        Times.seconds(measurement.from().time()) + measurement.durationS() / 2,
        measurement.durationS(),
        measurement.velocity().minus(expected),
        1 / (measurement.sigmaMps() * measurement.sigmaMps()),
        cellM);
  }

  private Learning with(FlowQuery flow, PooledMeasurement pool) {
    Sheet sheet = sheet(flow);
    List<LearnedRegion> regions = new ArrayList<>(sheet.regions());
    List<LearnedRegion> near =
        regions.stream().filter(region -> region.reaches(pool.place())).toList();
    int slot = near.isEmpty() ? regions.size() : regions.indexOf(near.get(0));
    regions.removeAll(near);
    regions.add(slot, LearnedRegion.joining(near, pool, flow));
    dropStalest(regions, MAX_REGIONS, LearnedRegion::latestS);

    List<Sheet> newSheets = new ArrayList<>(sheets);
    newSheets.removeIf(other -> other.flow().equals(flow));
    newSheets.add(sheet.holding(regions));
    dropStalest(newSheets, MAX_FLOWS, Sheet::latestS);
    return new Learning(newSheets, sources);
  }

  private static <T> void dropStalest(List<T> items, int most, ToDoubleFunction<T> latestS) {
    if (items.size() > most) {
      items.remove(items.stream().min(Comparator.comparingDouble(latestS)).orElseThrow());
    }
  }

  private Sheet sheet(FlowQuery flow) {
    for (Sheet sheet : sheets) {
      if (sheet.flow().equals(flow)) {
        return sheet;
      }
    }
    return Sheet.blank(flow);
  }

  /**
   * What is known once a new forecast has come in: an error that it has mended is not corrected a
   * second time, and one that it shares is kept.
   *
   * @param newFrom the new forecast's first time
   */
  public Learning rebased(
      Function<FlowQuery, Optional<FlowField>> before,
      Function<FlowQuery, Optional<FlowField>> after,
      Instant newFrom) {
    List<Sheet> newSheets = new ArrayList<>();
    for (Sheet sheet : sheets) {
      Optional<FlowField> old = before.apply(sheet.flow());
      Optional<FlowField> now = after.apply(sheet.flow());
      if (old.isPresent() && now.isPresent()) {
        newSheets.add(
            sheet.holding(
                sheet.regions().stream()
                    .map(
                        region ->
                            region.rebased(
                                sheet.flow(), old.get(), now.get(), Times.seconds(newFrom)))
                    .toList()));
      }
    }
    return new Learning(newSheets, sources);
  }

  /** The correction to a flow. It stays the same instance until the estimate is fitted anew. */
  public Correction correction(FlowQuery flow, Function<FlowQuery, Optional<FlowField>> forecasts) {
    return sheets.isEmpty() ? Correction.NONE : sheet(FeltFlow.felt(flow, forecasts)).correction();
  }

  /**
   * The correction for a mission that is planned from a place. It also removes any lag that the
   * forecast has there. One with a {@link Mission#forecastError} gets its own, which also tells how
   * wrong the flow may still be.
   */
  @Internal
  public Correction correction(
      Mission mission, Waypoint start, Function<FlowQuery, Optional<FlowField>> forecasts) {
    FlowQuery flow = FeltFlow.felt(mission.flow(), forecasts);
    FlowField forecast = forecasts.apply(flow).orElse(null);
    if (forecast == null) {
      return Correction.NONE;
    }
    Optional<RegionFit> near = fitNear(flow, start);
    ForecastError asked = mission.forecastError().orElse(null);
    if (asked == null) {
      return near.flatMap(fit -> fit.withoutLag(forecast)).orElse(sheet(flow).correction());
    }
    Provenance from = forecast.provenance(start.position().lat(), start.position().lon());
    ErrorPrior prior = ErrorPrior.of(from.medium());
    Skill learned = recordOf(from.source(), from.medium()).skill();
    Skill skill = prior.orStated(learned, asked, from.source());
    if (near.isPresent()) {
      return near.get().underPrior(forecast, prior, skill);
    }
    return learned.equals(prior.usualSkill())
        ? Correction.NONE
        : Correction.of(new Assessment(prior, skill, null), ForecastLag.NONE);
  }

  private Optional<RegionFit> fitNear(FlowQuery flow, Waypoint start) {
    double nowS = Times.seconds(start.time());
    for (LearnedRegion region : sheet(flow).regions()) {
      if (region.reaches(start.position()) && Math.abs(nowS - region.latestS()) < REGION_LASTS_S) {
        return Optional.of(region.fit());
      }
    }
    return Optional.empty();
  }

  /** Takes note of how much a source's new run has changed its last one. */
  @Internal
  public Learning revised(String source, Forecast older, Forecast newer) {
    Learning next = this;
    for (GriddedFlow flow : newer.flows()) {
      Optional<SourceRecord.Sums> revision =
          older.flows().stream()
              .flatMap(old -> RunRevision.between(old, flow).stream())
              .findFirst();
      if (revision.isPresent()) {
        next = next.with(recordOf(source, flow.medium()).revised(revision.get()));
      }
    }
    return next;
  }

  /** How each source has fared, the one last heard of at the end. */
  @Internal
  public List<SourceRecord> sources() {
    return sources;
  }

  /** A source's weight among others: the inverse of its error's variance. */
  @Internal
  public double weightOf(String source, Medium medium) {
    return Math.pow(recordOf(source, medium).skill().ratio(), -2);
  }

  private SourceRecord recordOf(String source, Medium medium) {
    return sources.stream()
        .filter(known -> known.source().equals(source) && known.medium() == medium)
        .findFirst()
        .orElseGet(() -> SourceRecord.blank(source, medium));
  }

  private Learning with(SourceRecord changed) {
    List<SourceRecord> all = new ArrayList<>(sources);
    all.remove(recordOf(changed.source(), changed.medium()));
    all.add(changed);
    return new Learning(sheets, all.subList(Math.max(0, all.size() - MAX_SOURCES), all.size()));
  }

  public byte[] toBytes() {
    return StoredForm.toBytes(
        VERSION,
        this,
        (all, out) -> {
          StoredForm.writeList(all.sheets, out, Sheet::write);
          StoredForm.writeList(all.sources, out, SourceRecord::write);
        });
  }

  /** Reads what {@link #toBytes} wrote, or throws {@link IllegalArgumentException}. */
  public static Learning fromBytes(byte[] bytes) {
    StoredForm.Reader<List<Sheet>> sheets =
        in -> StoredForm.readList(in, 0, MAX_FLOWS, Sheet::read);
    return StoredForm.fromBytes(
        "learning",
        bytes,
        List.of(
            in -> new Learning(sheets.read(in), List.of()),
            in ->
                new Learning(
                    sheets.read(in), StoredForm.readList(in, 0, MAX_SOURCES, SourceRecord::read))));
  }
}
