package dev.tideway.format.export;

import static java.nio.charset.StandardCharsets.US_ASCII;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.model.Autopilot;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Steering;
import dev.tideway.plan.orders.Orders;
import java.util.Arrays;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The formats in which {@link Orders} can be written. */
public enum ExportFormat {
  /** A Slocum glider's {@code goto_list} behaviour arguments. */
  SLOCUM("goto_l10.ma", "text/plain"),
  /** A Seaglider's targets. */
  SEAGLIDER("targets", "text/plain"),
  /** The plain-text mission of MAVLink ground stations. */
  MAVLINK("orders.waypoints", "text/plain"),
  /** A QGroundControl plan. */
  QGC("orders.plan", "application/json"),
  /** A GPX 1.1 route. */
  GPX("orders.gpx", "application/gpx+xml"),
  GEOJSON("orders.geojson", "application/geo+json"),
  KML("orders.kml", "application/vnd.google-earth.kml+xml"),
  CSV("orders.csv", "text/csv"),
  /** One Iridium short-burst message. */
  SBD("orders.sbd", "application/octet-stream");

  /** As many as every Slocum is known to take. */
  public static final int DEFAULT_WAYPOINTS = 7;

  private static final int MAX_WAYPOINTS = 200;

  private final String fileName;
  private final String mediaType;

  ExportFormat(String fileName, String mediaType) {
    this.fileName = fileName;
    this.mediaType = mediaType;
  }

  /** The format of a name in any case, or a {@link BadInputException} that lists the names. */
  public static ExportFormat named(String name) {
    for (ExportFormat format : values()) {
      if (format.name().equalsIgnoreCase(name)) {
        return format;
      }
    }
    String names = Arrays.stream(values()).map(String::valueOf).collect(Collectors.joining(", "));
    throw new BadInputException(Text.quote(name) + " is not a format; choose from " + names);
  }

  /** What the file is usually called. */
  public String fileName() {
    return fileName;
  }

  public String mediaType() {
    return mediaType;
  }

  public int maxWaypoints() {
    return this == SBD ? ShortBurst.MAX_WAYPOINTS : MAX_WAYPOINTS;
  }

  /** Whether its waypoints have a height. */
  public boolean hasAltitude() {
    return this == MAVLINK || this == QGC;
  }

  /**
   * What is meant by the format's name alone. Autopilots hold a course, gliders allow for the
   * current of their previous dive, and any other vehicle points at its waypoint.
   */
  public OrdersRequest usualRequest() {
    OrdersRequest usual = new OrdersRequest(toString(), DEFAULT_WAYPOINTS);
    return hasAltitude() ? usual.with(DEFAULT_WAYPOINTS, Steering.COURSE, usual.refreshS()) : usual;
  }

  /**
   * What a mission asks of orders that are wanted in this format. A map's format only shows the
   * orders of the mission's own vehicle; a vehicle's format says what the vehicle is.
   */
  @Internal
  public OrdersRequest requestFor(Mission mission) {
    OrdersRequest asked = mission.orders().orElse(usualRequest());
    boolean namesVehicle = this == SLOCUM || this == SEAGLIDER || hasAltitude();
    return new OrdersRequest(
        namesVehicle ? toString() : asked.format(),
        Math.min(asked.maxWaypoints(), maxWaypoints()),
        asked.steering(),
        asked.refreshS(),
        asked.altitudeM(),
        asked.autopilot());
  }

  /** The file's bytes, for a vehicle on the surface. */
  public byte[] write(Orders orders) {
    return write(orders, 0);
  }

  /**
   * The file's bytes. They hold nothing that anyone typed, and nothing from the wall clock.
   *
   * @param altitudeM the height above home, where the format {@link #hasAltitude has one}
   */
  public byte[] write(Orders orders, double altitudeM) {
    return write(orders, altitudeM, null);
  }

  /** The file's bytes, at the altitude and for the autopilot of a request. */
  public byte[] write(Orders orders, OrdersRequest request) {
    return write(orders, request.altitudeM(), request.autopilot());
  }

  private byte[] write(Orders orders, double altitudeM, @Nullable Autopilot autopilot) {
    if (orders.waypoints().size() > maxWaypoints()) {
      throw new BadInputException(
          "%s holds at most %d waypoints, not %d"
              .formatted(this, maxWaypoints(), orders.waypoints().size()));
    }
    return switch (this) {
      case SLOCUM -> GliderFiles.slocum(orders).getBytes(US_ASCII);
      case SEAGLIDER -> GliderFiles.seaglider(orders).getBytes(US_ASCII);
      case MAVLINK -> AutopilotFiles.mavlink(orders, altitudeM, autopilot).getBytes(US_ASCII);
      case QGC -> AutopilotFiles.qgc(orders, altitudeM, autopilot);
      case GPX -> MapFiles.gpx(orders).getBytes(US_ASCII);
      case GEOJSON -> MapFiles.geoJson(orders);
      case KML -> MapFiles.kml(orders).getBytes(US_ASCII);
      case CSV -> MapFiles.csv(orders).getBytes(US_ASCII);
      case SBD -> ShortBurst.write(orders);
    };
  }

  /** The name that missions and the command line use. */
  @Override
  public String toString() {
    return name().toLowerCase(Locale.ROOT);
  }
}
