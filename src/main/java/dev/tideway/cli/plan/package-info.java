/** The commands {@code plan}, {@code reach} and {@code export}. */
@Internal
@NullMarked
package dev.tideway.cli.plan;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
