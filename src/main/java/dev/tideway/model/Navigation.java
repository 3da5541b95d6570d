package dev.tideway.model;

import dev.tideway.Internal;

/** What a vehicle knows of its position between fixes, and so where it turns for a waypoint. */
@Internal
public enum Navigation {
  /** It always knows where it is. */
  CONTINUOUS,
  /** It turns under water, where it believes that it has reached the waypoint: a Slocum. */
  DEAD_RECKONING,
  /** It sets one heading for each dive: a Seaglider. */
  SURFACE_ONLY
}
