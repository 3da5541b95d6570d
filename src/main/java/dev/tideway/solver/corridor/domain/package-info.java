/** How much space and time a solve covers, and how finely. */
@Internal
@NullMarked
package dev.tideway.solver.corridor.domain;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
