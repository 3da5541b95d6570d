package dev.tideway.fetch.poll;

import dev.tideway.fetch.Estimate;
import dev.tideway.fetch.Fetch;
import dev.tideway.fetch.Fetcher;
import dev.tideway.fetch.Progress;
import dev.tideway.fetch.WorkFolder;
import dev.tideway.fetch.poll.MissionAreas.Region;
import dev.tideway.fetch.subset.Extent;
import dev.tideway.fetch.subset.OutsideCoverageException;
import dev.tideway.fleet.SourceStatus;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps up with one source, on a thread of its own. Only a run that was fetched whole and read
 * without fault is handed on, so whatever goes wrong, the service keeps the last good one.
 */
final class SourcePoller implements Runnable {
  private static final Logger LOG = LoggerFactory.getLogger(SourcePoller.class);

  private static final Duration TICK = Duration.ofSeconds(1);
  private static final Duration FIRST_RETRY = Duration.ofSeconds(30);

  /** However the missions move, a server is not asked for new areas more often than this. */
  private static final Duration BETWEEN_NEW_AREAS = Duration.ofSeconds(30);

  /** Observations always end a little before the present. */
  private static final Duration GRACE = Duration.ofHours(3);

  /**
   * What the service has been given of a region. All but the tag are empty if the source has none.
   *
   * @param tag names its work folder
   * @param ids those of the payloads
   */
  private record Delivery(String tag, String edition, Set<String> ids, @Nullable Instant end) {}

  private final Subscription subscription;
  private final Fetcher fetcher;
  private final MissionAreas missions;
  private final ForecastSink sink;
  private final Path folder;
  private final String name;
  private final Map<Region, Delivery> delivered = new LinkedHashMap<>();
  private Instant polledAt = Instant.EPOCH;
  private int failuresInARow;

  // Written by this thread alone, and read by whoever asks for the status.
  private volatile @Nullable Double progress;
  private volatile @Nullable String failure;
  private volatile @Nullable String idle;
  private volatile @Nullable Instant checkedAt;
  private volatile @Nullable Instant validUntil;
  private volatile Instant advancedAt;
  private volatile Instant nextPollAt;
  private final AtomicLong failures = new AtomicLong();
  private final AtomicLong receivedBytes = new AtomicLong();

  SourcePoller(
      Subscription subscription,
      Fetcher fetcher,
      MissionAreas missions,
      ForecastSink sink,
      Path folder) {
    this.subscription = subscription;
    this.fetcher = fetcher;
    this.missions = missions;
    this.sink = sink;
    this.folder = folder;
    name = subscription.source().name();
    nextPollAt = fetcher.now();
    advancedAt = nextPollAt;
  }

  @Override
  public void run() {
    try {
      while (true) {
        pollIfDue();
        Thread.sleep(TICK.toMillis());
      }
    } catch (InterruptedException e) {
      LOG.debug("The source {} is no longer polled", name);
    }
  }

  void pollIfDue() throws InterruptedException {
    Instant now = fetcher.now();
    List<Region> regions = missions.regionsFor(subscription, delivered.keySet());
    if (regions.isEmpty()) {
      idle = "no mission needs it";
      failure = null;
      validUntil = null;
      delivered.clear();
      return;
    }
    boolean hasNewArea =
        failure == null
            && !delivered.keySet().containsAll(regions)
            && !now.isBefore(polledAt.plus(BETWEEN_NEW_AREAS));
    if (hasNewArea || !now.isBefore(nextPollAt)) {
      poll(regions);
    }
  }

  private void poll(List<Region> regions) throws InterruptedException {
    idle = null;
    delivered.keySet().retainAll(regions);
    String cause = null;
    for (Region region : regions) {
      try {
        refresh(region);
      } catch (IOException
          | UncheckedIOException
          | BadInputException
          | OutsideCoverageException e) {
        cause = Objects.requireNonNullElse(e.getMessage(), e.toString());
      } catch (RuntimeException | OutOfMemoryError e) {
        LOG.error("Fetching from {} broke down", name, e);
        cause = "internal error: " + e;
      } finally {
        progress = null;
      }
      if (Thread.interrupted()) {
        throw new InterruptedException();
      }
    }
    polledAt = fetcher.now();
    noteEnd();
    if (cause == null) {
      succeed();
    } else {
      fail(cause);
    }
  }

