package dev.tideway.learn;

import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.io.DataInput;
import java.io.DataOutput;
import java.io.IOException;

/**
 * The forecast's error as one or more neighbouring measurements saw it: their weighted mean.
 *
 * @param timeS the mean of their times, in epoch seconds
 * @param spanS about how long a time they cover
 * @param weight the inverse of the variance of each component of {@code error}
 * @param cellM the size of the forecast's cells there
 */
record PooledMeasurement(
    Position place, double timeS, double spanS, Velocity error, double weight, double cellM) {
  PooledMeasurement {
    if (!(weight > 0 && cellM > 0 && spanS >= 0)) {
      throw new IllegalArgumentException("a pool's weight and cell size must be positive");
    }
  }

  PooledMeasurement joining(PooledMeasurement other) {
    double share = other.weight / (weight + other.weight);
    double apartS = other.timeS - timeS;
    // The span of a uniform spread of times that has the variance of the two together.
    double spanSquared =
        (1 - share) * spanS * spanS
            + share * other.spanS * other.spanS
            + 12 * share * (1 - share) * apartS * apartS;
    return new PooledMeasurement(
        place.towards(other.place, share),
        timeS + share * apartS,
        Math.sqrt(spanSquared),
        mix(error, other.error, share),
        weight + other.weight,
        cellM + share * (other.cellM - cellM));
  }

  /** The pool against a forecast that has changed by this much, give or take a variance. */
  PooledMeasurement shifted(Velocity change, double variance) {
    return new PooledMeasurement(
        place, timeS, spanS, error.minus(change), 1 / (1 / weight + variance), cellM);
  }

  /** The pool as if its cells were such that a region's length is this. */
  PooledMeasurement withLength(double lengthM) {
    return new PooledMeasurement(
        place, timeS, spanS, error, weight, lengthM / RegionProjection.CELLS_PER_LENGTH);
  }

  /** The velocity a share of the way from one to another. */
  static Velocity mix(Velocity from, Velocity to, double share) {
    return new Velocity(
        from.eastMps() + share * (to.eastMps() - from.eastMps()),
        from.northMps() + share * (to.northMps() - from.northMps()));
  }

  void write(DataOutput out) throws IOException {
    StoredForm.writePosition(place, out);
    StoredForm.writeNumbers(out, timeS, spanS);
    StoredForm.writeVelocity(error, out);
    StoredForm.writeNumbers(out, weight, cellM);
  }

  static PooledMeasurement read(DataInput in) throws IOException {
    return new PooledMeasurement(
        StoredForm.readPosition(in),
        StoredForm.readNumber(in),
        StoredForm.readNumber(in),
        StoredForm.readVelocity(in),
        StoredForm.readNumber(in),
        StoredForm.readNumber(in));
  }
}
