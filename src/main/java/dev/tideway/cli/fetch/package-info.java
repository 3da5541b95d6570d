/** The command {@code fetch}. */
@Internal
@NullMarked
package dev.tideway.cli.fetch;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
