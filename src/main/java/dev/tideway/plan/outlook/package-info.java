/** What will become of a plan when the forecast is as wrong as forecasts are. */
@Internal
@NullMarked
package dev.tideway.plan.outlook;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
