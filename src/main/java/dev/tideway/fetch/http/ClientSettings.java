package dev.tideway.fetch.http;

import java.time.Duration;

/**
 * How long the client waits, and how often it tries.
 *
 * @param timeout the longest that a server may be silent
 * @param firstBackoff the wait after a first failure; it doubles with each further one
 */
public record ClientSettings(
    Duration timeout, int attempts, Duration firstBackoff, Proxies proxies) {}
