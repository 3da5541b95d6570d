package dev.tideway.solver.corridor.domain;

import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.solver.Problem;
import dev.tideway.solver.Resolution;
import dev.tideway.solver.corridor.grid.ClearanceCost;
import dev.tideway.solver.corridor.grid.Lattice;
import java.util.Arrays;

/**
 * How much space and time it takes to keep a station, judged by a vehicle that only points at it. A
 * planned one is set no further off than that.
 *
 * @param excursionM the furthest that such a vehicle is set off the station
 */
public record StationDomain(Domain domain, double cellM, double excursionM) {
  /** The look ahead ends with the forecast, but spans two tides at least and three days at most. */
  private static final double SHORTEST_LOOK_S = 25 * 3600;

  private static final double LONGEST_LOOK_S = 72 * 3600;
  private static final int LOOK_STEPS = 144;
  private static final int LAYERS = 480;
  private static final double CELLS_PER_RADIUS = 6;
  private static final double CELLS_PER_SIDE = 144;
  private static final double EXCURSION_SLACK = 1.4;

  /** Getting upstream of an excursion begins no sooner than this many times its length takes. */
  private static final double LEAD = 4;

  public static StationDomain of(Problem problem, Resolution asked) {
    Mission mission = problem.mission();
    Goal station = problem.end();
    Position centre = station.position();
    double speedMps = mission.vehicle().topSpeedMps();
    double finestM = station.radiusM() / CELLS_PER_RADIUS;
    double forecastS = problem.flow().endS(centre.lat(), centre.lon()) - problem.startS();
    double lookS = Math.max(SHORTEST_LOOK_S, Math.min(LONGEST_LOOK_S, forecastS));
    double stepS = lookS / LOOK_STEPS;
    double[] offsetsM = pointing(problem, stepS);

    // A fast vehicle on a small station has short steps. It looks further only for a reason.
    double usualS = LAYERS * Lattice.MAX_MOVE_CELLS * finestM / speedMps;
    double awayM = problem.start().position().distanceM(centre);
    double horizonS = Math.max(usualS, LEAD * awayM / speedMps);
    double onsetS = 0;
    for (int k = 0; k < LOOK_STEPS; k++) {
      if (offsetsM[k] < finestM) {
        onsetS = (k + 1) * stepS;
      } else if (onsetS < usualS / 2 + LEAD * offsetsM[k] / speedMps) {
        horizonS = Math.max(horizonS, (k + 2) * stepS);
      }
    }
    horizonS = asked.horizonS() > 0 ? asked.horizonS() : Math.min(lookS, horizonS);
    if (mission.objective().isHold()) {
      double leftS = mission.objective().earliestEndS() - problem.startS();
      horizonS = Math.max(1, Math.min(horizonS, leftS));
    }
    double excursionM =
        Arrays.stream(offsetsM).limit(1 + (long) (horizonS / stepS)).max().orElseThrow();

    // Drifting pays until the offset costs what the thrust would.
    double driftRadii = Math.sqrt(mission.objective().costRate(speedMps));
    double marginM =
        EXCURSION_SLACK * excursionM
            + (2 + 2 * driftRadii) * station.radiusM()
            + 2 * ClearanceCost.noiseM(mission, mission.uncertainty().sigmaMps())
            + mission.clearanceM()
            + awayM / 2;
    GeoBox likely = GeoBox.spanning(problem.start().position(), centre);
    Domain domain = new Domain(likely, asked.marginM() > 0 ? asked.marginM() : marginM, horizonS);
    double cellM =
        Math.max(
            Math.max(finestM, Domain.sideM(domain.area(problem)) / CELLS_PER_SIDE),
            new TimeStepRule(problem, domain).cellM(LAYERS));
    // The edge must be far in cells too, or the backups would keep off it as off a coast.
    domain = new Domain(likely, Math.max(domain.marginM(), 24 * cellM), horizonS);
    return new StationDomain(domain, cellM, excursionM);
  }

  /** The offset after each step, of a vehicle that starts on the station. */
  private static double[] pointing(Problem problem, double stepS) {
    Position centre = problem.end().position();
    double reachM = problem.mission().vehicle().topSpeedMps() * stepS;
    double[] offsetsM = new double[LOOK_STEPS];
    float[] flow = new float[2];
    double eastM = 0;
    double northM = 0;
    for (int k = 0; k < LOOK_STEPS; k++) {
      Position here = centre.moved(eastM, northM);
      problem.flow().at(problem.startS() + (k + 0.5) * stepS).sample(here.lat(), here.lon(), flow);
      eastM += flow[0] * stepS;
      northM += flow[1] * stepS;
      double setM = Math.hypot(eastM, northM);
      offsetsM[k] = Math.max(0, setM - reachM);
      eastM *= setM > 0 ? offsetsM[k] / setM : 0;
      northM *= setM > 0 ? offsetsM[k] / setM : 0;
    }
    return offsetsM;
  }
}
