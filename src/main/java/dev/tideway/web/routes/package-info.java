/** The handlers of the HTTP API, one class for each group of routes. */
@Internal
@NullMarked
package dev.tideway.web.routes;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
