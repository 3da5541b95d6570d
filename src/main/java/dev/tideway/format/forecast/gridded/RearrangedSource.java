package dev.tideway.format.forecast.gridded;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Window;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;

/** Another source with its columns and rows in a new order. */
final class RearrangedSource extends ForwardingSource {
  /** Neighbours in the new order that are also neighbours in the old, forwards or backwards. */
  private record Run(int start, int length, int lowest) {}

  private final FlowSource source;
  private final int[] columns;
  private final int[] rows;

  RearrangedSource(FlowSource source, int[] columns, int[] rows) {
    super(source);
    this.source = source;
    this.columns = columns;
    this.rows = rows;
  }

  @Override
  public void read(int step, FlowQuery query, Window window, float[] east, float[] north) {
    gather(
        window,
        List.of(east, north),
        part -> {
          float[] partEast = new float[part.size()];
          float[] partNorth = new float[part.size()];
          source.read(step, query, part, partEast, partNorth);
          return List.of(partEast, partNorth);
        });
  }

  @Override
  public float[] seaFloorM(Window window) {
    float[] floorM = new float[window.size()];
    gather(window, List.of(floorM), part -> List.of(source.seaFloorM(part)));
    return floorM;
  }

  private void gather(Window window, List<float[]> into, Function<Window, List<float[]>> read) {
    for (Run down : runs(rows, window.y0(), window.ny())) {
      for (Run across : runs(columns, window.x0(), window.nx())) {
        List<float[]> part =
            read.apply(new Window(across.lowest, down.lowest, across.length, down.length));
        for (int array = 0; array < into.size(); array++) {
          copy(part.get(array), across, down, into.get(array), window);
        }
      }
    }
  }

  private void copy(float[] part, Run across, Run down, float[] into, Window window) {
    for (int j = down.start; j < down.start + down.length; j++) {
      int from = (rows[j] - down.lowest) * across.length - across.lowest;
      int to = (j - window.y0()) * window.nx() - window.x0();
      for (int i = across.start; i < across.start + across.length; i++) {
        into[to + i] = part[from + columns[i]];
      }
    }
  }

  private static List<Run> runs(int[] order, int first, int count) {
    List<Run> runs = new ArrayList<>();
    for (int start = first, end = first + 1; start < first + count; end++) {
      if (end == first + count
          || Math.abs(order[end] - order[start]) != end - start
          || Math.abs(order[end] - order[end - 1]) != 1) {
        runs.add(new Run(start, end - start, Math.min(order[start], order[end - 1])));
        start = end;
      }
    }
    return runs;
  }
}
