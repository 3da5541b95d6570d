package dev.tideway.web.state;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Waypoint;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/** Histories of a bounded length that still reach back to their beginning. */
public final class Histories {
  public static final int MAX_TRACK_POINTS = 200;
  static final int MAX_ESTIMATES = 120;

  /** How much would be lost by leaving out the middle one of three neighbours. */
  private interface Loss<T> {
    double without(T before, T item, T after);
  }

  private Histories() {}

  /** Visvalingam's rule: a full track loses the point that bends it least. */
  static List<Waypoint> withPoint(List<Waypoint> track, Waypoint point) {
    return with(
        track,
        point,
        MAX_TRACK_POINTS,
        (a, b, c) -> area(a.position(), b.position(), c.position()));
  }

  /** A full history loses an estimate where they lie closest in time. */
  static List<VehicleView.Estimate> withEstimate(
      List<VehicleView.Estimate> history, VehicleView.Estimate estimate) {
    return with(
        history,
        estimate,
        MAX_ESTIMATES,
        (a, b, c) -> Times.seconds(c.fixTime()) - Times.seconds(a.fixTime()));
  }

  private static <T> List<T> with(List<T> history, T item, int most, Loss<T> loss) {
    List<T> longer = new ArrayList<>(history.size() + 1);
    longer.addAll(history);
    longer.add(item);
    if (longer.size() > most) {
      int dropped = 1;
      double least = Double.POSITIVE_INFINITY;
      for (int k = 1; k < longer.size() - 1; k++) {
        double lost = loss.without(longer.get(k - 1), longer.get(k), longer.get(k + 1));
        if (lost < least) {
          least = lost;
          dropped = k;
        }
      }
      longer.remove(dropped);
    }
    return Collections.unmodifiableList(longer);
  }

  private static double area(Position a, Position b, Position c) {
    return Math.abs(
        Earth.wrapLon(a.lon() - b.lon()) * (c.lat() - b.lat())
            - Earth.wrapLon(c.lon() - b.lon()) * (a.lat() - b.lat()));
  }
}
