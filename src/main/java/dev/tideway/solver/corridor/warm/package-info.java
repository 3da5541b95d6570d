/** What a solve can reuse after a new fix or a new forecast. */
@Internal
@NullMarked
package dev.tideway.solver.corridor.warm;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
