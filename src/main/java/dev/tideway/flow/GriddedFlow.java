package dev.tideway.flow;

import dev.tideway.geo.Times;
import java.time.Instant;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * One current or wind on one mesh, at a rising list of times.
 *
 * @param hasGaps true if a node without a value was not observed, false if it is land
 * @param facts what the reader understood, for a person: each is a label and its text, in order
 * @param assumptions what the reader had to assume
 */
public record GriddedFlow(
    Medium medium,
    Mesh mesh,
    List<Instant> times,
    FlowSource source,
    boolean hasGaps,
    Map<String, String> facts,
    List<String> assumptions) {

  public GriddedFlow {
    times = List.copyOf(times);
    facts = Collections.unmodifiableMap(new LinkedHashMap<>(facts));
    assumptions = List.copyOf(assumptions);
    if (times.isEmpty()) {
      throw new IllegalArgumentException("a forecast needs at least one time");
    }
    for (int k = 1; k < times.size(); k++) {
      if (Times.seconds(times.get(k)) <= Times.seconds(times.get(k - 1))) {
        throw new IllegalArgumentException(
            "the times must rise, but %s follows %s".formatted(times.get(k), times.get(k - 1)));
      }
    }
  }

  GriddedFlow with(FlowSource otherSource, Map<String, String> otherFacts) {
    return new GriddedFlow(medium, mesh, times, otherSource, hasGaps, otherFacts, assumptions);
  }
}
