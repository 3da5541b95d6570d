package dev.tideway.solver;

/**
 * How one flight ended.
 *
 * @param arrivalS seconds from the start to the goal; NaN if it did not arrive
 * @param grounded whether it hit land or a zone
 */
record FlightOutcome(
    int flight, double arrivalS, boolean grounded, double distanceM, double energyJ) {
  boolean arrived() {
    return !Double.isNaN(arrivalS);
  }
}
