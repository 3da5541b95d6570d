package dev.tideway.sim.demo;

import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.sim.GeneratedSea;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * The generated sea, its forecaster and its fleet, as clients of a broker. The caller sets the
 * pace. Simulated time waits for the planner's answers, so a slow machine only makes it slower.
 */
public final class Demo implements AutoCloseable {
  /** The simulated time that one {@link #advance} covers. */
  public static final Duration TICK = Duration.ofMinutes(10);

  private final Instant start;
  private final Topics topics;
  private final GeneratedSea sea;
  private final Forecaster forecaster;
  private final List<MqttVehicle> vehicles = new ArrayList<>();
  private @Nullable BlockingClient forecastClient;
  private Instant now;

  /** Begins to compute the first forecast, which can go on while a broker starts. */
  public Demo(Instant start, Topics topics) {
    this.start = start;
    this.topics = topics;
    sea = new GeneratedSea(start);
    forecaster = new Forecaster(sea, start);
    now = start;
  }

  /** Connects everyone, and returns once each vehicle has its first guidance. */
  public Bulletin launch(BrokerAccess broker) throws IOException, InterruptedException {
    forecastClient = new BlockingClient(broker, List.of());
    for (DemoFleet.Member member : DemoFleet.at(start)) {
      MqttVehicle vehicle = new MqttVehicle(member, sea.truth(), start, broker, topics);
      vehicles.add(vehicle);
      vehicle.reportForDuty();
    }
    return play();
  }

  /** Moves on by one tick. With nobody sailing, time stands still until a new mission comes. */
  public Bulletin advance() throws IOException, InterruptedException {
    Bulletin before = listen();
    if (!before.anySailing()) {
      return before;
    }
    now = now.plus(TICK);
    return play();
  }

  private Bulletin play() throws IOException, InterruptedException {
    Optional<byte[]> forecast = forecaster.issue(now);
    if (forecast.isPresent() && forecastClient != null) {
      forecastClient.send(new Message(topics.forecast("demo"), forecast.get(), false));
    }
    for (MqttVehicle vehicle : vehicles) {
      vehicle.sailTo(now);
    }
    return listen();
  }

  private Bulletin listen() throws IOException, InterruptedException {
    for (MqttVehicle vehicle : vehicles) {
      vehicle.listen(now);
    }
    return new Bulletin(
        now,
        (double) Duration.between(start, now).toSeconds(),
        forecaster.issued(),
        vehicles.stream().map(MqttVehicle::row).toList());
  }

  @Override
  public void close() {
    vehicles.forEach(MqttVehicle::close);
    if (forecastClient != null) {
      forecastClient.close();
    }
  }
}
