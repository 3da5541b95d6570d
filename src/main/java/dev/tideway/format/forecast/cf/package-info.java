/** The flows in a NetCDF dataset, by the CF conventions and the habits of the usual models. */
@Internal
@NullMarked
package dev.tideway.format.forecast.cf;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
