/** JSON forecasts. */
@Internal
@NullMarked
package dev.tideway.format.forecast.json;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
