/** Requests and replies, and who may make them. It knows nothing of fleets. */
@Internal
@NullMarked
package dev.tideway.web.http;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
