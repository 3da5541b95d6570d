/** What outlasts a crash, and how a run is written into a journal and read back from one. */
@Internal
@NullMarked
package dev.tideway.service.store;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
