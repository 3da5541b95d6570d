package dev.tideway.flow;

import dev.tideway.Internal;
import dev.tideway.flow.frames.FieldsByDepth;
import dev.tideway.flow.frames.FrameBudget;
import dev.tideway.flow.frames.Series;
import dev.tideway.flow.merge.LayerStack;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.slf4j.LoggerFactory;

/**
 * The forecasts in force, and the one field that they make for each medium. Immutable.
 *
 * <p>A newer forecast replaces older ones where and when it has data, so a tile or a single step is
 * a valid update. The exceptions are a clearly finer forecast from another source, which stays on
 * top, and another member of an ensemble, which joins those of its run. Whatever is wholly replaced
 * is let go, and so are the oldest forecasts once those held would fill a third of the heap. Values
 * are read only when a field is sampled, and every set that has a forecast shares what has been
 * read of it.
 */
public final class ForecastSet {
  /** A forecast that is still in use, and the source that it came from. */
  public record Held(String source, Forecast forecast) {}

  private static final long UNBOUNDED = Long.MAX_VALUE;

  private final LayerStack water;
  private final LayerStack air;
  private final long arrivals;
  private final long maxHeapBytes;

  private ForecastSet(LayerStack water, LayerStack air, long arrivals, long maxHeapBytes) {
    this.water = water;
    this.air = air;
    this.arrivals = arrivals;
    this.maxHeapBytes = maxHeapBytes;
  }

  public static ForecastSet empty(Interpolation interpolation) {
    return empty(interpolation, FrameBudget.SHARED, Runtime.getRuntime().maxMemory() / 3);
  }

  /** An empty set that never lets a forecast go for lack of room: for a list that has an end. */
  public static ForecastSet unbounded(Interpolation interpolation) {
    return empty(interpolation, FrameBudget.SHARED, UNBOUNDED);
  }

  static ForecastSet empty(Interpolation interpolation, FrameBudget budget, long maxHeapBytes) {
    LayerStack none = new LayerStack(List.of(), s -> new FieldsByDepth(s, interpolation, budget));
    return new ForecastSet(none, none, 0, maxHeapBytes);
  }

  /**
   * This set, weighing the sources that cover one place where it would choose among them. From now
   * on a forecast replaces only those of its own source. It is itself if no weight has changed.
   */
  @Internal
  public ForecastSet weighed(ToDoubleBiFunction<String, Medium> weight) {
    return with(
        water.weighed(source -> weight.applyAsDouble(source, Medium.WATER)),
        air.weighed(source -> weight.applyAsDouble(source, Medium.AIR)));
  }

  /** This set with a forecast that is newer than all in it. It reads no values. */
  public ForecastSet with(String source, Forecast forecast) {
    ForecastSet all = added(source, forecast);
    return maxHeapBytes == UNBOUNDED ? all : all.bounded();
  }

  private ForecastSet added(String source, Forecast forecast) {
    LayerStack newWater = water;
    LayerStack newAir = air;
    List<GriddedFlow> coarseFirst = new ArrayList<>(forecast.flows());
    coarseFirst.sort(Comparator.comparingDouble(flow -> -flow.mesh().spacingM()));
    for (GriddedFlow flow : coarseFirst) {
      Series.Part part = new Series.Part(source, forecast, flow, arrivals);
      newWater = flow.medium() == Medium.WATER ? newWater.with(part) : newWater;
      newAir = flow.medium() == Medium.AIR ? newAir.with(part) : newAir;
    }
    return new ForecastSet(newWater, newAir, arrivals + 1, maxHeapBytes);
  }

  private ForecastSet bounded() {
    ForecastSet kept = changed(LayerStack::trimmed).withinHeap();
    if (!kept.equals(this)) {
      List<Held> lost = new ArrayList<>(held());
      lost.removeAll(kept.held());
      // The logger is fetched only now, so that a program without a back end hears nothing of it.
      LoggerFactory.getLogger(ForecastSet.class)
          .warn(
              "Forecasts may lie on {} separate grids and fill {} MiB. The oldest made room: {}",
              LayerStack.MAX_LAYERS,
              maxHeapBytes >> 20,
              lost.stream().map(held -> held.forecast().id() + " from " + held.source()).toList());
    }
    return kept;
  }

  private ForecastSet withinHeap() {
    long bytes = 0;
    for (Series.Part part : partsByArrival().descendingMap().values()) {
      bytes += part.forecast.heapBytes();
      if (bytes > maxHeapBytes && part.arrival < arrivals - 1) {
        return after(part.arrival);
      }
    }
    return this;
  }

