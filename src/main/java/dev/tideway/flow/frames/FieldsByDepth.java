package dev.tideway.flow.frames;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Interpolation;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The layers of one series, made once for each depth and shared by all who ask. */
public final class FieldsByDepth {
  /** The frames at one depth. The timeline is made on first use, since fitting it reads data. */
  private final class AtDepth implements Supplier<Timeline> {
    private final StepFrames steps;
    private volatile @Nullable Timeline timeline;

    AtDepth(FlowQuery depth) {
      steps = new StepFrames(series, depth, budget);
    }

    @Override
    public Timeline get() {
      Timeline made = timeline;
      return made != null ? made : make();
    }

    private synchronized Timeline make() {
      Timeline made = timeline;
      if (made == null) {
        made =
            interpolation == Interpolation.GP && series.size() > 1
                ? new GaussianProcess(series, steps, budget)
                : new Timeline.Linear(series.timesS(), steps.filled());
        timeline = made;
      }
      return made;
    }
  }

  private final Series series;
  private final Interpolation interpolation;
  private final FrameBudget budget;
  private final LruMemo<FlowQuery, AtDepth> depths = new LruMemo<>();
  private final LruMemo<FlowQuery, SeriesField> layers = new LruMemo<>();
  private @Nullable List<FieldsByDepth> departures;

  public FieldsByDepth(Series series, Interpolation interpolation, FrameBudget budget) {
    this.series = series;
    this.interpolation = interpolation;
    this.budget = budget;
  }

  public Series series() {
    return series;
  }

  /** Queries that differ only in what the series cannot tell apart get the same layer. */
  public SeriesField layer(FlowQuery query) {
    double depthM = series.deepestM() > 0 ? query.depthM() : 0;
    boolean averaged = depthM > 0 && query.depthAveraged();
    double minWaterDepthM = series.hasSeaFloor() ? query.minWaterDepthM() : 0;
    AtDepth frames = depths.get(new FlowQuery(null, depthM, averaged, 0), AtDepth::new);
    return layers.get(
        new FlowQuery(null, depthM, averaged, minWaterDepthM),
        key ->
            new SeriesField(series, frames.steps, frames, minWaterDepthM, () -> departures(key)));
  }

  /** They are small beside the flow, so straight lines between steps will do. */
  private synchronized List<FlowField> departures(FlowQuery query) {
    if (departures == null) {
      departures =
          series.departures().stream()
              .map(member -> new FieldsByDepth(member, Interpolation.LINEAR, budget))
              .toList();
    }
    return departures.stream().<FlowField>map(member -> member.layer(query)).toList();
  }
}
