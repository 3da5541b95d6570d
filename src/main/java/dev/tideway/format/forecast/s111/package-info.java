/** IHO S-111 surface currents. */
@Internal
@NullMarked
package dev.tideway.format.forecast.s111;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
