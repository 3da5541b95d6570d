/** The keys and values of the records in a fleet's Kafka topics. */
@Internal
@NullMarked
package dev.tideway.kafka.records;

import dev.tideway.Internal;
import org.jspecify.annotations.NullMarked;
