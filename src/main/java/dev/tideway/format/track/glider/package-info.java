/** What Slocum gliders and Seagliders write: surface fixes, each dive's current, and deliveries. */
@Internal
@NullMarked
package dev.tideway.format.track.glider;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
