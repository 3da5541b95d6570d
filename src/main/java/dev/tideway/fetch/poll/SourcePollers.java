package dev.tideway.fetch.poll;

import dev.tideway.fetch.Fetcher;
import dev.tideway.fleet.SourceStatus;
import dev.tideway.fleet.Update;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/** Polls each of a service's sources, from its start until it is closed. */
public final class SourcePollers implements AutoCloseable {
  private static final Duration STOP_LIMIT = Duration.ofSeconds(5);

  private final MissionAreas missions = new MissionAreas();
  private final List<SourcePoller> pollers = new ArrayList<>();
  private final List<Thread> threads = new ArrayList<>();

  /** Prepares the sources, which keep their downloads under a folder. Nothing is called yet. */
  public SourcePollers(
      List<Subscription> subscriptions, Fetcher fetcher, ForecastSink sink, Path folder) {
    for (Subscription subscription : subscriptions) {
      String name = subscription.source().name();
      SourcePoller poller =
          new SourcePoller(subscription, fetcher, missions, sink, folder.resolve(name));
      Thread thread = new Thread(poller, "source-" + name);
      thread.setDaemon(true);
      pollers.add(poller);
      threads.add(thread);
    }
  }

  public void start() {
    threads.forEach(Thread::start);
  }

  /** Takes the fleet's updates, to follow its missions. It never blocks. */
  public void observe(Update update) {
    missions.observe(update);
  }

  public List<SourceStatus> statuses() {
    return pollers.stream().map(SourcePoller::status).toList();
  }

  @Override
  public void close() {
    threads.forEach(Thread::interrupt);
    try {
      for (Thread thread : threads) {
        thread.join(STOP_LIMIT.toMillis());
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }
}
