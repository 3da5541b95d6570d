/** Planning among a chart's shores, on cells that are as small as the water is narrow. */
@Internal
@NullMarked
package dev.tideway.solver.coastal;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
