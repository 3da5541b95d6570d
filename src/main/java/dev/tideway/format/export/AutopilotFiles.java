package dev.tideway.format.export;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.Numbers;
import dev.tideway.model.Autopilot;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.io.IOException;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Missions for MAVLink autopilots. Plans are flat, so every waypoint has the same altitude. */
final class AutopilotFiles {
  private static final int NAV_WAYPOINT = 16;
  private static final int FRAME_GLOBAL = 0;
  private static final int FRAME_RELATIVE_ALT = 3;
  private static final int AUTOPILOT_ARDUPILOT = 3;
  private static final int AUTOPILOT_PX4 = 12;
  private static final int ARDUPILOT_MAX_RADIUS_M = 255;

  /** MAVLink's MAV_TYPE for each firmware that serves one class of vehicle. */
  private static final Map<Autopilot, Integer> VEHICLE_TYPES =
      Map.of(
          Autopilot.ARDUPLANE, 1,
          Autopilot.ARDUCOPTER, 2,
          Autopilot.ARDUROVER, 10,
          Autopilot.ARDUSUB, 12);

  private AutopilotFiles() {}

  /** Row 0 is the start, since ArduPilot takes that row as home and does not fly it. */
  static String mavlink(Orders orders, double altitudeM, @Nullable Autopilot autopilot) {
    StringBuilder file = new StringBuilder("QGC WPL 110\n");
    file.append(row(0, FRAME_GLOBAL, 0, orders.start(), 0));
    int index = 1;
    for (Waypoint point : orders.waypoints()) {
      file.append(row(index++, FRAME_RELATIVE_ALT, radiusM(orders, autopilot), point, altitudeM));
    }
    return file.toString();
  }

  private static long radiusM(Orders orders, @Nullable Autopilot autopilot) {
    long radiusM = OrdersText.radiusM(orders);
    return autopilot == Autopilot.PX4 ? radiusM : Math.min(radiusM, ARDUPILOT_MAX_RADIUS_M);
  }

  /**
   * The command's parameters are the time to hold, the radius, how far to pass by, and the yaw. A
   * yaw of NaN leaves it to the autopilot, where 0 would mean north.
   */
  private static String row(int index, int frame, long radiusM, Waypoint point, double altitudeM) {
    return String.format(
        Locale.ROOT,
        "%d\t%d\t%d\t%d\t0\t%d\t0\t%s\t%s\t%s\t%s\t1\n",
        index,
        index == 0 ? 1 : 0,
        frame,
        NAV_WAYPOINT,
        radiusM,
        index == 0 ? "0" : "NaN",
        OrdersText.lat(point),
        OrdersText.lon(point),
        Numbers.plain(altitudeM));
  }

  static byte[] qgc(Orders orders, double altitudeM, @Nullable Autopilot autopilot) {
    return Json.write(
        out -> {
          out.useDefaultPrettyPrinter().writeStartObject();
          out.writeStringField("fileType", "Plan");
          out.writeNumberField("version", 1);
          out.writeStringField("groundStation", "Tideway");
          mission(out, orders, altitudeM, autopilot);
          emptySection(out, "geoFence", "circles", "polygons");
          emptySection(out, "rallyPoints", "points");
          out.writeEndObject();
          out.writeRaw('\n');
        });
  }

  private static void mission(
      JsonGenerator out, Orders orders, double altitudeM, @Nullable Autopilot autopilot)
      throws IOException {
    out.writeObjectFieldStart("mission");
    out.writeNumberField("version", 2);
    vehicle(out, autopilot);
    out.writeArrayFieldStart("plannedHomePosition");
    latLonAlt(out, orders.start(), 0);
    out.writeEndArray();
    out.writeArrayFieldStart("items");
    int id = 1;
    for (Waypoint point : orders.waypoints()) {
      out.writeStartObject();
      out.writeStringField("type", "SimpleItem");
      out.writeNumberField("doJumpId", id++);
      out.writeNumberField("command", NAV_WAYPOINT);
      out.writeNumberField("frame", FRAME_RELATIVE_ALT);
      out.writeBooleanField("autoContinue", true);
      out.writeArrayFieldStart("params");
      out.writeNumber(0);
      out.writeNumber(radiusM(orders, autopilot));
      out.writeNumber(0);
      out.writeNull();
      latLonAlt(out, point, altitudeM);
      out.writeEndArray();
      out.writeEndObject();
    }
    out.writeEndArray();
    out.writeEndObject();
  }

  /**
   * QGroundControl warns when a plan is for another firmware or class of vehicle than the one that
   * is connected. Where the plan names no class, it takes the one in its own settings.
   */
  private static void vehicle(JsonGenerator out, @Nullable Autopilot autopilot) throws IOException {
    out.writeNumberField(
        "firmwareType", autopilot == Autopilot.PX4 ? AUTOPILOT_PX4 : AUTOPILOT_ARDUPILOT);
    Integer type = autopilot == null ? null : VEHICLE_TYPES.get(autopilot);
    if (type != null) {
      out.writeNumberField("vehicleType", type);
    }
  }

  private static void latLonAlt(JsonGenerator out, Waypoint point, double altitudeM)
      throws IOException {
    out.writeNumber(OrdersText.lat(point));
    out.writeNumber(OrdersText.lon(point));
    out.writeNumber(altitudeM);
  }

  private static void emptySection(JsonGenerator out, String name, String... lists)
      throws IOException {
    out.writeObjectFieldStart(name);
    out.writeNumberField("version", 2);
    for (String list : lists) {
      out.writeArrayFieldStart(list);
      out.writeEndArray();
    }
    out.writeEndObject();
  }
}
