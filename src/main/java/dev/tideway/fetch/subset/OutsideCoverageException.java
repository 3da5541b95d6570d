package dev.tideway.fetch.subset;

import dev.tideway.geo.GeoBox;

/** A forecast has nothing of the area that is wanted. */
public final class OutsideCoverageException extends RuntimeException {
  private static final long serialVersionUID = 1L;

  public OutsideCoverageException(GeoBox area, GeoBox covered) {
    super(
        "the area, %s, is outside the forecast, which lies within %s"
            .formatted(Areas.describe(area), Areas.describe(covered)));
  }
}
