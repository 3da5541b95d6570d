/** The command {@code bench} and its subcommands. */
@Internal
@NullMarked
package dev.tideway.cli.bench;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
