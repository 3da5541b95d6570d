package dev.tideway.fetch;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tideway.fetch.http.Client;
import dev.tideway.fetch.http.ClientSettings;
import dev.tideway.fetch.http.Requests;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.fetch.subset.GridWindow;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;

/** Starts fetches. Any thread may use it, and all that share it take turns at each host. */
public final class Fetcher {
  private final Client client;
  private final InstantSource clock;
  private final long maxBytes;
  private final long maxFileBytes;
  private final Cache<String, GridWindow> windows =
      Caffeine.newBuilder().maximumSize(256).expireAfterWrite(Duration.ofDays(7)).build();

  /**
   * Makes one.
   *
   * @param maxBytes the most that one fetch may receive
   * @param maxFileBytes what is larger is written as several files, each with some of the steps
   */
  public Fetcher(ClientSettings settings, InstantSource clock, long maxBytes, long maxFileBytes) {
    this.client = new Client(settings);
    this.clock = clock;
    this.maxBytes = maxBytes;
    this.maxFileBytes = maxFileBytes;
  }

  public Instant now() {
    return clock.instant();
  }

  /**
   * Finds the newest run of a source, with a few small requests.
   *
   * @throws FetchException if the server fails
   * @throws BadInputException if what it has is no forecast, or has none of the times
   */
  public Fetch prepare(Source source, Extent extent, Progress progress) {
    Meter meter = new Meter(maxBytes, progress);
    return new Fetch(
        new Requests(client, source.credentials(), meter),
        new Cutter(source, extent, now(), maxFileBytes, windows),
        meter,
        progress);
  }
}
