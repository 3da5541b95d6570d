/** Keeps a running service supplied with each new run of its sources. */
@Internal
@NullMarked
package dev.tideway.fetch.poll;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
