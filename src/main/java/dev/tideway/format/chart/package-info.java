/** Reading charts: polygons, bathymetry and standing zones. Making the built-in shoreline. */
@Internal
@NullMarked
package dev.tideway.format.chart;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
