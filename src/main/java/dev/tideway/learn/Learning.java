package dev.tideway.learn;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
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
  public static final Learning EMPTY = new Learning(List.of());

  /** Past either limit, whichever has gone longest without a measurement is dropped. */
  static final int MAX_FLOWS = 16;

  static final int MAX_REGIONS = 64;

  /** What is known of one flow: the wind, or the current at one depth. */
  private record Sheet(FlowQuery flow, List<LearnedRegion> regions, Correction correction) {
    static Sheet blank(FlowQuery flow) {
      return new Sheet(flow, List.of(), Correction.NONE);
    }

    Sheet holding(List<LearnedRegion> newRegions) {
      List<CorrectionRaster> patches = newRegions.stream().map(LearnedRegion::patch).toList();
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

  private Learning(List<Sheet> sheets) {
    this.sheets = List.copyOf(sheets);
  }

  /**
   * Takes in a measurement. One that no forecast covers changes nothing.
   *
   * @param forecasts the forecast of each flow, uncorrected
   */
  public Learning with(
      Measurement measurement, Function<FlowQuery, Optional<FlowField>> forecasts) {
    return forecasts
        .apply(measurement.flow())
        .flatMap(forecast -> errorOf(forecast, measurement))
        .map(pool -> with(measurement.flow(), pool))
        .orElse(this);
  }

  private static Optional<PooledMeasurement> errorOf(FlowField forecast, Measurement measurement) {
    Position middle = measurement.from().position().towards(measurement.to().position(), 0.5);
    Position end = measurement.to().position();
    double cellM = forecast.resolutionM(end.lat(), end.lon());
    Optional<Velocity> expected =
        ForecastMean.along(forecast, measurement.from(), measurement.to());
    if (expected.isEmpty() || !(cellM > 0 && Double.isFinite(cellM))) {
      return Optional.empty();
    }
    return Optional.of(
        new PooledMeasurement(
            middle,
            Times.seconds(measurement.from().time()) + measurement.durationS() / 2,
            measurement.durationS(),
            measurement.velocity().minus(expected.get()),
            1 / (measurement.sigmaMps() * measurement.sigmaMps()),
            cellM));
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
    return new Learning(newSheets);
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
    return new Learning(newSheets);
  }

  /** The correction to a flow. It stays the same instance until the estimate is fitted anew. */
  public Correction correction(FlowQuery flow, Function<FlowQuery, Optional<FlowField>> forecasts) {
    return sheets.isEmpty() ? Correction.NONE : sheet(FeltFlow.felt(flow, forecasts)).correction();
  }

  public byte[] toBytes() {
    return StoredForm.toBytes(sheets, (all, out) -> StoredForm.writeList(all, out, Sheet::write));
  }

  /** Reads what {@link #toBytes} wrote, or throws {@link IllegalArgumentException}. */
  public static Learning fromBytes(byte[] bytes) {
    return new Learning(
        StoredForm.fromBytes(
            "learning", bytes, in -> StoredForm.readList(in, 0, MAX_FLOWS, Sheet::read)));
  }
}
