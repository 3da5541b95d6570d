/** The fleet as the dashboard sees it, folded from the fleet's updates. */
@Internal
@NullMarked
package dev.tideway.web.state;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
