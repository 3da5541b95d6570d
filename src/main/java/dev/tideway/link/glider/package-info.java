/** Adapters for gliders, which are heard in log files and commanded by files in a folder. */
@Internal
@NullMarked
package dev.tideway.link.glider;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
