package dev.tideway.flow.merge;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.frames.FieldsByDepth;
import dev.tideway.flow.frames.LruMemo;
import dev.tideway.flow.frames.Series;
import dev.tideway.flow.frames.SeriesField;
import dev.tideway.flow.mesh.MeshPoint;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The series of one medium, in the order in which they hide one another. Immutable. */
public final class LayerStack {
  /** Past this many series, a bounded set drops the one that arrived first. */
  public static final int MAX_LAYERS = 64;

  /** Another source stays on top of a newer one if its cells are less than this share as wide. */
  private static final double CLEARLY_FINER = 0.75;

  private final List<FieldsByDepth> topFirst;
  private final Function<Series, FieldsByDepth> open;
  private final LruMemo<List<SeriesField>, FlowField> merged = new LruMemo<>();

  /** Of each source. Null unless sources are weighed; they then do not replace each other. */
  private final @Nullable Map<String, Double> weights;

  public LayerStack(List<FieldsByDepth> topFirst, Function<Series, FieldsByDepth> open) {
    this(topFirst, open, null);
  }

  private LayerStack(
      List<FieldsByDepth> topFirst,
      Function<Series, FieldsByDepth> open,
      @Nullable Map<String, Double> weights) {
    this.topFirst = List.copyOf(topFirst);
    this.open = open;
    this.weights = weights;
  }

  private LayerStack holding(List<FieldsByDepth> layers) {
    return new LayerStack(layers, open, weights);
  }

  /** The stack with its sources weighed so; itself if that changes no flow. */
  public LayerStack weighed(Function<String, Double> weight) {
    Map<String, Double> all =
        series().map(Series::source).distinct().collect(Collectors.toMap(name -> name, weight));
    boolean same = weights != null && (all.size() < 2 || all.equals(weights));
    return same ? this : new LayerStack(topFirst, open, all);
  }

  public boolean isEmpty() {
    return topFirst.isEmpty();
  }

  public Stream<Series> series() {
    return topFirst.stream().map(FieldsByDepth::series);
  }

  public Stream<Series.Part> parts() {
    return topFirst.stream().flatMap(layers -> layers.series().parts().stream());
  }

  /** The stack with a new flow. If that is a member of an ensemble, it joins those of its run. */
  public LayerStack with(Series.Part arrived) {
    return with(
        Series.of(
            parts().filter(arrived::isOfRun).findFirst().map(arrived::joining).orElse(arrived)));
  }

  private LayerStack with(Series update) {
    List<FieldsByDepth> stack = new ArrayList<>(topFirst);
    int place = placeFor(update);
    Predicate<FieldsByDepth> competes = other -> competes(update, other.series());
    stack.subList(place, stack.size()).removeIf(competes.and(old -> hides(update, old.series())));
    Series series = update;
    for (int k = place; k < stack.size(); k++) {
      Series older = stack.get(k).series();
      if (older.canSplice(update)
          && !isCoveredByAny(older, stack.subList(place, k).stream().filter(competes).toList())
          && stack.stream()
              .filter(competes)
              .noneMatch(other -> showsBetween(other.series(), older, update))) {
        series = older.spliced(update);
        stack.remove(k);
        break;
      }
    }
    stack.add(place, open.apply(series));
    return holding(stack);
  }

  private boolean competes(Series one, Series other) {
    return weights == null || one.source().equals(other.source());
  }

  /** The stack with no more than {@link #MAX_LAYERS} series; itself if it has no more. */
  public LayerStack trimmed() {
    List<FieldsByDepth> stack = new ArrayList<>(topFirst);
    while (stack.size() > MAX_LAYERS) {
      stack.remove(Collections.min(stack, Comparator.comparingLong(LayerStack::lastArrival)));
    }
    return stack.size() == topFirst.size() ? this : holding(stack);
  }

  /** Above all that its own source sent, and otherwise beneath any finer source. */
  private int placeFor(Series update) {
    int place = 0;
    for (int k = 0; k < topFirst.size(); k++) {
      Series other = topFirst.get(k).series();
      if (!other.mesh().bounds().intersects(update.mesh().bounds())) {
        continue;
      }
      if (other.source().equals(update.source())) {
        break;
      }
      if (other.mesh().spacingM() < CLEARLY_FINER * update.mesh().spacingM()) {
        place = k + 1;
      }
    }
    return place;
  }

  private static boolean hides(Series upper, Series lower) {
    return upper.startS() <= lower.startS()
        && upper.endS() >= lower.endS()
        && upper.spansAreaOf(lower)
        && (!upper.hasGaps() || upper.source().equals(lower.source()));
  }

  private static boolean isCoveredByAny(Series series, List<FieldsByDepth> above) {
    return above.stream()
        .map(FieldsByDepth::series)
        .anyMatch(
            other ->
                other.mesh().bounds().intersects(series.mesh().bounds())
                    && other.overlapsInTime(series.startS(), series.endS()));
  }

