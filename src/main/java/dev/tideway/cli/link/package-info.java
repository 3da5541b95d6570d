/** {@code tideway link}. */
@Internal
@NullMarked
package dev.tideway.cli.link;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
