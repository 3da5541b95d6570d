package dev.tideway.plan.reach;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Mission;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Obstacles;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;

/**
 * Where a vehicle would be carried if it lost its power. Zones do not stop it, and it has no
 * windage. Areas are in longitude and latitude, and may run on past 180°.
 *
 * @param track that of the sea whose drift ends nearest to the middle of them all
 * @param likely holds half of the drifts at their end, those nearest to that one
 * @param surely holds nine in ten
 * @param agroundProbability the chance that it strands by then
 * @param outsideProbability the chance that it leaves the forecast, where its drift is cut short
 */
public record PowerlessDrift(
    List<Waypoint> track,
    Geometry likely,
    Geometry surely,
    double agroundProbability,
    double outsideProbability) {
  private static final int SEAS = 192;

  /** The flow that carries a failed vehicle: one that dives comes up, and may drift over shoals. */
  public static Mission adrift(Mission mission) {
    FlowQuery flow = mission.flow();
    Uncertainty noise = mission.uncertainty();
    return mission.toBuilder()
        .flow(new FlowQuery(flow.medium(), 0, false, 0))
        .uncertainty(
            new Uncertainty(
                0, noise.flowSigmaMps(), noise.correlationS(), noise.persistentSigmaMps()))
        .build();
  }

  /** For a mission that is {@link #adrift}, in its flow. */
  public static PowerlessDrift of(Mission mission, FlowField flow, Waypoint start, Instant by) {
    double startS = Times.seconds(start.time());
    int steps = 2 * Reachable.steps(Times.seconds(by) - startS);
    double stepS = (Times.seconds(by) - startS) / steps;
    TrueFlows seas = new TrueFlows(flow, mission, start, by, SEAS);
    Obstacles obstacles = new Obstacles(flow, List.of());
    List<List<Waypoint>> tracks =
        Stream.<List<Waypoint>>generate(() -> new ArrayList<>(List.of(start))).limit(SEAS).toList();
    int outside = 0;
    int aground = 0;
    float[] here = new float[2];
    for (int step = 0; step < steps; step++) {
      seas.advance(startS + (step + 0.5) * stepS, stepS);
      for (int sea = 0; sea < SEAS; sea++) {
        List<Waypoint> track = tracks.get(sea);
        if (track.size() > step) {
          Position from = track.get(step).position();
          seas.sample(sea, from.lat(), from.lon(), here);
          Position middle = from.moved(here[0] * stepS / 2, here[1] * stepS / 2);
          seas.sample(sea, middle.lat(), middle.lon(), here);
          Position to = from.moved(here[0] * stepS, here[1] * stepS);
          if (flow.terrainMap().at(to.lat(), to.lon()) == Terrain.OUTSIDE) {
            outside++;
          } else if (obstacles.crossesLand(from, to)) {
            aground++;
          } else {
            track.add(new Waypoint(to, Times.instant(startS + (step + 1) * stepS)));
          }
        }
      }
    }
    List<Waypoint> typical =
        tracks.stream().min(Comparator.comparingDouble(one -> apartM(one, tracks))).orElseThrow();
    Position centre = end(typical);
    Coordinate[] ends =
        tracks.stream()
            .map(PowerlessDrift::end)
            .sorted(Comparator.comparingDouble(centre::distanceM))
            .map(
                end ->
                    new Coordinate(
                        centre.lon() + Earth.wrapLon(end.lon() - centre.lon()), end.lat()))
            .toArray(Coordinate[]::new);
    return new PowerlessDrift(
        List.copyOf(typical),
        hull(ends, 0.5),
        hull(ends, 0.9),
        (double) aground / SEAS,
        (double) outside / SEAS);
  }

  private static Position end(List<Waypoint> track) {
    return track.get(track.size() - 1).position();
  }

  private static double apartM(List<Waypoint> one, List<List<Waypoint>> all) {
    return all.stream().mapToDouble(other -> end(one).distanceM(end(other))).sum();
  }

  /** A metre is added all round, so that ends which coincide still make an area. */
  private static Geometry hull(Coordinate[] ends, double share) {
    return new GeometryFactory()
        .createMultiPointFromCoords(Arrays.copyOf(ends, (int) Math.ceil(share * ends.length)))
        .convexHull()
        .buffer(1 / Earth.METRES_PER_DEGREE, 1);
  }
}
