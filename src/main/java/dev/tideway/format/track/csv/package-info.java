/** Tracks in CSV: finding the columns, and reading their rows. */
@Internal
@NullMarked
package dev.tideway.format.track.csv;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
