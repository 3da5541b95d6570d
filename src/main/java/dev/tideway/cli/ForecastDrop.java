package dev.tideway.cli;

import dev.tideway.cli.config.Configuration;
import dev.tideway.cli.config.Settings;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ComponentPairs;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.MqttClient;
import dev.tideway.mqtt.Receiver;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the files of a watched folder to the service, as if each had been published. */
final class ForecastDrop implements FolderWatch.Taker {
  private static final Logger LOG = LoggerFactory.getLogger(ForecastDrop.class);

  private final Topics topics;
  private final int limit;
  private final ComponentPairs pairs;
  private final Receiver service;

  /** Files that hold one component. They are done with once each has met its other half. */
  private final List<Path> halves = new ArrayList<>();

  ForecastDrop(Configuration config, Receiver service) {
    this.topics = config.get(Settings.TOPICS);
    this.limit = config.get(Settings.MAX_PAYLOAD_BYTES);
    this.pairs = new ComponentPairs(new ForecastReader(config.reading()));
    this.service = service;
  }

  /** Watches the folder that {@code service.watch} names, if it names one, until it is closed. */
  static Closeable watch(Configuration config, @Nullable Path data, Receiver service)
      throws IOException {
    Path folder = config.find(Settings.WATCH).orElse(null);
    return folder == null
        ? () -> {}
        : FolderWatch.start(folder, data, new ForecastDrop(config, service))::close;
  }

  /**
   * Names the source of a file, the same from one issue to the next: the first folder of its path,
   * or else its name up to the first digit or dot.
   */
  static String sourceOf(Path relative) {
    String first = relative.getName(0).toString();
    String stem = relative.getNameCount() > 1 ? first : first.replaceFirst("[_-]*[\\d.].*", "");
    return Topics.isId(stem) ? stem : "files";
  }

  @Override
  public List<Path> take(Path file, Path relative) throws InterruptedException {
    String topic = topics.forecast(sourceOf(relative));
    List<Path> finished = new ArrayList<>(List.of(file));
    CountDownLatch stored = new CountDownLatch(1);
    try {
      if (Files.size(file) > limit) {
        throw new BadInputException(MqttClient.tooLarge(Files.size(file), limit));
      }
      Optional<byte[]> payload = pairs.offer(Files.readAllBytes(file));
      if (payload.isEmpty()) {
        LOG.info("{} holds one component; waiting for the other", relative);
        halves.add(file);
        return List.of();
      }
      if (pairs.allPaired()) {
        finished.addAll(halves);
        halves.clear();
      }
      LOG.info("Taking in {}", relative);
      service.accept(new Message(topic, payload.get(), false), stored::countDown);
    } catch (BadInputException e) {
      service.refuse(topic, relative + ": " + e.getMessage(), stored::countDown);
    } catch (IOException e) {
      // The fault is not in its content, so a restart offers it again.
      finished.clear();
      service.refuse(
          topic, relative + " cannot be read: " + Failures.describe(e), stored::countDown);
    }
    stored.await();
    return finished;
  }
}
