package dev.tideway.solver;

/**
 * How one flight ended.
 *
 * @param arrivalS seconds from the start to the goal; NaN if it did not arrive. In a hold, to the
 *     first time on station, for a flight that then stays afloat
 * @param grounded whether it hit land or a zone
 * @param heldOn whether it was afloat at the end of a hold, on station or not
 */
record FlightOutcome(
    int flight,
    double arrivalS,
    boolean grounded,
    double distanceM,
    double energyJ,
    Offsets offsets,
    boolean heldOn) {
  boolean arrived() {
    return !Double.isNaN(arrivalS);
  }
}
