package dev.tideway.server;

import dev.tideway.fetch.Fetcher;
import dev.tideway.fetch.poll.ForecastSink;
import dev.tideway.fetch.poll.SourcePollers;
import dev.tideway.fetch.poll.Subscription;
import dev.tideway.fleet.SourceStatus;
import dev.tideway.fleet.Update;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.format.message.Topics;
import java.io.Closeable;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;

/** Gives each new run of the configured sources to the service, as if it had been published. */
public final class PolledForecasts implements InputSource {
  private final Topics topics;
  private final SourcePollers pollers;
  private volatile @Nullable MessageReceiver service;

  /**
   * Prepares the sources. None is called before the start.
   *
   * @param limit the size of the largest payload, in bytes
   * @param data the service's data folder
   */
  public PolledForecasts(
      List<Subscription> subscriptions,
      Fetcher fetcher,
      Topics topics,
      ReadSettings reading,
      int limit,
      Path data) {
    this.topics = topics;
    ForecastSink sink = new ForecastSink(this::store, limit, reading);
    pollers = new SourcePollers(subscriptions, fetcher, sink, data.resolve("sources"));
  }

  @Override
  public Closeable start(MessageReceiver inputs, @Nullable Path data) {
    service = inputs;
    pollers.start();
    return pollers::close;
  }

  @Override
  public void observe(Update update) {
    pollers.observe(update);
  }

  public List<SourceStatus> statuses() {
    return pollers.statuses();
  }

  private void store(String source, byte[] payload) throws InterruptedException {
    CountDownLatch stored = new CountDownLatch(1);
    Objects.requireNonNull(service)
        .accept(new Message(topics.forecast(source), payload, false), stored::countDown);
    stored.await();
  }
}
