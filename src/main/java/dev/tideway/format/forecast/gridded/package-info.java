/** What the readers of all formats share: from arrays as stored to a checked flow. */
@Internal
@NullMarked
package dev.tideway.format.forecast.gridded;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
