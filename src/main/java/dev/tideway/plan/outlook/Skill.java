package dev.tideway.plan.outlook;

/**
 * How good a source of forecasts is.
 *
 * @param ratio the root mean square of its error over that of the true flow
 * @param realShare the slope of the true flow on its own: how much of its pattern is real
 * @param dailyRevision the ratio by which a run differs from that of a day before
 */
public record Skill(double ratio, double realShare, double dailyRevision) {}
