/** One series of steps as a field: decoded by tiles, cached, and interpolated in time. */
@Internal
@NullMarked
package dev.tideway.flow.frames;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
