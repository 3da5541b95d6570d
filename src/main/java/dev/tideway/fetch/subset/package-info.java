/** Chooses the part of a dataset that is wanted, whichever protocol brings it. */
@Internal
@NullMarked
package dev.tideway.fetch.subset;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
