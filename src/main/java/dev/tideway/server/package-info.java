/** Wires a running process together: dashboard, service or Kafka node, broker and input sources. */
@Internal
@NullMarked
package dev.tideway.server;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
