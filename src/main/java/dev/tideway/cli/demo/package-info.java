/** The command {@code demo}. */
@Internal
@NullMarked
package dev.tideway.cli.demo;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
