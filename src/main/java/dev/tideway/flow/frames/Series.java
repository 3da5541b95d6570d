package dev.tideway.flow.frames;

import dev.tideway.flow.Ensemble;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Provenance;
import dev.tideway.flow.Window;
import dev.tideway.geo.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Steps on one mesh from one source, in order of time. They may come from many forecasts: an update
 * on the same mesh is spliced in, so that the flow is interpolated across updates.
 */
public final class Series {
  /** The coast of a longer series is drawn from this many of its steps. */
  private static final int MAX_COAST_STEPS = 128;

  /** Forecasts further apart than this many steps are not interpolated as one. */
  private static final double MAX_SPLICE_GAP_STEPS = 4;

  /** One flow as it arrived; a later arrival has a higher number. */
  public static final class Part {
    public final String source;
    public final Forecast forecast;
    final GriddedFlow flow;
    public final long arrival;

    /** The arrivals whose members make up its flow, oldest first; empty if it came whole. */
    private final List<Part> joined;

    public Part(String source, Forecast forecast, GriddedFlow flow, long arrival) {
      this(source, forecast, flow, arrival, List.of());
    }

    private Part(
        String source, Forecast forecast, GriddedFlow flow, long arrival, List<Part> joined) {
      this.source = source;
      this.forecast = forecast;
      this.flow = flow;
      this.arrival = arrival;
      this.joined = joined;
    }

    /** What arrived to make it: itself, unless it gathers the members of an ensemble. */
    public List<Part> arrivals() {
      return joined.isEmpty() ? List.of(this) : joined;
    }

    public boolean isOfRun(Part other) {
      return source.equals(other.source) && Ensemble.isOneRun(flow, other.flow);
    }

    /** This arrival with those members of an earlier part of its run that it does not replace. */
    public Part joining(Part earlier) {
      Set<Integer> numbers = new HashSet<>(Ensemble.numbers(flow));
      List<Part> kept = new ArrayList<>(List.of(this));
      for (int k = earlier.arrivals().size() - 1; k >= 0; k--) {
        if (numbers.addAll(Ensemble.numbers(earlier.arrivals().get(k).flow))) {
          kept.add(0, earlier.arrivals().get(k));
        }
      }
      if (kept.size() == 1) {
        return this;
      }
      GriddedFlow all = Ensemble.joined(kept.stream().map(part -> part.flow).toList());
      kept.removeIf(
          part ->
              part.arrival < arrival
                  && Collections.disjoint(Ensemble.numbers(part.flow), Ensemble.numbers(all)));
      return new Part(source, forecast, all, arrival, List.copyOf(kept));
    }

    private Part departure(int member) {
      return new Part(source, forecast, Ensemble.departure(flow, member), arrival);
    }
  }

  private record Step(double timeS, Part part, int index) {}

  private final List<Step> steps;
  private final List<Part> parts;
  private final Part newest;
  private final double[] timesS;
  private final double stepS;

  private Series(List<Step> steps) {
    this.steps = steps;
    parts = steps.stream().map(Step::part).distinct().toList();
    newest = Collections.max(parts, Comparator.comparingLong(part -> part.arrival));
    timesS = steps.stream().mapToDouble(Step::timeS).toArray();
    double[] gapsS =
        IntStream.range(1, timesS.length)
            .mapToDouble(k -> timesS[k] - timesS[k - 1])
            .sorted()
            .toArray();
    stepS = gapsS.length == 0 ? Double.POSITIVE_INFINITY : gapsS[gapsS.length / 2];
  }

  public static Series of(Part part) {
    List<Instant> times = part.flow.times();
    return new Series(
        IntStream.range(0, times.size())
            .mapToObj(k -> new Step(Times.seconds(times.get(k)), part, k))
            .toList());
  }

  /** Whether splicing an update in would give the flow that laying it over this series gives. */
  public boolean canSplice(Series update) {
    if (!source().equals(update.source())
        || hasGaps() != update.hasGaps()
        || !mesh().equals(update.mesh())) {
      return false;
    }
    if (!overlapsInTime(update.startS(), update.endS())) {
      double gapS = Math.max(update.startS() - endS(), startS() - update.endS());
      return gapS <= MAX_SPLICE_GAP_STEPS * longestStepS(update);
    }
    // Where an observation has a gap, the older one must still show.
    return !hasGaps()
        && (update.startS() <= startS()
            || update.startS() - stepBeforeS(update.startS()) <= update.stepS)
        && (update.endS() >= endS() || stepAfterS(update.endS()) - update.endS() <= update.stepS);
  }

  private double longestStepS(Series other) {
    return size() == 1 || other.size() == 1
        ? Math.max(Math.min(stepS, other.stepS), (double) Duration.ofHours(6).toSeconds())
        : Math.max(stepS, other.stepS);
  }

  /** This series with an update in place of all its steps from the update's first to its last. */
  public Series spliced(Series update) {
    return new Series(
        Stream.of(
                steps.stream().filter(step -> step.timeS < update.startS()),
                update.steps.stream(),
                steps.stream().filter(step -> step.timeS > update.endS()))
            .flatMap(part -> part)
            .toList());
  }

