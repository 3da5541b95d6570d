package dev.tideway.solver.corridor.backup;

/**
 * Two moves that cost the same and end among the same four nodes, so that one reading of those
 * serves both. A move that has no such partner is paired with itself.
 *
 * @param column how far east of a move's start the south-western of those nodes is
 * @param row how far north
 * @param surcharge how much more either move costs than idling
 */
record MovePair(int column, int row, float surcharge, End first, End second) {
  /** Where a move ends, as the shares of the eastern and of the northern nodes. */
  record End(int move, float east, float north) {}
}
