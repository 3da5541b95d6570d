package dev.tideway.solver.coastal;

import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Goal;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.solver.Problem;
import dev.tideway.solver.coastal.Partition.Cell;
import dev.tideway.solver.corridor.domain.StillWaterRoute;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The part of a trip from where it first has plenty of room to where it last has. The corridor
 * solver takes that part, with a window of time for each cell. The way out to it and the way in
 * from it stay as they were marched, and become patches.
 */
final class Crossing {
  /** Plenty of room is this share of the trip: two of the corridor solver's cells. */
  private static final double ROOM_TRIPS = 1 / 48.0;

  /** Less will do if the crossing would otherwise be less than this share of the trip. */
  private static final double LEAST_SHARE = 0.4;

  private static final int ROOMS_TRIED = 3;

  private final InshorePolicy inshore;
  private final List<Cell> way;
  private final double roomM;
  private final int first;
  private final int last;

  private Crossing(InshorePolicy inshore, List<Cell> way, double roomM, int first, int last) {
    this.inshore = inshore;
    this.way = way;
    this.roomM = roomM;
    this.first = first;
    this.last = last;
  }

  /** Empty if the trip is all in narrow water. */
  static Optional<Crossing> of(InshorePolicy inshore) {
    CostToGo costs = inshore.costs;
    Cell start = inshore.afloatFrom(inshore.start());
    if (!costs.connects(start)) {
      return Optional.empty();
    }
    List<Cell> way = new ArrayList<>(List.of(start));
    for (Cell cell = start; !costs.next(cell).equals(cell); cell = costs.next(cell)) {
      way.add(costs.next(cell));
    }
    double widestM =
        Math.max(ROOM_TRIPS * inshore.passage.lengthM(), inshore.trip.room.widestMarginM());
    double[] roomsM =
        way.stream()
            .mapToDouble(
                cell ->
                    inshore.trip.terrain.shoreDistanceM(cell.square.lat, cell.square.lon, widestM))
            .toArray();
    for (int tried = 0; tried < ROOMS_TRIED; tried++) {
      double roomM = widestM / (1 << tried);
      int[] roomy = IntStream.range(0, way.size()).filter(k -> roomsM[k] >= roomM).toArray();
      if (roomy.length > 1) {
        Crossing crossing = new Crossing(inshore, way, roomM, roomy[0], roomy[roomy.length - 1]);
        if (crossing.lengthM() > LEAST_SHARE * inshore.passage.lengthM()) {
          return Optional.of(crossing);
        }
      }
    }
    return Optional.empty();
  }

  private double lengthM() {
    return new Passage(way.subList(first, last + 1).stream().map(cell -> cell.square).toList(), 0)
        .lengthM();
  }

  /** How long the whole trip is expected to take. */
  double tripS() {
    return inshore.tripS();
  }

  /** Whether it is all of the trip. */
  boolean isWhole() {
    return first == 0 && endsAtGoal();
  }

  private boolean endsAtGoal() {
    return last == way.size() - 1;
  }

  /**
   * Where it ends. An earlier crossing's end is kept while that still serves, so that the corridor
   * solver can start warm.
   */
  Goal end(@Nullable Goal earlier) {
    if (endsAtGoal()) {
      return inshore.trip.problem.end();
    }
    Goal end = new Goal(way.get(last).square.centre(), roomM / 2);
    return earlier != null
            && earlier.position().distanceM(end.position()) < 2 * earlier.radiusM()
            && earlier.radiusM() < 4 * end.radiusM()
            && inshore.costs.connects(cellAt(earlier.position()))
        ? earlier
        : end;
  }

  private Cell cellAt(Position place) {
    TripCoordinates plane = inshore.trip.plane;
    return inshore.mesh.partition.at(
        Math.max(0, Math.min(plane.side() - 1, plane.x(place))),
        Math.max(0, Math.min(plane.side() - 1, plane.y(place))));
  }

  /** The crossing as a problem of its own, from when the vehicle is expected to begin it. */
  Problem problem(Goal end) {
    Problem whole = inshore.trip.problem;
    double waitS = inshore.costs.timeToGoS(way.get(0)) - inshore.costs.timeToGoS(way.get(first));
    Waypoint start =
        first == 0
            ? whole.start()
            : new Waypoint(way.get(first).square.centre(), Times.instant(whole.startS() + waitS));
    return whole.part(whole.mission().toBuilder().goals(List.of(end)).build(), start);
  }

