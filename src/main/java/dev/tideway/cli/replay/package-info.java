/** The commands {@code record} and {@code replay}. */
@Internal
@NullMarked
package dev.tideway.cli.replay;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
