/** Zarr stores behind HTTP, and the catalogue that names those of Copernicus Marine. */
@Internal
@NullMarked
package dev.tideway.fetch.zarr;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
