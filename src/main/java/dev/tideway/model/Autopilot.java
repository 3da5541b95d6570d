package dev.tideway.model;

/** The firmware that takes a MAVLink mission. Each treats a waypoint's radius in its own way. */
public enum Autopilot {
  /** ArduPilot's Rover, which also drives boats. */
  ARDUROVER,
  ARDUCOPTER,
  ARDUPLANE,
  ARDUSUB,
  PX4
}
