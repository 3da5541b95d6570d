package dev.tideway.sim;

import dev.tideway.geo.Position;
import dev.tideway.model.Action;
import dev.tideway.model.Mission;
import dev.tideway.model.Polyline;
import dev.tideway.model.Transect;
import java.time.Instant;

/** A plain autopilot on a transect: it points at the line a little way ahead, blind to the flow. */
final class LineHelm implements Helm {
  private static final double LOOK_AHEAD_WIDTHS = 2;

  private final Mission mission;
  private final Transect transect;
  private int leg = -1;

  LineHelm(Mission mission, Transect transect) {
    this.mission = mission;
    this.transect = transect;
  }

  @Override
  public Action steer(Position here, Instant now) {
    if (leg < 0) {
      leg = mission.legsDone() + mission.objective().stagesSkippedFrom(here);
    }
    while (leg < transect.legs() - 1
        && transect.leg(leg).last().distanceM(here) <= transect.widthM()) {
      leg++;
    }
    Polyline line = transect.leg(leg);
    Position aim = line.at(line.alongM(here) + LOOK_AHEAD_WIDTHS * transect.widthM());
    return new Action(here.bearingDeg(aim), mission.vehicle().topSpeedMps());
  }
}
