/** Links between real vehicles and the broker: fixes up, and orders down on a pilot's word. */
@Internal
@NullMarked
package dev.tideway.link;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
