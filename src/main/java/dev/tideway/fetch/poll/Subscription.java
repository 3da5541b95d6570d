package dev.tideway.fetch.poll;

import dev.tideway.fetch.Source;
import dev.tideway.geo.GeoBox;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * A source that the service keeps up with.
 *
 * @param area null to follow the missions
 * @param covers all that the source can have, as far as is known
 * @param depthM null for every level of a fixed area, and for what the missions need otherwise
 * @param marginM round the missions; null to suit each
 * @param ahead how much of the future to take
 * @param interval between two looks for a new run
 * @param staleAfter how long its last time may stand still before the source is called stale
 */
public record Subscription(
    Source source,
    @Nullable GeoBox area,
    GeoBox covers,
    @Nullable Double depthM,
    @Nullable Double marginM,
    Duration ahead,
    Duration interval,
    Duration staleAfter) {}
