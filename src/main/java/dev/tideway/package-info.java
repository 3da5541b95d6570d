/** A streaming replanner for fleets that move in currents and wind. */
@NullMarked
package dev.tideway;

import org.jspecify.annotations.NullMarked;
