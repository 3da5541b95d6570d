/** MAVLink, for the live link and for telemetry logs alike: packets, and the fixes in them. */
@Internal
@NullMarked
package dev.tideway.format.mavlink;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
