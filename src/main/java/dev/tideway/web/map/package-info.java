/** The map's layers, each sampled for one view. */
@Internal
@NullMarked
package dev.tideway.web.map;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
