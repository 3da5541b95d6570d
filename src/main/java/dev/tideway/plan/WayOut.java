package dev.tideway.plan;

import dev.tideway.flow.ChartedTerrain;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowSlice;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.geo.Zone;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Obstacles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The quickest safe way into open water, for a vehicle inside a closed zone, on a flat that is
 * drying, or in a cell that the forecast calls land. It never leads over a chart's land. The
 * solvers take over where it ends.
 */
final class WayOut {
  /** No part of a cell that touches water, even at a corner, is more cells from it than this. */
  private static final double SHORE_CELLS = 1.5;

  private static final double GROWTH = 2.5;
  private static final int MARGIN_STEPS = 8;
  private static final FlowSlice STILL = (lat, lon, flow) -> Arrays.fill(flow, 0);

  private final Mission mission;
  private final FlowField flow;
  private final Waypoint start;
  private final double startS;
  private final Obstacles obstacles;

  /** The zones that the vehicle is not in, and must not enter on its way. */
  private final Obstacles others;

  /** How far from the start land is taken for water; 0 if the start is in water. */
  private final double shoreM;

  private final ExitSearch search;

  /** From the start to open water, with a point at each turn; empty if there is no way. */
  private final List<Waypoint> route;

  private WayOut(Mission mission, FlowField flow, Waypoint start) {
    this.mission = mission;
    this.flow = flow;
    this.start = start;
    Position here = start.position();
    startS = Times.seconds(start.time());
    obstacles = new Obstacles(flow, mission.avoid());
    others = new Obstacles(flow, mission.avoid().stream().filter(zone -> !holds(zone)).toList());
    shoreM = isLand(here) ? SHORE_CELLS * flow.resolutionM(here.lat(), here.lon()) : 0;
    search = search();
    route = Double.isFinite(search.costS()) ? straightened() : List.of();
  }

  /** Empty if land or other zones shut the vehicle in, or it is too far inland to be afloat. */
  static Optional<WayOut> from(Mission mission, FlowField flow, Waypoint start) {
    ChartedTerrain charted = flow.terrainMap().charted();
    if (charted != null && charted.isChartedLand(start.position().lat(), start.position().lon())) {
      return Optional.empty();
    }
    WayOut way = new WayOut(mission, flow, start);
    return way.route.isEmpty() ? Optional.empty() : Optional.of(way);
  }

  private boolean holds(Zone zone) {
    return zone.closedDuring(startS, startS)
        && zone.covers(start.position().lat(), start.position().lon());
  }

  private boolean leavesZone() {
    return mission.avoid().stream().anyMatch(this::holds);
  }

  private boolean leavesLand() {
    return shoreM > 0;
  }

  /**
   * A vehicle that the flow holds in is still told the shortest way: it loses least by that, and
   * the flow may ease. Zones that leave no gap between them are crossed as one.
   */
  private ExitSearch search() {
    ExitSearch found = widening(flow.at(startS), others);
    if (Double.isInfinite(found.costS())) {
      found = widening(STILL, others);
    }
    return Double.isInfinite(found.costS()) && leavesZone()
        ? widening(STILL, new Obstacles(flow, List.of()))
        : found;
  }

  /** Starts fine and near, and looks further while a quicker exit could lie beyond. */
  private ExitSearch widening(FlowSlice slice, Obstacles barred) {
    double farthestM = shoreM + extentM();
    double reachM = Math.min(farthestM, marginM());
    ExitSearch best = within(reachM, slice, barred);
    while (reachM < farthestM && best.rangeM() > reachM) {
      reachM = Math.min(farthestM, GROWTH * reachM);
      ExitSearch wider = within(reachM, slice, barred);
      best = wider.costS() < best.costS() ? wider : best;
    }
    return best;
  }

  /** Far enough to be out of every zone that adjoins those of the start. */
  private double extentM() {
    GeoBox box = GeoBox.spanning(start.position(), start.position());
    for (Zone zone : mission.avoid()) {
      box = holds(zone) ? box.union(zone.bounds()) : box;
    }
    for (Zone zone : leavesZone() ? mission.avoid() : List.<Zone>of()) {
      box = zone.bounds().intersects(box) ? box.union(zone.bounds()) : box;
    }
    double spanDeg = Math.max(box.widthDeg(), box.heightDeg());
    return 1.2 * spanDeg * Earth.METRES_PER_DEGREE;
  }

  private ExitSearch within(double reachM, FlowSlice slice, Obstacles barred) {
    return new ExitSearch(
        start.position(),
        reachM,
        mission.vehicle().topSpeedMps(),
        slice,
        place -> !obstacles.blocks(place.lat(), place.lon(), startS),
        place ->
            !barred.inZone(place.lat(), place.lon(), startS)
                && (flow.terrainMap().at(place.lat(), place.lon()) == Terrain.OPEN
                    || isShore(place)),
        (from, to) ->
            !barred.crossesZone(new Waypoint(from, start.time()), new Waypoint(to, start.time()))
                && keepsOffLand(from, to));
  }

