/** Where land and shoals are, known apart from any forecast. */
@Internal
@NullMarked
package dev.tideway.chart;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
