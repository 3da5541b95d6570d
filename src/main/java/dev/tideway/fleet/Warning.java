package dev.tideway.fleet;

/** A doubt about guidance that does not change its status. */
public enum Warning {
  /** The vehicle has sent no fix for a long time, so it is probably elsewhere by now. */
  SILENT_VEHICLE,
  /** The forecast had already ended at the time of the fix. */
  STALE_FORECAST,
  /** A forecast lacks the depth or the bathymetry that the mission asks for. */
  DEPTH_NOT_COVERED,
  /** The last solve failed or ran out of time, and the policy before it stands. */
  SOLVE_FAILED,
  /** A vehicle that follows its orders risks land or a closed zone. */
  ORDERS_NEAR_HAZARD
}
