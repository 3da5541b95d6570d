package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.flow.FlowQuery;
import org.jspecify.annotations.Nullable;

/**
 * A mission's wish for waypoints in a vehicle's own format at each replan.
 *
 * @param refreshS how long the vehicle usually goes before it takes new orders; a glider's dive
 * @param altitudeM the height above home, for the formats that carry one; a depth is negative
 * @param autopilot what takes those formats; if null, some kind of ArduPilot
 */
public record OrdersRequest(
    String format,
    int maxWaypoints,
    Steering steering,
    double refreshS,
    double altitudeM,
    @Nullable Autopilot autopilot) {
  /** A glider's usual time between surfacings. */
  public static final double DEFAULT_REFRESH_S = 3 * 3600;

  /** ArduPlane keeps a waypoint's radius in one byte. */
  private static final double PLANE_RADIUS_M = 255;

  /** The other ArduPilots discard the radius for one of their own, which is a few metres. */
  private static final double OWN_RADIUS_M = 10;

  public OrdersRequest {
    Require.within("maxWaypoints", maxWaypoints, 1, 200);
    Require.within("refreshS", refreshS, 1, 100_000_000);
    Require.within("altitudeM", altitudeM, -11_000, 50_000);
    if (autopilot == Autopilot.ARDUSUB && altitudeM > 0) {
      throw new IllegalArgumentException(
          "altitudeM is above the surface, which ArduSub refuses; give a depth as a negative number");
    }
  }

  /** Orders that name no autopilot. */
  public OrdersRequest(
      String format, int maxWaypoints, Steering steering, double refreshS, double altitudeM) {
    this(format, maxWaypoints, steering, refreshS, altitudeM, null);
  }

  /** Orders for a vehicle that points at its waypoints or, in a glider's format, corrects. */
  public OrdersRequest(String format, int maxWaypoints) {
    this(
        format,
        maxWaypoints,
        isGliderFormat(format) ? Steering.CORRECTED : Steering.HEADING,
        DEFAULT_REFRESH_S,
        0);
  }

  private static boolean isGliderFormat(String format) {
    return format.equalsIgnoreCase("slocum") || format.equalsIgnoreCase("seaglider");
  }

  /** The same request, for a vehicle that steers and takes new orders otherwise. */
  @Internal
  public OrdersRequest with(int maxWaypoints, Steering steering, double refreshS) {
    return new OrdersRequest(format, maxWaypoints, steering, refreshS, altitudeM, autopilot);
  }

  /** Holding a course takes a known position, so a glider that does has a navigator of its own. */
  @Internal
  public Navigation navigation() {
    if (steering == Steering.COURSE || (steering == Steering.HEADING && !isGliderFormat(format))) {
      return Navigation.CONTINUOUS;
    }
    return format.equalsIgnoreCase("seaglider")
        ? Navigation.SURFACE_ONLY
        : Navigation.DEAD_RECKONING;
  }

  @Internal
  public boolean isForAutopilot() {
    return autopilot != null
        || format.equalsIgnoreCase("mavlink")
        || format.equalsIgnoreCase("qgc");
  }

  /** The widest radius at which the vehicle can be made to turn for its next waypoint. */
  @Internal
  public double widestRadiusM() {
    if (!isForAutopilot() || autopilot == Autopilot.PX4) {
      return Double.POSITIVE_INFINITY;
    }
    return autopilot == Autopilot.ARDUPLANE ? PLANE_RADIUS_M : OWN_RADIUS_M;
  }

  /** The altitude when none is given: a submarine keeps to the depth that its flow is taken at. */
  @Internal
  public static double usualAltitudeM(@Nullable Autopilot autopilot, FlowQuery flow) {
    return autopilot == Autopilot.ARDUSUB && !flow.depthAveraged() ? 0 - flow.depthM() : 0;
  }
}