  /** Whether it is only the forecast that has no water at a place, now or ever. */
  private boolean isLand(Position place) {
    ChartedTerrain charted = flow.terrainMap().charted();
    double lat = place.lat();
    double lon = place.lon();
    return charted == null
        ? flow.terrainMap().at(lat, lon) == Terrain.LAND
        : !charted.isChartedLand(lat, lon)
            && (charted.at(lat, lon) == Terrain.LAND || charted.isDry(lat, lon, startS, startS));
  }

  /** From the forecast's land, a leg may cross more of that, but none of the chart's. */
  private boolean keepsOffLand(Position from, Position to) {
    ChartedTerrain charted = flow.terrainMap().charted();
    return isLand(from)
        ? charted == null || !charted.crossesShore(from.lat(), from.lon(), to.lat(), to.lon())
        : !obstacles.crossesLand(from, to);
  }

  private boolean isShore(Position place) {
    return leavesLand() && isLand(place) && place.distanceM(start.position()) <= shoreM;
  }

  /** How far past the edge the way goes: a waypoint's radius and a half, or an hour at most. */
  private double marginM() {
    return Math.min(
        1.5 * mission.objective().end().radiusM(), 3600 * mission.vehicle().topSpeedMps());
  }

  /** The first point of the way that is in open water, and its last. */
  Waypoint end() {
    return route.get(route.size() - 1);
  }

  /** This way, followed by the plan from its end. */
  Plan before(Plan onward) {
    List<Waypoint> whole = new ArrayList<>(route);
    onward.route().stream().skip(1).forEach(whole::add);
    Policy policy = ExitPolicy.of(this, route, mission.vehicle().topSpeedMps(), onward.policy());
    Plan plan = onward.along(whole).restated(mission, policy);
    if (leavesLand()) {
      plan = plan.withCaveat(Caveat.NO_FORECAST_HERE);
    }
    if (!leavesZone()) {
      return plan;
    }
    String reason =
        "the vehicle at %s is inside a zone to avoid, and is being led out of it"
            .formatted(Preflight.words(start.position()));
    return plan.withStatus(
        Status.START_BLOCKED, onward.reason() == null ? reason : reason + "; " + onward.reason());
  }

  private List<Waypoint> straightened() {
    List<Waypoint> track = new ArrayList<>(List.of(start));
    for (ExitSearch.Stage stage : search.way()) {
      track.add(new Waypoint(stage.place(), Times.instant(startS + stage.afterS())));
    }
    List<Waypoint> turns = new ArrayList<>(List.of(start));
    int from = 0;
    for (int to = 2; to < track.size(); to++) {
      if (!isShortcut(track.subList(from, to + 1))) {
        from = to - 1;
        turns.add(track.get(from));
      }
    }
    turns.add(beyond(track.get(from), track.get(track.size() - 1)));
    return turns;
  }

  /** Whether the straight leg between a track's ends is clear, and stays within two cells of it. */
  private boolean isShortcut(List<Waypoint> track) {
    Waypoint from = track.get(0);
    Waypoint to = track.get(track.size() - 1);
    Position a = from.position();
    for (Waypoint point : track) {
      double share = a.distanceM(point.position()) / a.distanceM(to.position());
      if (a.towards(to.position(), share).distanceM(point.position()) > 2 * grid().cellHeightM()) {
        return false;
      }
    }
    return !others.crossesZone(from, to) && keepsOffLand(a, to.position());
  }

  /** Carries the last leg on for the margin, but no more than half way to what lies ahead. */
  private Waypoint beyond(Waypoint from, Waypoint exit) {
    double step = marginM() / MARGIN_STEPS / from.position().distanceM(exit.position());
    int steps = MARGIN_STEPS;
    while (steps > 0 && !obstacles.isClear(exit, along(from, exit, 1 + 2 * steps * step))) {
      steps--;
    }
    return along(from, exit, 1 + steps * step);
  }

  private static Waypoint along(Waypoint from, Waypoint to, double share) {
    double fromS = Times.seconds(from.time());
    return new Waypoint(
        from.position().towards(to.position(), share),
        Times.instant(fromS + share * (Times.seconds(to.time()) - fromS)));
  }

  /** The places at which it has advice. */
  Grid grid() {
    return search.grid();
  }

  /** What to make through the water at a blocked place; null in open water, or with no way out. */
  @Nullable Velocity command(Position place) {
    return search.command(place).orElse(null);
  }

  /** What to make through the water along the first leg. */
  Velocity firstCommand() {
    Position here = start.position();
    Waypoint next = route.get(1);
    double legS = Math.max(1e-3, Times.seconds(next.time()) - startS);
    Velocity ground =
        Velocity.onHeading(
            here.bearingDeg(next.position()), here.distanceM(next.position()) / legS);
    return ground.minus(search.flowAtCentre());
  }
}
