/** Zarr 2 and 3, wherever the objects of a store lie, seen as a NetCDF dataset. */
@Internal
@NullMarked
package dev.tideway.format.forecast.zarr;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