  private void refresh(Region region) throws IOException, InterruptedException {
    // The end moves once a day, so that the same run is not fetched again for each hour's step.
    Instant end =
        fetcher
            .now()
            .plus(subscription.ahead())
            .truncatedTo(ChronoUnit.DAYS)
            .plus(Duration.ofDays(1));
    Extent extent = new Extent(region.area(), region.depthM(), null, end);
    Fetch fetch = fetcher.prepare(subscription.source(), extent, new Watcher());
    Delivery before = delivered.get(region);
    if (before != null && before.edition.equals(fetch.edition())) {
      return;
    }
    try {
      Fetch.Result result = fetch.run(folder.resolve(fetch.tag()));
      Set<String> ids = deliver(result, before == null ? Set.of() : before.ids);
      delivered.put(region, new Delivery(fetch.tag(), fetch.edition(), ids, result.end()));
    } catch (OutsideCoverageException e) {
      // A fixed area is then a mistake, but missions may well lie where only others reach.
      if (subscription.area() != null) {
        throw e;
      }
      delivered.put(region, new Delivery(fetch.tag(), fetch.edition(), Set.of(), null));
    }
  }

  private Set<String> deliver(Fetch.Result result, Set<String> known)
      throws IOException, InterruptedException {
    Set<String> ids = new HashSet<>();
    for (List<Path> files : Payloads.batches(result.files(), sink.maxPayloadBytes())) {
      byte[] payload = Payloads.pack(files);
      String id = new ForecastReader(sink.reading()).read(payload).id();
      if (ids.add(id) && !known.contains(id)) {
        sink.store().accept(name, payload);
        LOG.info("Took in forecast {} from {}, which reaches {}", id, name, result.end());
      }
    }
    return ids;
  }

  /** The source is only as fresh as the region that ends first. */
  private void noteEnd() {
    Instant before = validUntil;
    Instant end =
        delivered.values().stream()
            .map(Delivery::end)
            .filter(Objects::nonNull)
            .min(Instant::compareTo)
            .orElse(null);
    if (end != null && (before == null || end.isAfter(before))) {
      advancedAt = polledAt;
    }
    validUntil = end;
  }

  private void succeed() {
    if (failure != null) {
      LOG.info("The source {} works again", name);
    }
    failure = null;
    failuresInARow = 0;
    idle = validUntil == null ? "the missions lie outside it" : null;
    checkedAt = polledAt;
    nextPollAt = polledAt.plus(subscription.interval());
    try {
      WorkFolder.keepOnly(
          folder, delivered.values().stream().map(Delivery::tag).collect(Collectors.toSet()));
    } catch (IOException e) {
      LOG.warn("Old downloads in {} cannot be removed: {}", folder, e.toString());
    }
  }

  private void fail(String cause) {
    if (!cause.equals(failure)) {
      LOG.warn("The source {} fails: {}", name, cause);
    }
    failure = cause;
    failures.incrementAndGet();
    Duration backoff = FIRST_RETRY.multipliedBy(1L << Math.min(failuresInARow++, 16));
    nextPollAt = polledAt.plus(Collections.min(List.of(backoff, subscription.interval())));
  }

  SourceStatus status() {
    return new SourceStatus(
        name,
        progress,
        failure,
        staleness(),
        idle,
        checkedAt,
        validUntil,
        nextPollAt,
        failures.get(),
        receivedBytes.get());
  }

  /** A retired server may answer for years, so the test is what it gives, and not that it does. */
  private @Nullable String staleness() {
    Instant now = fetcher.now();
    Instant end = validUntil;
    if (end == null) {
      return null;
    }
    if (end.plus(GRACE).isBefore(now)) {
      return "its newest forecast ended at " + end;
    }
    return advancedAt.plus(subscription.staleAfter()).isBefore(now)
        ? "it has had no new run since " + advancedAt.truncatedTo(ChronoUnit.MINUTES)
        : null;
  }

  private final class Watcher implements Progress {
    private long counted;

    @Override
    public void planned(Estimate estimate) {
      LOG.info("Fetching from {}: {}", name, estimate);
      progress = 0.0;
    }

    @Override
    public void advanced(double share, long bytes) {
      receivedBytes.addAndGet(bytes - counted);
      counted = bytes;
      if (progress != null) {
        progress = share;
      }
    }

    @Override
    public void note(String text) {
      LOG.info("{}: {}", name, text);
    }
  }
}
