package dev.tideway.link.mavlink;

import dev.tideway.format.mavlink.Craft;
import dev.tideway.format.mavlink.Craft.Firmware;
import dev.tideway.format.mavlink.MissionFile;
import dev.tideway.format.mavlink.MissionItem;
import dev.tideway.geo.Position;
import java.util.ArrayList;
import java.util.List;

/** Orders as the items of an autopilot's mission. */
record AutopilotOrders(MissionItem start, List<MissionItem> waypoints) {
  /** A vehicle this near to a leg is on it. */
  private static final double ON_LEG_M = 50;

  /** A route that winds more than this may be passing its own later legs. */
  private static final double MAX_WINDING = 1.5;

  static AutopilotOrders read(String file) {
    List<MissionItem> rows = MissionFile.readOrders(file);
    return new AutopilotOrders(rows.get(0), rows.subList(1, rows.size()));
  }

  /**
   * What is to be flown. When a list runs out, an autopilot changes mode: a plane flies straight
   * home, a boat drifts, and neither heeds the next orders. So it may end with an endless loiter.
   */
  List<MissionItem> itemsFor(Craft craft, boolean loiterAtEnd) {
    List<MissionItem> items = new ArrayList<>(waypoints);
    if (loiterAtEnd) {
      // To PX4 a yaw of 0 is north. ArduPilot ignores it, but some releases refuse NaN here.
      float yawDeg = craft.firmware() == Firmware.PX4 ? Float.NaN : 0;
      items.add(waypoints.get(waypoints.size() - 1).loiter(yawDeg));
    }
    return items;
  }

  /**
   * The index of the waypoint to make for. The vehicle went on while the orders waited, and is not
   * sent back to one that it has clearly passed.
   */
  int nextFrom(Position at) {
    Position from = start.position();
    double beforeM = 0;
    double longestM = MAX_WINDING * from.distanceM(at);
    for (int index = 0; index < waypoints.size() && beforeM <= longestM; index++) {
      Position to = waypoints.get(index).position();
      double off = Math.toRadians(from.bearingDeg(at) - from.bearingDeg(to));
      double alongM = from.distanceM(at) * Math.cos(off);
      double acrossM = from.distanceM(at) * Math.abs(Math.sin(off));
      if (alongM >= -ON_LEG_M && alongM <= from.distanceM(to) && acrossM <= ON_LEG_M) {
        return index;
      }
      beforeM += from.distanceM(to);
      from = to;
    }
    return 0;
  }
}
