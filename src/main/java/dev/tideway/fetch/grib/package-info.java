/** Single messages of a remote GRIB file, found by its index. */
@Internal
@NullMarked
package dev.tideway.fetch.grib;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
