/** Addresses that hold the date of a run, and the search for the newest. */
@Internal
@NullMarked
package dev.tideway.fetch.pattern;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
