/** The commands {@code plan} and {@code export}. */
@Internal
@NullMarked
package dev.tideway.cli.plan;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
