/** The link to ArduPilot and PX4 autopilots. Start at {@code MavlinkAdapter}. */
@Internal
@NullMarked
package dev.tideway.link.mavlink;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
