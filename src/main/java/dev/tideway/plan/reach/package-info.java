/** Where a vehicle can be by some time, and where it would drift without power. */
@Internal
@NullMarked
package dev.tideway.plan.reach;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