  /** The series without the steps of some parts: itself if it has none, empty if none is left. */
  public Optional<Series> without(Predicate<Part> dropped) {
    if (parts.stream().noneMatch(dropped)) {
      return Optional.of(this);
    }
    List<Step> kept = steps.stream().filter(step -> !dropped.test(step.part)).toList();
    return kept.isEmpty() ? Optional.empty() : Optional.of(new Series(kept));
  }

  /** The parts that give the flow between two times: those of the steps in and around them. */
  public Set<Part> partsDuring(double fromS, double toS) {
    int first = Timeline.floor(timesS, fromS);
    int last = Timeline.floor(timesS, Math.max(fromS, toS));
    last += timesS[last] < toS && last < size() - 1 ? 1 : 0;
    return steps.subList(first, last + 1).stream().map(Step::part).collect(Collectors.toSet());
  }

  /** The steps that say where land is: from the newest forecast of several steps, and any since. */
  int[] coastSteps() {
    long since =
        parts.stream()
            .filter(part -> part.flow.times().size() > 1 && !hasGaps())
            .mapToLong(part -> part.arrival)
            .max()
            .orElse(Long.MIN_VALUE);
    int[] all =
        IntStream.range(0, size()).filter(k -> steps.get(k).part.arrival >= since).toArray();
    if (all.length <= MAX_COAST_STEPS) {
      return all;
    }
    // Half of them run on from the start, since evenly spread steps could all miss low water.
    int half = MAX_COAST_STEPS / 2;
    return IntStream.range(0, MAX_COAST_STEPS)
        .map(k -> all[k < half ? k : half + (k - half) * (all.length - 1 - half) / (half - 1)])
        .toArray();
  }

  void read(int step, FlowQuery depth, Window window, float[] east, float[] north) {
    Step found = steps.get(step);
    found.part.flow.source().read(found.index, depth, window, east, north);
  }

  float[] seaFloorM(Window window) {
    return parts.stream()
        .filter(part -> part.flow.source().hasSeaFloor())
        .max(Comparator.comparingLong(part -> part.arrival))
        .orElse(newest)
        .flow
        .source()
        .seaFloorM(window);
  }

  public boolean hasSeaFloor() {
    return parts.stream().anyMatch(part -> part.flow.source().hasSeaFloor());
  }

  public double deepestM() {
    return parts.stream().mapToDouble(part -> part.flow.source().deepestM()).max().orElseThrow();
  }

  public boolean hasGaps() {
    return newest.flow.hasGaps();
  }

  public Mesh mesh() {
    return newest.flow.mesh();
  }

  public String source() {
    return newest.source;
  }

  Provenance provenance(List<FlowField> departures) {
    return new Provenance(
        source(), newest.flow.medium(), Times.seconds(newest.flow.times().get(0)), departures);
  }

  /** How each member differs from the flow; none unless some of its steps are an ensemble's. */
  List<Series> departures() {
    return parts.stream()
        .map(part -> Ensemble.numbers(part.flow))
        .filter(numbers -> numbers.size() > 1)
        .flatMap(Set::stream)
        .distinct()
        .limit(Ensemble.MAX_MEMBERS)
        .map(this::departure)
        .toList();
  }

  private Series departure(int member) {
    Map<Part, Part> of = parts.stream().collect(Collectors.toMap(p -> p, p -> p.departure(member)));
    return new Series(
        steps.stream()
            .map(
                step -> new Step(step.timeS, Objects.requireNonNull(of.get(step.part)), step.index))
            .toList());
  }

  public List<Part> parts() {
    return parts;
  }

  public int size() {
    return timesS.length;
  }

  /** The times of the steps. Not a copy. */
  double[] timesS() {
    return timesS;
  }

  public double timeS(int step) {
    return timesS[step];
  }

  public double startS() {
    return timesS[0];
  }

  public double endS() {
    return timesS[timesS.length - 1];
  }

  /** The median time between steps; infinite for a single step. */
  public double stepS() {
    return stepS;
  }

  public boolean spansAreaOf(Series other) {
    return mesh().equals(other.mesh()) || mesh().holds(other.mesh().bounds());
  }

  public boolean overlapsInTime(double fromS, double toS) {
    return startS() <= toS && fromS <= endS();
  }

  int nearestStep(double timeS) {
    int step = Timeline.floor(timesS, timeS);
    return step < size() - 1 && timesS[step + 1] - timeS < timeS - timesS[step] ? step + 1 : step;
  }

  /** The time of the last step before a time, or of the first step if there is none. */
  public double stepBeforeS(double timeS) {
    return timesS[Timeline.floor(timesS, Math.nextDown(timeS))];
  }

  /** The time of the first step after a time, or of the last step if there is none. */
  public double stepAfterS(double timeS) {
    return timeS < startS()
        ? startS()
        : timesS[Math.min(size() - 1, Timeline.floor(timesS, timeS) + 1)];
  }
}
