package dev.tideway.format.export;

import dev.tideway.geo.Position;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.util.List;
import java.util.Locale;

/** The files that underwater gliders read. Both count in degrees and minutes. */
final class GliderFiles {
  private static final int SLOCUM_LEAST_RADIUS_M = 10;

  private GliderFiles() {}

  /** Run the list once (-2), at once (0), from its first (0), each until within the radius (7). */
  static String slocum(Orders orders) {
    StringBuilder file =
        new StringBuilder(
            String.format(
                Locale.ROOT,
                """
      behavior_name=goto_list
      <start:b_arg>
      b_arg: num_legs_to_run(nodim) -2
      b_arg: start_when(enum) 0
      b_arg: list_stop_when(enum) 7
      b_arg: list_when_wpt_dist(m) %d
      b_arg: initial_wpt(enum) 0
      b_arg: num_waypoints(nodim) %d
      <end:b_arg>
      <start:waypoints>
      """,
                Math.max(SLOCUM_LEAST_RADIUS_M, OrdersText.radiusM(orders)),
                orders.waypoints().size()));
    for (Waypoint point : orders.waypoints()) {
      file.append(OrdersText.degreesAndMinutes(point.position().lon(), 4)).append(' ');
      file.append(OrdersText.degreesAndMinutes(point.position().lat(), 4)).append('\n');
    }
    return file.append("<end:waypoints>\n").toString();
  }

  /** Every target must name a next one, so the last names itself and the glider stays there. */
  static String seaglider(Orders orders) {
    List<Waypoint> points = orders.waypoints();
    StringBuilder file = new StringBuilder();
    for (int k = 0; k < points.size(); k++) {
      Position place = points.get(k).position();
      file.append(OrdersText.name(k));
      file.append(" lat=").append(OrdersText.degreesAndMinutes(place.lat(), 3));
      file.append(" lon=").append(OrdersText.degreesAndMinutes(place.lon(), 3));
      file.append(" radius=").append(OrdersText.radiusM(orders));
      file.append(" goto=")
          .append(OrdersText.name(Math.min(k + 1, points.size() - 1)))
          .append('\n');
    }
    return file.toString();
  }
}
