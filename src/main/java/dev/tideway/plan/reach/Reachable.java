package dev.tideway.plan.reach;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.geo.Contours;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Problem;
import dev.tideway.solver.corridor.domain.Domain;
import dev.tideway.solver.corridor.grid.ClearanceCost;
import dev.tideway.solver.corridor.grid.GridGeometry;
import dev.tideway.solver.corridor.grid.Lattice;
import dev.tideway.solver.corridor.grid.ObstacleGrid;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.util.GeometryFixer;

/**
 * The places that a vehicle can reach by a time at its top speed, keeping off land and closed
 * zones. Each of some seas has a set of its own, and a place's confidence is the share of them that
 * hold it. Areas are in longitude and latitude, and may run on past 180°.
 *
 * @param likely reached with a confidence of 50%
 * @param surely reached with a confidence of 90%
 * @param cellM the detail of those areas
 * @param beyondForecast whether they rely on flow after the forecast's last time
 */
public record Reachable(
    Waypoint start,
    Instant by,
    Geometry likely,
    Geometry surely,
    double cellM,
    boolean beyondForecast) {
  public static final Duration LONGEST = Duration.ofDays(30);

  private static final int SEAS = 40;
  private static final int CELLS_PER_SIDE = 96;
  private static final int LEAST_STEPS = 48;
  private static final int MOST_STEPS = 240;
  private static final double LONGEST_STEP_S = 1800;
  private static final int PROBE_HEADINGS = 16;
  private static final double MARGIN = 0.12;
  private static final int MAX_WIDENINGS = 3;

  /** The time to look ahead by if none is asked for: a glider's day, or a fast vehicle's sortie. */
  public static Duration usualFor(Mission mission) {
    return mission.vehicle().topSpeedMps() <= 2.5 ? Duration.ofDays(1) : Duration.ofMinutes(30);
  }

  /**
   * The mission gives the vehicle, its errors and its zones; its goals play no part.
   *
   * @throws IllegalArgumentException unless the time is after the start, by {@link #LONGEST} at
   *     most
   * @throws java.util.concurrent.CancellationException once {@code cancelled} answers true
   */
  public static Reachable of(
      Mission mission, FlowField flow, Waypoint start, Instant by, BooleanSupplier cancelled) {
    double spanS = Times.seconds(checked(start, by)) - Times.seconds(start.time());
    Goal here = new Goal(start.position(), mission.goal().radiusM());
    Problem problem =
        new Problem(mission.toBuilder().goals(List.of(here)).build(), flow, start, cancelled);
    GeoBox probed = probed(problem, spanS);
    double marginM = MARGIN * Domain.sideM(probed);
    for (int widenings = 0; ; widenings++, marginM *= 2.5) {
      GeoBox area = Domain.within(problem, probed, marginM);
      GridGeometry geometry =
          GridGeometry.draw(problem, area, Domain.sideM(area) / CELLS_PER_SIDE, ClearanceCost.NONE);
      float[] shares = shares(problem, geometry, spanS);
      Grid grid = geometry.lattice().grid;
      if (widenings == MAX_WIDENINGS || !isHemmedIn(shares, grid, flow)) {
        Position from = start.position();
        return new Reachable(
            start,
            by,
            area(shares, grid, 0.5),
            area(shares, grid, 0.9),
            grid.cellHeightM(),
            Times.seconds(by) > flow.endS(from.lat(), from.lon()));
      }
    }
  }

  /** The time itself, if {@link #of} takes it. */
  public static Instant checked(Waypoint start, Instant by) {
    if (!by.isAfter(start.time()) || by.isAfter(start.time().plus(LONGEST))) {
      throw new IllegalArgumentException(
          "the time is %s; it must be after the start at %s, by %d days at most"
              .formatted(by, start.time(), LONGEST.toDays()));
    }
    return by;
  }

  static int steps(double spanS) {
    return (int) Math.max(LEAST_STEPS, Math.min(MOST_STEPS, spanS / LONGEST_STEP_S));
  }

  /** The box of a few tracks on steady headings, which pass over land as over still water. */
  private static GeoBox probed(Problem problem, double spanS) {
    Position[] tracks = new Position[PROBE_HEADINGS];
    Arrays.fill(tracks, problem.start().position());
    GeoBox box = GeoBox.spanning(tracks[0], tracks[0]);
    double stepS = spanS / steps(spanS);
    float[] flow = new float[2];
    for (int step = 0; step < steps(spanS); step++) {
      FlowSlice slice = problem.flow().at(problem.startS() + (step + 0.5) * stepS);
      for (int k = 0; k < tracks.length; k++) {
        Position at = tracks[k];
        Velocity own =
            Velocity.onHeading(
                360.0 * k / PROBE_HEADINGS, problem.mission().vehicle().topSpeedMps());
        slice.sample(at.lat(), at.lon(), flow);
        if (problem.flow().bounds().contains(at)) {
          tracks[k] =
              at.moved(stepS * (own.eastMps() + flow[0]), stepS * (own.northMps() + flow[1]));
          box = box.union(GeoBox.spanning(at, tracks[k]));
        }
      }
    }
    return box;
  }

  /** The share of the seas in which each cell is reached, within a ring of cells that are not. */
  private static float[] shares(Problem problem, GridGeometry geometry, double spanS) {
    Lattice lattice = geometry.lattice();
    Grid grid = lattice.grid;
    Position start = problem.start().position();
    int entry = geometry.entry(problem);
    Position joins = entry == lattice.nodeAt(start) ? start : lattice.position(entry);
    List<ReachableSet> sets =
        IntStream.range(0, SEAS)
            .mapToObj(
                sea -> new ReachableSet(lattice, sea, grid.x(joins.lon()), grid.y(joins.lat())))
            .toList();
    Mission mission = problem.mission();
    Instant until = Times.instant(problem.startS() + spanS);
    TrueFlows seas = new TrueFlows(problem.flow(), mission, problem.start(), until, SEAS);
    ReachableSet.Moves moves = new ReachableSet.Moves();
    double stepS = spanS / steps(spanS);
    for (int step = 0; step < steps(spanS); step++) {
      problem.checkCancelled();
      double timeS = problem.startS() + step * stepS;
      seas.advance(timeS + stepS / 2, stepS);
      ObstacleGrid obstacles = geometry.schedule().during(timeS, timeS + stepS);
      sets.forEach(
          set -> set.advance(seas, obstacles, mission.vehicle().topSpeedMps(), stepS, moves));
    }
    float[] shares = new float[(grid.nx() + 2) * (grid.ny() + 2)];
    for (ReachableSet set : sets) {
      for (int j = 0; j < grid.ny(); j++) {
        for (int i = 0; i < grid.nx(); i++) {
          shares[(j + 1) * (grid.nx() + 2) + i + 1] += set.hasVisited(i, j) ? 1f / SEAS : 0;
        }
      }
    }
    return shares;
  }

  /** Whether the likely area meets the grid's edge where the forecast goes on. */
  private static boolean isHemmedIn(float[] shares, Grid grid, FlowField flow) {
    for (int j = 0; j < grid.ny(); j++) {
      for (int i = 0; i < grid.nx(); i += j == 0 || j == grid.ny() - 1 ? 1 : grid.nx() - 1) {
        if (shares[(j + 1) * (grid.nx() + 2) + i + 1] >= 0.5
            && flow.bounds()
                .contains(
                    grid.lat(j + 2 * Math.signum(j - 1.5)),
                    grid.lon(i + 2 * Math.signum(i - 1.5)))) {
          return true;
        }
      }
    }
    return false;
  }

  private static Geometry area(float[] shares, Grid grid, double confidence) {
    // A place counts if it has the confidence, so the outline runs just below that share.
    double level = confidence - 0.5 / SEAS;
    GeometryFactory factory = new GeometryFactory();
    Geometry area = factory.createPolygon();
    for (Coordinate[] ring : Contours.of(shares, grid.nx() + 2, level)) {
      if (ring.length > 3) {
        Coordinate[] places =
            Stream.of(ring)
                .map(cell -> new Coordinate(grid.lon(cell.x - 1), grid.lat(cell.y - 1)))
                .toArray(Coordinate[]::new);
        // A ring within a ring is a hole.
        Geometry within = GeometryFixer.fix(factory.createPolygon(places));
        area = area.isEmpty() ? within : area.symDifference(within).buffer(0);
      }
    }
    return area;
  }
}
