package dev.tideway.flow.merge;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.ForwardingField;
import dev.tideway.flow.Provenance;
import dev.tideway.flow.Terrain;
import dev.tideway.flow.frames.SeriesField;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/**
 * The weighted mean of the sources that have water and data at a place and time. The coast, and the
 * flow where none has, are those of the field that chooses among them.
 */
final class WeighedField extends ForwardingField {
  /** A source with cells this many times another's cannot see what that one resolves. */
  private static final double TOO_COARSE = 3;

  private record Source(FlowField flow, double weight, double cellM) {
    boolean isOpen(double lat, double lon) {
      return flow.terrain(lat, lon) == Terrain.OPEN;
    }

    boolean covers(double lat, double lon, double timeS) {
      return isOpen(lat, lon) && timeS >= flow.startS(lat, lon) && timeS <= flow.endS(lat, lon);
    }
  }

  private final List<Source> finestFirst = new ArrayList<>();

  WeighedField(FlowField chosen, List<SeriesField> layers, Map<String, Double> weights) {
    super(chosen);
    layers.stream()
        .collect(
            Collectors.groupingBy(
                layer -> layer.series().source(), LinkedHashMap::new, Collectors.toList()))
        .forEach((name, own) -> finestFirst.add(source(own, weights.getOrDefault(name, 1.0))));
    finestFirst.sort(Comparator.comparingDouble(Source::cellM));
  }

  private static Source source(List<SeriesField> layers, double weight) {
    double cellM =
        layers.stream().mapToDouble(one -> one.series().mesh().spacingM()).min().orElseThrow();
    boolean plain = layers.size() == 1 && !layers.get(0).series().hasGaps();
    return new Source(plain ? layers.get(0) : new MergedField(layers), weight, cellM);
  }

  @Override
  public FlowSlice at(double timeS) {
    FlowSlice chosen = original().at(timeS);
    List<FlowSlice> slices = finestFirst.stream().map(source -> source.flow().at(timeS)).toList();
    return (lat, lon, flow) -> {
      double east = 0;
      double north = 0;
      double total = 0;
      double coarsestM = Double.POSITIVE_INFINITY;
      for (int k = 0; k < slices.size() && finestFirst.get(k).cellM() <= coarsestM; k++) {
        Source source = finestFirst.get(k);
        if (source.covers(lat, lon, timeS)) {
          coarsestM = Math.min(coarsestM, TOO_COARSE * source.cellM());
          slices.get(k).sample(lat, lon, flow);
          east += source.weight() * flow[0];
          north += source.weight() * flow[1];
          total += source.weight();
        }
      }
      if (total > 0) {
        flow[0] = (float) (east / total);
        flow[1] = (float) (north / total);
      } else {
        chosen.sample(lat, lon, flow);
      }
    };
  }

  /** That of the heaviest source, whose skill stands for the mean's. */
  @Override
  public Provenance provenance(double lat, double lon) {
    List<Source> open = new ArrayList<>(finestFirst);
    open.removeIf(source -> !source.isOpen(lat, lon));
    if (open.isEmpty()) {
      return original().provenance(lat, lon);
    }
    double coarsestM = TOO_COARSE * open.get(0).cellM();
    open.removeIf(source -> source.cellM() > coarsestM);
    Provenance heaviest =
        Collections.max(open, Comparator.comparingDouble(Source::weight))
            .flow()
            .provenance(lat, lon);
    return new Provenance(
        heaviest.source(),
        heaviest.medium(),
        heaviest.issuedS(),
        heaviest.departures(),
        open.size() == 1 ? List.of() : open.stream().map(Source::flow).toList());
  }
}
