/** Gets forecasts from their servers: just the area, depths and times that are wanted. */
@Internal
@NullMarked
package dev.tideway.fetch;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
