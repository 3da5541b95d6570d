package dev.tideway.solver;

import dev.tideway.Internal;
import dev.tideway.flow.Places;

/**
 * A sea of its own for each flight of a batch, and what the flight's vehicle does about it. Flights
 * are numbered from 1. It replaces the field's own error; the mission's noise is added as ever.
 */
@Internal
public interface Disturbance {
  /** Moves on to the step that has this time in its middle. */
  void advance(double timeS, double stepS);

  /**
   * Replaces the field's flow at the nth place by all that moves the flight besides the policy's
   * command: its true flow, and any change that it makes to that command. Called for each piece of
   * each step, so it must not allocate.
   */
  void disturb(int flight, Places places, int n, float commandEast, float commandNorth);

  /** How far east of where it believes itself to be the flight is. */
  double unnoticedEastM(int flight);

  double unnoticedNorthM(int flight);
}
