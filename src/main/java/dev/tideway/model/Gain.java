package dev.tideway.model;

/**
 * How a plan compares with steering straight for each goal, when both are flown in the same seas.
 *
 * @param savedS the median of the time saved where both arrive; negative if the plan is slower
 * @param probability the chance that the plan arrives first, or is the only one to arrive
 * @param straightArrivalProbability the chance that steering straight arrives at all
 */
public record Gain(double savedS, double probability, double straightArrivalProbability) {}