  /** Its way through still water. The box is the whole trip's, so the policy's grid covers that. */
  StillWaterRoute stillWaterRoute(Problem problem) {
    double directM = StillWaterRoute.direct(problem).directM();
    return new StillWaterRoute(inshore.passage.box(), Math.max(directM, lengthM()), directM, true);
  }

  /**
   * The corridor solver's policy for the crossing, with the way out and the way in. The way in is
   * marched again, for the flow after the time at which the crossing ends.
   */
  Policy joined(Policy crossing, Goal end, double endS) {
    double inS = inshore.costs.timeToGoS(way.get(last));
    InshorePolicy later =
        endsAtGoal() ? inshore : inshore.retimed(endS - inshore.trip.problem.startS() + inS);
    Predicate<Cell> in = withShores(wayIn(later, end));
    Predicate<Cell> out = withShores(wayOut()).and(in.negate());
    Predicate<Cell> patched = in.or(out);
    List<Policy> patches = new ArrayList<>(later.patches(in));
    patches.addAll(inshore.patches(out));
    // A vehicle that knows no patches must not be held at the crossing's end.
    Policy marched = inshore.policy();
    Grid grid = crossing.grid();
    byte[] base = crossing.base();
    BitSet replaced = new BitSet();
    for (int cell = 0; cell < base.length; cell++) {
      Position centre = grid.centre(cell);
      int own = marched.grid().cellAt(centre);
      if (own != Grid.OUTSIDE && patched.test(cellAt(centre))) {
        base[cell] =
            (byte) marched.advice(own % marched.grid().nx(), own / marched.grid().nx(), -1);
        replaced.set(cell);
      }
    }
    List<Policy.Layer> layers =
        crossing.layers().stream().map(layer -> without(layer, replaced, grid)).toList();
    return new Policy(grid, crossing.actions(), base, layers).withPatches(patches);
  }

  /** Some open cells, and the cells at the shore that lead into them. */
  private Predicate<Cell> withShores(Predicate<Cell> open) {
    BitSet held = new BitSet();
    inshore.mesh.cells.stream()
        .filter(inshore.costs::connects)
        .filter(open)
        .forEach(cell -> held.set(cell.id));
    return cell -> held.get(inshore.afloatFrom(cell).id);
  }

  /** The cells near the way to the crossing's beginning, and before it. */
  private Predicate<Cell> wayOut() {
    double cost = inshore.costs.cost(way.get(first));
    List<Square> marks = new ArrayList<>();
    for (Cell cell : way.subList(0, first)) {
      if (marks.isEmpty() || marks.get(marks.size() - 1).distanceM(cell.square) > roomM / 2) {
        marks.add(cell.square);
      }
    }
    return cell ->
        inshore.costs.cost(cell) > cost
            && marks.stream().anyMatch(mark -> mark.distanceM(cell.square) < 1.5 * roomM);
  }

  /** The cells that are no further from the goal than any part of the crossing's end. */
  private Predicate<Cell> wayIn(InshorePolicy later, Goal end) {
    if (endsAtGoal()) {
      return cell -> false;
    }
    double x = inshore.trip.plane.x(end.position());
    double y = inshore.trip.plane.y(end.position());
    double cost =
        inshore.mesh.cells.stream()
            .filter(inshore.costs::connects)
            .filter(cell -> cell.square.distanceM(x, y) < end.radiusM() + cell.square.halfDiagonalM)
            .mapToDouble(later.costs::cost)
            .max()
            .orElse(0);
    return cell -> later.costs.cost(cell) <= cost;
  }

  private static Policy.Layer without(Policy.Layer layer, BitSet cells, Grid grid) {
    byte[] advice = layer.cells();
    for (int k = 0; k < advice.length; k++) {
      if (cells.get((layer.y0() + k / layer.nx()) * grid.nx() + layer.x0() + k % layer.nx())) {
        advice[k] = (byte) Policy.NO_ADVICE;
      }
    }
    return new Policy.Layer(
        layer.from(), layer.to(), layer.x0(), layer.y0(), layer.nx(), layer.ny(), advice);
  }
}
