package dev.tideway.plan;

/** What a pilot should know of a {@link Plan}, whatever its status. */
public enum Caveat {
  /** A later goal is blocked, out of reach or outside the forecast. The plan ends before it. */
  LATER_GOAL_BLOCKED,
  /** The route uses water that the forecast calls land, where the flow is not known. */
  NO_FORECAST_HERE,
  /** The start or a goal is just ashore by the chart, and the nearest water stands for it. */
  MOVED_TO_WATER,
  /** The forecast's water lies far inland by the chart, so the plan knows only its coast. */
  CHART_IGNORED,
  /** The vehicle is more likely than not to miss the time window of a goal. */
  LATE_FOR_WINDOW
}
