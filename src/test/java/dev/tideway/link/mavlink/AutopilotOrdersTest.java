package dev.tideway.link.mavlink;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.export.WrittenWaypoints;
import dev.tideway.format.mavlink.Craft;
import dev.tideway.format.mavlink.MissionItem;
import dev.tideway.geo.Position;
import org.junit.jupiter.api.Test;

class AutopilotOrdersTest {
  private static final String FILE =
"""
QGC WPL 110
0\t1\t0\t16\t0\t0\t0\t0\t43\t-10\t0\t1
1\t0\t3\t16\t0\t10\t0\tNaN\t43.1\t-10.2\t80\t1
""";

  @Test
  void theLoiterFollowsTheLastWaypointOnlyIfItIsWanted() {
    AutopilotOrders orders = AutopilotOrders.read(FILE);
    Craft plane = new Craft(Craft.Firmware.ARDUPILOT, Craft.Kind.PLANE);

    assertThat(orders.itemsFor(plane, true))
        .extracting(MissionItem::command)
        .containsExactly(MissionItem.WAYPOINT, MissionItem.LOITER_UNLIMITED);
    assertThat(orders.itemsFor(plane, false))
        .extracting(MissionItem::command)
        .containsExactly(MissionItem.WAYPOINT);
  }

  @Test
  void thePilotIsShownTheWaypointsWithoutHome() {
    assertThat(WrittenWaypoints.in(ExportFormat.MAVLINK, FILE))
        .containsExactly(new Position(43.1, -10.2));
  }
}
