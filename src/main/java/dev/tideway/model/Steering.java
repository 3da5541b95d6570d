package dev.tideway.model;

/** How a vehicle makes for a waypoint. In a flow, each way needs waypoints of its own. */
public enum Steering {
  /** It points at the waypoint, and the flow sets it aside. */
  HEADING,
  /** It turns into the flow, so that its course over the ground points at the waypoint. */
  COURSE,
  /**
   * It turns into the mean current of its previous dive, and keeps to that until it surfaces, as
   * Slocums and Seagliders do unless told not to.
   */
  CORRECTED
}
