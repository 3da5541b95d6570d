package dev.tideway.solver.coastal;

import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Zone;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.grid.ObstacleSchedule;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.AffineTransformation;
import org.locationtech.jts.operation.distance.IndexedFacetDistance;

/** The distance to a mission's zones. */
final class ZoneDistance {
  /** A zone that closes later than this many times the direct trip is of no concern. */
  private static final double HORIZON_TRIPS = 5;

  private static final GeometryFactory GEOMETRY = new GeometryFactory();

  /** A zone, and its outline in metres on the plane that touches the Earth at its middle. */
  private static final class Outline {
    final Zone zone;
    final GeoBox bounds;
    final boolean lasts;
    private final double middleLon;
    private final double metresPerLon;
    private @Nullable IndexedFacetDistance edges;

    Outline(Zone zone, boolean lasts) {
      this.zone = zone;
      this.lasts = lasts;
      bounds = zone.bounds();
      middleLon = zone.area().getEnvelopeInternal().centre().x;
      metresPerLon = Earth.metresPerLonDegree(bounds.centre().lat());
    }

    double distanceM(double lat, double lon) {
      if (edges == null) {
        edges =
            new IndexedFacetDistance(
                AffineTransformation.scaleInstance(metresPerLon, Earth.METRES_PER_DEGREE)
                    .transform(zone.area()));
      }
      double x = (middleLon + Earth.wrapLon(lon - middleLon)) * metresPerLon;
      return edges.distance(GEOMETRY.createPoint(new Coordinate(x, lat * Earth.METRES_PER_DEGREE)));
    }
  }

  private final List<Outline> outlines;
  private final boolean avoidsPassing;
  private boolean metPassing;

  ZoneDistance(Problem problem, boolean avoidsPassing) {
    this.avoidsPassing = avoidsPassing;
    double startS = problem.startS();
    double tripS =
        problem.start().position().distanceM(problem.end().position())
            / problem.mission().vehicle().topSpeedMps();
    outlines =
        problem.mission().avoid().stream()
            .filter(zone -> zone.closedDuring(startS, startS + HORIZON_TRIPS * tripS))
            .map(zone -> new Outline(zone, ObstacleSchedule.lasts(zone, startS)))
            .toList();
  }

  /** Whether a zone that is closed only at times was ever within reach. */
  boolean metPassing() {
    return metPassing;
  }

  /** To the nearest zone, or minus the way out of one; at most {@code reachM} either way. */
  double signedM(double lat, double lon, double reachM) {
    double leastM = reachM;
    if (!outlines.isEmpty()) {
      GeoBox near = new GeoBox(lat, lon, lat, lon).widened(reachM);
      for (Outline outline : outlines) {
        if (outline.bounds.intersects(near)) {
          metPassing |= !outline.lasts;
          if (outline.lasts || avoidsPassing) {
            double distanceM = Math.min(reachM, outline.distanceM(lat, lon));
            leastM = Math.min(leastM, outline.zone.covers(lat, lon) ? -distanceM : distanceM);
          }
        }
      }
    }
    return leastM;
  }
}
