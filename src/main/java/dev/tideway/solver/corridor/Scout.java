package dev.tideway.solver.corridor;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Mission;
import dev.tideway.solver.Problem;
import java.util.Optional;

/**
 * A first, very coarse solve over a wide area and a long time, which tells the survey where and for
 * how long to look. It sees the flow and the forecast's edge; land is the {@link Seaway}'s concern.
 */
final class Scout {
  /** The longest wait or detour that is looked for, in multiples of the trip in still water. */
  static final double PATIENCE = 100;

  private static final int SIDE = 30;

  private static final double FIRST_MARGIN_TRIPS = 1.2;
  private static final double FIRST_HORIZON_TRIPS = 2.5;
  private static final double GROWTH = 2.5;
  private static final int MAX_WIDENINGS = 4;
  private static final int MAX_LAYERS = 600;

  /** The survey reaches this share of the trip beyond the scouted route, and beyond its time. */
  private static final double MARGIN_TRIPS = 0.35;

  private static final double HORIZON_SLACK = 1.3;

  private Scout() {}

  /** A frame round a route that arrives, if one is found. */
  static Optional<Frame> frame(Problem problem, Seaway seaway, Helm helm, Sweeper sweeper) {
    double stillS = seaway.directM() / problem.mission().vehicle().topSpeedMps();
    Frame frame =
        new Frame(
            seaway.box(), FIRST_MARGIN_TRIPS * seaway.directM(), FIRST_HORIZON_TRIPS * stillS);
    int widenings = 0;
    while (true) {
      Occupancy occupancy = look(problem, frame, helm, sweeper);
      boolean canWiden = widenings < MAX_WIDENINGS && !Frame.holdsAll(problem, frame.area(problem));
      if (occupancy.arrived() > 0.8) {
        double tripS =
            (occupancy.arrivalS() - problem.startS()) * seaway.lengthM() / seaway.directM();
        GeoBox likely = seaway.box().union(occupancy.area());
        double marginM = MARGIN_TRIPS * Math.max(seaway.lengthM(), Frame.sideM(likely));
        return Optional.of(
            new Frame(likely, marginM, HORIZON_SLACK * Math.max(tripS, 0.2 * stillS)));
      } else if (canWiden && (occupancy.late() < 0.5 || occupancy.nearsEdge(problem))) {
        frame = frame.widened(GROWTH).lengthened(frame.horizonS() < PATIENCE * stillS ? GROWTH : 1);
        widenings++;
      } else if (occupancy.late() > 0.1 && frame.horizonS() < PATIENCE * stillS) {
        frame = frame.lengthened(GROWTH);
      } else {
        return Optional.empty();
      }
    }
  }

  /**
   * The frame for a goal that seems out of reach: room to stay afloat, and to find the scout wrong.
   */
  static Frame fallback(Problem problem, Seaway seaway) {
    double stillS = seaway.lengthM() / problem.mission().vehicle().topSpeedMps();
    return new Frame(
        seaway.box(), FIRST_MARGIN_TRIPS * seaway.lengthM(), FIRST_HORIZON_TRIPS * stillS);
  }

  private static Occupancy look(Problem problem, Frame frame, Helm helm, Sweeper sweeper) {
    Layers layers = openSea(problem, frame, Frame.sideM(frame.area(problem)) / SIDE, helm, sweeper);
    Grid grid = layers.level.lattice.grid;
    Position start = problem.start().position();
    return new Occupancy(
        layers, problem.flow(), grid.x(start.lon()), grid.y(start.lat()), problem.startS());
  }

  /** Backs up a frame as if it had no land and no zones, on cells of about a size. */
  static Layers openSea(
      Problem problem, Frame frame, double wantedCellM, Helm helm, Sweeper sweeper) {
    Mission mission = problem.mission();
    Cadence cadence = new Cadence(problem, frame);
    double cellM = Math.max(wantedCellM, cadence.cellM(MAX_LAYERS));
    Lattice lattice = Lattice.over(frame.area(problem), cellM, mission.goal().position());
    Atlas atlas = Atlas.ofOpenSea(lattice, problem.flow().bounds());
    Approach approach = new Approach(atlas.lasting, mission.goal(), (from, to) -> true);
    Waters waters = new Waters(atlas, approach, new Geodesic(atlas.lasting, approach));
    double stepS = cadence.stepS(cellM);
    Clock clock = cadence.clock(stepS, 2 + (int) (frame.horizonS() / stepS));
    return sweeper.survey(new Level(mission, waters, clock, helm, helm.coarseSkip()));
  }
}
