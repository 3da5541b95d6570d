/** Compressed files and archives. */
@Internal
@NullMarked
package dev.tideway.format.forecast.archive;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
