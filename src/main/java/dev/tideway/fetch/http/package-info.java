/** A client that spares the servers it asks, and takes nothing but a whole reply for data. */
@Internal
@NullMarked
package dev.tideway.fetch.http;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
