/** The kinds of mesh, and how a place is found on each. */
@Internal
@NullMarked
package dev.tideway.flow.mesh;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
