/** Bellman backups on one grid, from the last layer of time to the first. */
@Internal
@NullMarked
package dev.tideway.solver.corridor.backup;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
