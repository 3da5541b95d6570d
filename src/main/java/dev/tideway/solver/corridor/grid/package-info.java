/**
 * Land, zones and the goal on a grid: all that a solve needs and that does not depend on the flow.
 */
@Internal
@NullMarked
package dev.tideway.solver.corridor.grid;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
