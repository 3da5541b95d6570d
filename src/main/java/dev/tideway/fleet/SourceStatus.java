package dev.tideway.fleet;

import dev.tideway.Internal;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * How a source that the service polls for forecasts is doing. Its times are the wall clock's.
 *
 * @param progress the share of a fetch that is done; null unless one is under way
 * @param failure why the last poll failed; null if it did not
 * @param staleness why what it last gave is too old; null if it is not
 * @param idle why nothing is being asked of it; null if something is
 * @param checkedAt the end of the last poll that succeeded
 * @param validUntil the last time of what it last gave
 * @param failures polls that have failed since the service started
 */
@Internal
public record SourceStatus(
    String name,
    @Nullable Double progress,
    @Nullable String failure,
    @Nullable String staleness,
    @Nullable String idle,
    @Nullable Instant checkedAt,
    @Nullable Instant validUntil,
    Instant nextPollAt,
    long failures,
    long receivedBytes) {}
