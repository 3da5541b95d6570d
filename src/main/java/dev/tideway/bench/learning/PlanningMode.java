package dev.tideway.bench.learning;

/** The ways in which a mission is steered. */
enum PlanningMode {
  ONCE("planned once"),
  REPLANNED("replanned"),
  LEARNING("with learning"),
  PERFECT("perfect knowledge");

  final String label;

  PlanningMode(String label) {
    this.label = label;
  }
}
