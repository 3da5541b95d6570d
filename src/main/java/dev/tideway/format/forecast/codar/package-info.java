/** Total vectors of HF radars, in CODAR's tabular format. */
@Internal
@NullMarked
package dev.tideway.format.forecast.codar;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
