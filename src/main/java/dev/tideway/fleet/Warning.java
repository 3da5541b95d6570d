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
  ORDERS_NEAR_HAZARD,
  /** The fix was dated a whole number of GPS week rollovers off, and its date was mended. */
  FIX_CORRECTED,
  /** A newer fix was too far away to be believed, so this still answers the one before it. */
  FIX_DOUBTED,
  /** The vehicle has left the goal that it reached, and is being led back. */
  ADRIFT,
  /** A later goal cannot be planned for, so the route and the ETA end before it. */
  LATER_GOAL_BLOCKED,
  /** The route uses water that the forecast calls land. */
  NO_FORECAST_HERE,
  /** The fix or a goal is just ashore by the chart, and the nearest water stands for it. */
  MOVED_TO_WATER,
  /** The forecast's water lies far inland by the chart, so the plan knows only its coast. */
  CHART_IGNORED,
  /** It is more likely than not to miss the time window of a goal. */
  LATE_FOR_WINDOW
}