  /** Whether a series has steps in the time between two others, which a splice would hide. */
  private static boolean showsBetween(Series other, Series one, Series two) {
    double fromS = Math.min(one.endS(), two.endS());
    double toS = Math.max(one.startS(), two.startS());
    double nextS = other.stepAfterS(fromS);
    boolean isOneStep = toS - fromS <= Math.min(one.stepS(), two.stepS());
    boolean isCoarser = one.mesh().spacingM() < CLEARLY_FINER * other.mesh().spacingM();
    return nextS > fromS
        && nextS < toS
        && !(isOneStep && isCoarser)
        && other.mesh().bounds().intersects(one.mesh().bounds());
  }

  private static long lastArrival(FieldsByDepth layers) {
    return layers.series().parts().stream().mapToLong(part -> part.arrival).max().orElseThrow();
  }

  /** Keeps a series that has ended while nothing later covers its area: it is all there is. */
  public LayerStack expiredBefore(double cutoffS) {
    Set<Series.Part> needed = new HashSet<>();
    for (FieldsByDepth layers : topFirst) {
      Series series = layers.series();
      if (series.endS() >= cutoffS || !isOutlasted(series)) {
        needed.addAll(series.partsDuring(cutoffS, Double.POSITIVE_INFINITY));
      }
    }
    return without(part -> !needed.contains(part));
  }

  private boolean isOutlasted(Series series) {
    return topFirst.stream()
        .map(FieldsByDepth::series)
        .anyMatch(
            other ->
                other.endS() > series.endS()
                    && other.spansAreaOf(series)
                    && (!other.hasGaps() || series.hasGaps()));
  }

  /** The stack without some parts; itself if it has none of them. */
  public LayerStack without(Predicate<Series.Part> dropped) {
    if (parts().noneMatch(dropped)) {
      return this;
    }
    List<FieldsByDepth> kept = new ArrayList<>();
    for (FieldsByDepth layers : topFirst) {
      layers
          .series()
          .without(dropped)
          .ifPresent(rest -> kept.add(rest.equals(layers.series()) ? layers : open.apply(rest)));
    }
    return holding(kept);
  }

  public FlowField field(FlowQuery query) {
    List<SeriesField> layers = layers(query);
    return layers.size() == 1 ? layers.get(0) : merged.get(layers, this::merge);
  }

  private FlowField merge(List<SeriesField> layers) {
    FlowField chosen = new MergedField(layers);
    boolean weighs = weights != null && series().map(Series::source).distinct().count() > 1;
    return weighs ? new WeighedField(chosen, layers, Objects.requireNonNull(weights)) : chosen;
  }

  /** Whether the layer that decides a place at a time has a value at its nearest node. */
  public boolean hasValue(FlowQuery query, Position place, double timeS) {
    List<SeriesField> layers = new ArrayList<>(layers(query));
    layers.sort(Comparator.comparing(layer -> !layer.series().overlapsInTime(timeS, timeS)));
    SeriesField[] inOrder = layers.toArray(SeriesField[]::new);
    for (int k = 0; k < inOrder.length; k++) {
      SeriesField layer = inOrder[k];
      long spot = MergedField.locate(inOrder, k, place.lat(), place.lon());
      if (spot != MeshPoint.NOWHERE && (layer.hasValue(spot, timeS) || !layer.series().hasGaps())) {
        return layer.hasValue(spot, timeS);
      }
    }
    return false;
  }

  private List<SeriesField> layers(FlowQuery query) {
    return topFirst.stream().map(layers -> layers.layer(query)).toList();
  }

  /** The last to arrive of the parts that show in an area between two times. */
  public Optional<Series.Part> newest(GeoBox area, double fromS, double toS) {
    List<Series.Part> during = new ArrayList<>();
    List<Series> reaching = new ArrayList<>();
    for (FieldsByDepth layers : topFirst) {
      Series series = layers.series();
      if (!series.mesh().bounds().intersects(area)) {
        continue;
      }
      reaching.add(series);
      if (series.overlapsInTime(fromS, toS)) {
        during.addAll(series.partsDuring(fromS, toS));
      }
      boolean allTheTime = series.startS() <= fromS && series.endS() >= toS;
      if (allTheTime && !series.hasGaps() && series.mesh().holds(area)) {
        return newestOf(during);
      }
    }
    // What no layer covers comes from the steps nearest before and after it.
    reaching.stream()
        .filter(series -> series.endS() < fromS)
        .filter(series -> reaching.stream().noneMatch(o -> endsLaterUnder(o, series, fromS)))
        .forEach(series -> during.addAll(series.partsDuring(fromS, toS)));
    if (during.isEmpty()) {
      reaching.forEach(series -> during.addAll(series.partsDuring(fromS, toS)));
    }
    return newestOf(during);
  }

  private static boolean endsLaterUnder(Series other, Series ended, double timeS) {
    return other.endS() > ended.endS() && other.startS() <= timeS && other.spansAreaOf(ended);
  }

  private static Optional<Series.Part> newestOf(List<Series.Part> parts) {
    return parts.stream().max(Comparator.comparingLong(part -> part.arrival));
  }
}
