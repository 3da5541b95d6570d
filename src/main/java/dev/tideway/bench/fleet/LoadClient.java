package dev.tideway.bench.fleet;

import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Notices;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Velocity;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.mqtt.MqttClient;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The vehicles' side of the broker: one connection that sends for all, and receives all. */
final class LoadClient implements AutoCloseable {
  private static final long PATIENCE_S = 120;

  private final Scenario scenario;
  private final Topics topics;
  private final MqttClient client;
  private final Map<String, LoadVehicle> vehicleOfTopic = new ConcurrentHashMap<>();
  private final Semaphore news = new Semaphore(0);
  private final Semaphore unsent = new Semaphore(1024);
  private final List<Long> waits = new ArrayList<>();
  private volatile @Nullable String failure;
  private double lagS;
  private long sentNanos;
  private volatile long heardNanos;

  LoadClient(Scenario scenario, BrokerAccess broker, Topics topics) throws IOException {
    this.scenario = scenario;
    this.topics = topics;
    this.client = MqttClient.connect(broker, topics.outputFilters(), this::receive);
  }

  private void receive(Message message) {
    LoadVehicle vehicle = vehicleOfTopic.get(message.topic());
    if (vehicle != null && message.payload().length > 0) {
      heardNanos = System.nanoTime();
      vehicle.hear(GuidanceJson.read(message.payload()), this::note);
      news.release();
    } else if (message.topic().equals(topics.errors())) {
      fail("the service refused a message: " + Notices.readError(message.payload()).message());
    }
  }

  /** From the last message sent to the last guidance heard, without writing or reading either. */
  double lastWaitS() {
    return (heardNanos - sentNanos) / 1e9;
  }

  private void fail(String why) {
    failure = why;
    news.release();
  }

  private synchronized void note(long waitNanos) {
    waits.add(waitNanos);
  }

  /** How long each fix waited, in seconds and sorted, of those answered since the last call. */
  synchronized double[] takeWaits() {
    double[] sorted = waits.stream().mapToDouble(nanos -> nanos / 1e9).sorted().toArray();
    waits.clear();
    return sorted;
  }

  /** New vehicles, each of which has sent its first fix but no mission. */
  List<LoadVehicle> launch(int count, SplittableRandom random)
      throws IOException, InterruptedException {
    List<LoadVehicle> fleet = new ArrayList<>();
    for (int k = 0; k < count; k++) {
      fleet.add(launch(random.split()));
    }
    await(fleet, LoadVehicle::isAnswered);
    return fleet;
  }

  /** One such vehicle, whose fix may not have been answered yet. */
  LoadVehicle launch(SplittableRandom random) throws InterruptedException {
    LoadVehicle vehicle = new LoadVehicle("bench-" + vehicleOfTopic.size(), scenario, random);
    vehicleOfTopic.put(topics.guidance(vehicle.id), vehicle);
    sendFix(vehicle, 0);
    return vehicle;
  }

  /** From now on the sea is as this forecast has it: the scenario's own, so much sooner. */
  void sendForecast(byte[] payload, double lagS) throws InterruptedException {
    this.lagS = lagS;
    send(topics.forecast("bench"), payload);
  }

  void sendMission(LoadVehicle vehicle) throws InterruptedException {
    send(topics.mission(vehicle.id), MissionJson.write(vehicle.mission));
  }

  void cancelMission(LoadVehicle vehicle) throws InterruptedException {
    send(topics.mission(vehicle.id), new byte[0]);
  }

  void sendFix(LoadVehicle vehicle, long secondsOn) throws InterruptedException {
    send(topics.telemetry(vehicle.id), FixPayload.write(vehicle.sail(this::flow, secondsOn)));
  }

  private Velocity flow(double lat, double lon, double timeS) {
    return scenario.velocity(lat, lon, timeS + lagS);
  }

  private void send(String topic, byte[] payload) throws InterruptedException {
    unsent.acquire();
    sentNanos = System.nanoTime();
    client
        .publish(new Message(topic, payload, false))
        .doFinally(signal -> unsent.release())
        .subscribe(null, error -> fail(String.valueOf(error.getMessage())));
  }

  void await(List<LoadVehicle> fleet, Predicate<LoadVehicle> done)
      throws IOException, InterruptedException {
    for (LoadVehicle vehicle : fleet) {
      while (!done.test(vehicle)) {
        if (!news.tryAcquire(PATIENCE_S, TimeUnit.SECONDS)) {
          throw new IOException("no guidance came for " + PATIENCE_S + " s");
        }
        news.drainPermits();
        if (failure != null) {
          throw new IOException(failure);
        }
      }
    }
  }

  @Override
  public void close() {
    client.close();
  }
}
