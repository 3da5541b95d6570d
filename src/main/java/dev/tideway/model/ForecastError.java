package dev.tideway.model;

import java.util.Collections;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * A mission's wish to be planned with the error that forecasts really have. A <i>ratio</i> is the
 * root mean square of a forecast's error over that of the true flow; 0.75 is usual for currents.
 *
 * @param ratio that of any source not listed; null to go by what is usual, and what is learned
 * @param ratioOfSource what the operator knows of single sources, by their names
 */
public record ForecastError(@Nullable Double ratio, Map<String, Double> ratioOfSource) {
  /** As wrong as forecasts usually are, until the fleet has learned better. */
  public static final ForecastError USUAL = new ForecastError(null, Map.of());

  private static final double LEAST_RATIO = 0.01;

  /** A forecast that has nothing to do with the flow scores about 1.4. */
  private static final double MOST_RATIO = 2;

  public ForecastError {
    if (ratio != null) {
      Require.within("forecastError", ratio, LEAST_RATIO, MOST_RATIO);
    }
    ratioOfSource = Collections.unmodifiableMap(new TreeMap<>(ratioOfSource));
    ratioOfSource.values().forEach(r -> Require.within("a ratio", r, LEAST_RATIO, MOST_RATIO));
  }

  /** The ratio that is stated for a source, if any is. */
  public OptionalDouble statedFor(String source) {
    Double stated = ratioOfSource.containsKey(source) ? ratioOfSource.get(source) : ratio;
    return stated == null ? OptionalDouble.empty() : OptionalDouble.of(stated);
  }
}
