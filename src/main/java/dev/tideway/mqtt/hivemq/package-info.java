/**
 * What the embedded broker adds to HiveMQ: its configuration, its users and its late
 * acknowledgements.
 */
@Internal
@NullMarked
package dev.tideway.mqtt.hivemq;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
