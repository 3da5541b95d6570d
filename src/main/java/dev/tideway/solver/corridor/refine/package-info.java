/** From the coarse pass to a policy: the corridor, its fine backups, and what a solve keeps. */
@Internal
@NullMarked
package dev.tideway.solver.corridor.refine;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
