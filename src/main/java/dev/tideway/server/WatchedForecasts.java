package dev.tideway.server;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ComponentPairs;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MessageReceiver;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.MqttClient;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CountDownLatch;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gives the files of a watched folder to the service, as if each had been published. */
public final class WatchedForecasts implements FolderWatch.Taker {
  private static final Logger LOG = LoggerFactory.getLogger(WatchedForecasts.class);

  private final Topics topics;
  private final int limit;
  private final ComponentPairs pairs;
  private final Function<IOException, String> wording;
  private final MessageReceiver service;

  /** Files that hold one component. They are done with once each has met its other half. */
  private final List<Path> halves = new ArrayList<>();

  WatchedForecasts(
      Topics topics,
      ReadSettings reading,
      int limit,
      Function<IOException, String> wording,
      MessageReceiver service) {
    this.topics = topics;
    this.limit = limit;
    this.pairs = new ComponentPairs(new ForecastReader(reading));
    this.wording = wording;
    this.service = service;
  }

  /**
   * The forecasts that appear in a folder.
   *
   * @param limit the size of the largest file to take, in bytes
   * @param wording says for a person why a file cannot be read
   */
  public static InputSource in(
      Path folder,
      Topics topics,
      ReadSettings reading,
      int limit,
      Function<IOException, String> wording) {
    return (inputs, data) ->
        FolderWatch.start(
                folder, data, new WatchedForecasts(topics, reading, limit, wording, inputs))
            ::close;
  }

  /**
   * Names the source of a file, the same from one issue to the next: the first folder of its path,
   * or else its name up to the first digit or dot.
   */
  public static String sourceOf(Path relative) {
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
      service.refuse(topic, relative + " cannot be read: " + wording.apply(e), stored::countDown);
    }
    stored.await();
    return finished;
  }
}