  /** This set without what arrived up to a point. */
  private ForecastSet after(long arrival) {
    ForecastSet later = changed(stack -> stack.without(part -> part.arrival <= arrival));
    if (later.partsByArrival().firstKey() > arrival) {
      return later;
    }
    // A later member of an ensemble holds on to earlier ones, so it must be gathered anew.
    ForecastSet gathered = changed(stack -> stack.without(part -> true));
    for (Series.Part part : later.partsByArrival().tailMap(arrival, false).values()) {
      gathered = gathered.added(part.source, part.forecast);
    }
    return gathered;
  }

  /**
   * This set without the forecasts that only give the flow before a time; itself if there are none.
   * The last forecast of an area is kept however old it is.
   */
  public ForecastSet expiredBefore(Instant cutoff) {
    return changed(stack -> stack.expiredBefore(Times.seconds(cutoff)));
  }

  private ForecastSet changed(UnaryOperator<LayerStack> change) {
    return with(change.apply(water), change.apply(air));
  }

  private ForecastSet with(LayerStack newWater, LayerStack newAir) {
    return newWater.equals(water) && newAir.equals(air)
        ? this
        : new ForecastSet(newWater, newAir, arrivals, maxHeapBytes);
  }

  public boolean isEmpty() {
    return water.isEmpty() && air.isEmpty();
  }

  /** The forecasts still in use, oldest first. Adding them to an empty set rebuilds this one. */
  public List<Held> held() {
    return partsByArrival().values().stream()
        .map(part -> new Held(part.source, part.forecast))
        .toList();
  }

  private NavigableMap<Long, Series.Part> partsByArrival() {
    NavigableMap<Long, Series.Part> parts = new TreeMap<>();
    Stream.concat(water.parts(), air.parts())
        .flatMap(part -> part.arrivals().stream())
        .forEach(part -> parts.put(part.arrival, part));
    return parts;
  }

  /**
   * The flow that a vehicle feels; empty if there is no forecast of its medium. A query gets the
   * same instance until the forecasts of that medium change.
   */
  public Optional<FlowField> field(FlowQuery query) {
    LayerStack stack = stack(query);
    return stack.isEmpty() ? Optional.empty() : Optional.of(stack.field(query));
  }

  /**
   * The flow where the forecasts have a value at that very time. Unlike a field's terrain, this
   * finds water on a bank that dries at other times, and none in a passing gap of a radar's view.
   */
  public Optional<Velocity> valueAt(FlowQuery query, Position place, Instant time) {
    LayerStack stack = stack(query);
    if (!stack.hasValue(query, place, Times.seconds(time))) {
      return Optional.empty();
    }
    float[] flow = new float[2];
    stack.field(query).at(Times.seconds(time)).sample(place.lat(), place.lon(), flow);
    return Optional.of(new Velocity(flow[0], flow[1]));
  }

  /** What a query asks for that the forecasts cannot give, in words for whoever asked. */
  public List<String> shortfalls(FlowQuery query) {
    List<String> shortfalls = new ArrayList<>();
    double deepestM =
        stack(query).series().mapToDouble(Series::deepestM).min().orElse(query.depthM());
    if (query.depthM() > deepestM) {
      shortfalls.add(
          deepestM == 0
              ? "a forecast has only one level, which is used at every depth"
              : "a forecast ends at %.0f m; its last level is used below that".formatted(deepestM));
    }
    if (query.minWaterDepthM() > 0 && !stack(query).series().allMatch(Series::hasSeaFloor)) {
      shortfalls.add("a forecast has no bathymetry, so the least water depth is not kept in it");
    }
    return shortfalls;
  }

  /** The id of the newest forecast that reaches into an area. */
  public Optional<String> newestId(FlowQuery query, GeoBox area) {
    return newestId(query, area, Instant.MIN, Instant.MAX);
  }

  /** The id of the newest forecast that gives any of the flow in an area between two times. */
  public Optional<String> newestId(FlowQuery query, GeoBox area, Instant from, Instant to) {
    return stack(query)
        .newest(area, Times.seconds(from), Times.seconds(to))
        .map(part -> part.forecast.id());
  }

  private LayerStack stack(FlowQuery query) {
    return query.medium() == Medium.AIR || (query.medium() == null && water.isEmpty())
        ? air
        : water;
  }
}
