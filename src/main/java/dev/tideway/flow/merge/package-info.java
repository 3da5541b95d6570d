/** Several series as one field: which hides which, and how they join. */
@Internal
@NullMarked
package dev.tideway.flow.merge;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
