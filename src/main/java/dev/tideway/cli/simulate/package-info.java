/** The command {@code simulate}. */
@Internal
@NullMarked
package dev.tideway.cli.simulate;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
