package dev.tideway.bench.fleet;

import dev.tideway.bench.speed.ExhaustiveDp;
import dev.tideway.fleet.FleetStats;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.format.message.Topics;
import dev.tideway.model.Status;
import dev.tideway.mqtt.BrokerAccess;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryMXBean;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.SplittableRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.Supplier;

/** Puts a fleet's load on a live service in this process, one kind of work after another. */
public final class FleetBench implements AutoCloseable {
  /** On two cores, the JIT compiler takes about this many to finish with the service and broker. */
  public static final int REHEARSALS = 8;

  private static final int MAX_REHEARSING = 100;
  private static final int MAX_IDLE_SAMPLES = 30;
  private static final int MAX_REFERENCES = 3;
  private static final int FIX_ROUNDS = 4;
  private static final long FIX_INTERVAL_S = 1800;
  private static final long FLOOD_INTERVAL_S = 60;
  private static final int FIXES_A_SECOND = 50;
  private static final int OVERLOAD = 10;

  /** The flood is this many fixes from each vehicle. */
  private static final int FLOOD_ROUNDS = 20;

  private final Scenario scenario;
  private final LoadClient client;
  private final SplittableRandom random;
  private final Supplier<FleetStats> stats;
  private final Consumer<String> progress;

  public FleetBench(
      Scenario scenario,
      BrokerAccess broker,
      Topics topics,
      long seed,
      Supplier<FleetStats> stats,
      Consumer<String> progress)
      throws IOException {
    this.scenario = scenario;
    this.client = new LoadClient(scenario, broker, topics);
    this.random = new SplittableRandom(seed);
    this.stats = stats;
    this.progress = progress;
  }

  /** {@code referenceSide} is the side of the exhaustive plan's grid. */
  public FleetFigures run(int vehicles, int referenceSide)
      throws IOException, InterruptedException {
    return run(vehicles, referenceSide, REHEARSALS);
  }

  /** The same after so many untimed runs through all the work, each with a small fleet. */
  public FleetFigures run(int vehicles, int referenceSide, int rehearsals)
      throws IOException, InterruptedException {
    byte[] update = scenario.update();
    client.sendForecast(scenario.payload, 0);
    progress.accept("warming up");
    // Drawn apart, so that the fleet that is timed does not depend on their number.
    SplittableRandom extras = random.split();
    for (int rehearsal = 0; rehearsal < rehearsals; rehearsal++) {
      rehearse(client.launch(Math.min(MAX_REHEARSING, vehicles), extras), update);
    }

    report("one vehicle at a time");
    List<LoadVehicle> few = client.launch(Math.min(MAX_IDLE_SAMPLES, vehicles), random);
    double missionS = idleMissions(few);
    double referenceS = reference(few, referenceSide);
    double fixS = idleFixes(few);
    dismiss(few);

    report("a mission from each of " + vehicles);
    List<LoadVehicle> fleet = client.launch(vehicles, random);
    double allMissionsS = allMissions(fleet);
    int underWay = (int) fleet.stream().filter(told(g -> g.status() == Status.OK)).count();
    report("a fix from each");
    double allFixesS = allFixes(fleet);
    long answered = System.nanoTime();
    awaitIdle();
    double sustainable = vehicles / (allFixesS + secondsSince(answered));
    report("a new forecast");
    awaitIdle();
    long sent = System.nanoTime();
    double replanS = replan(fleet, update);
    awaitIdle();
    double settledS = secondsSince(sent);
    double duringS = quantile(client.takeWaits(), 0.99);
    long heapBytes = liveHeap();
    report("a flood of fixes");
    FleetFigures.Flood flood = flood(fleet, sustainable);
    return new FleetFigures(
        vehicles,
        underWay,
        referenceS,
        missionS,
        fixS,
        allMissionsS,
        allFixesS,
        replanS,
        duringS,
        heapBytes,
        flood,
        settledS);
  }

  private void rehearse(List<LoadVehicle> fleet, byte[] update)
      throws IOException, InterruptedException {
    allMissions(fleet);
    for (int round = 0; round < 2 * FIX_ROUNDS; round++) {
      allFixes(fleet);
    }
    replan(fleet, update);
    dismiss(fleet);
    client.sendForecast(scenario.payload, 0);
  }

  private void report(String phase) {
    FleetStats now = stats.get();
    progress.accept(
        "%s (so far %d cold solves, %d warm, %d fixes answered without one)"
            .formatted(phase, now.coldSolves(), now.warmSolves(), now.followed()));
  }

  private double idleMissions(List<LoadVehicle> fleet) throws IOException, InterruptedException {
    List<Double> times = new ArrayList<>();
    for (LoadVehicle vehicle : fleet) {
      times.add(allMissions(List.of(vehicle)));
    }
    return median(times);
  }

  private double idleFixes(List<LoadVehicle> fleet) throws IOException, InterruptedException {
    List<Double> times = new ArrayList<>();
    for (int round = 0; round < FIX_ROUNDS; round++) {
      for (LoadVehicle vehicle : fleet) {
        times.add(allFixes(List.of(vehicle)));
      }
    }
    return median(times);
  }

  /** An exhaustive plan's time follows its trip's, so it is taken for the most ordinary trips. */
  private double reference(List<LoadVehicle> fleet, int side) {
    List<LoadVehicle> arriving =
        fleet.stream()
            .filter(told(guidance -> guidance.eta() != null))
            .sorted(Comparator.comparingDouble(vehicle -> vehicle.etaS() / vehicle.directM()))
            .toList();
    List<Double> times = new ArrayList<>();
    int first = Math.max(0, (arriving.size() - MAX_REFERENCES) / 2);
    for (LoadVehicle vehicle :
        arriving.subList(first, Math.min(arriving.size(), first + MAX_REFERENCES))) {
      long began = System.nanoTime();
      ExhaustiveDp.solve(
          vehicle.mission,
          scenario.flow,
          vehicle.mission.start().orElseThrow(),
          vehicle.etaS(),
          side);
      times.add(secondsSince(began));
    }
    if (times.isEmpty()) {
      throw new BadInputException("no vehicle can reach its goal in this forecast at this speed");
    }
    return median(times);
  }

  private double allMissions(List<LoadVehicle> fleet) throws IOException, InterruptedException {
    awaitIdle();
    long began = System.nanoTime();
    for (LoadVehicle vehicle : fleet) {
      client.sendMission(vehicle);
    }
    client.await(fleet, told(guidance -> guidance.status() != Status.WAITING));
    return secondsSince(began);
  }

  private double allFixes(List<LoadVehicle> fleet) throws IOException, InterruptedException {
    awaitIdle();
    long began = System.nanoTime();
    for (LoadVehicle vehicle : fleet) {
      client.sendFix(vehicle, FIX_INTERVAL_S);
    }
    client.await(fleet, LoadVehicle::isAnswered);
    return secondsSince(began);
  }

  private void dismiss(List<LoadVehicle> fleet) throws IOException, InterruptedException {
    for (LoadVehicle vehicle : fleet) {
      client.cancelMission(vehicle);
    }
    client.await(fleet, told(guidance -> guidance.status() == Status.WAITING));
  }

  /** Sends a forecast, and fixes at a steady rate until everyone has been replanned. */
  private double replan(List<LoadVehicle> fleet, byte[] update)
      throws IOException, InterruptedException {
    String id = ForecastReader.idOf(update);
    Predicate<LoadVehicle> replanned =
        told(guidance -> id.equals(guidance.forecastId()) || guidance.status() == Status.ARRIVED);
    awaitIdle();
    client.takeWaits();
    long began = System.nanoTime();
    client.sendForecast(update, scenario.updateLeadS);
    List<LoadVehicle> left = new ArrayList<>(fleet);
    for (int sent = 0; !left.isEmpty(); sent++) {
      client.sendFix(fleet.get(sent % fleet.size()), FIX_INTERVAL_S);
      sleepUntil(began, (sent + 1.0) / FIXES_A_SECOND);
      left.removeIf(replanned);
      if (sent > FIXES_A_SECOND * (60 + fleet.size())) {
        throw new IOException(left.size() + " vehicles were never replanned");
      }
    }
    double replanS = secondsSince(began);
    client.await(fleet, LoadVehicle::isAnswered);
    return replanS;
  }

  private FleetFigures.Flood flood(List<LoadVehicle> fleet, double sustainable)
      throws IOException, InterruptedException {
    awaitIdle();
    long mergedBefore = stats.get().mergedFixes();
    long fixes = (long) FLOOD_ROUNDS * fleet.size();
    int deepest = 0;
    long began = System.nanoTime();
    for (long sent = 0; sent < fixes; sent++) {
      sleepUntil(began, sent / (OVERLOAD * sustainable));
      client.sendFix(fleet.get((int) (sent % fleet.size())), FLOOD_INTERVAL_S);
      deepest = Math.max(deepest, stats.get().queued());
    }
    double overload = fixes / secondsSince(began) / sustainable;
    long ended = System.nanoTime();
    client.await(fleet, LoadVehicle::isAnswered);
    double catchUpS = secondsSince(ended);
    long merged = stats.get().mergedFixes() - mergedBefore;
    return new FleetFigures.Flood(fixes, overload, merged, deepest, catchUpS, liveHeap());
  }

  /** Replans that learning has set off would otherwise be timed with the next piece of work. */
  private void awaitIdle() throws InterruptedException {
    while (stats.get().queued() + stats.get().solving() > 0) {
      TimeUnit.MILLISECONDS.sleep(1);
    }
  }

  static Predicate<LoadVehicle> told(Predicate<GuidanceMessage> test) {
    return vehicle -> {
      GuidanceMessage guidance = vehicle.guidance();
      return guidance != null && test.test(guidance);
    };
  }

  private long liveHeap() throws InterruptedException {
    awaitIdle();
    MemoryMXBean memory = ManagementFactory.getMemoryMXBean();
    memory.gc();
    return memory.getHeapMemoryUsage().getUsed();
  }

  private static void sleepUntil(long beganNanos, double seconds) throws InterruptedException {
    TimeUnit.NANOSECONDS.sleep((long) (1e9 * (seconds - secondsSince(beganNanos))));
  }

  private static double secondsSince(long nanos) {
    return (System.nanoTime() - nanos) / 1e9;
  }

  static double median(List<Double> values) {
    return quantile(values.stream().mapToDouble(Double::doubleValue).sorted().toArray(), 0.5);
  }

  private static double quantile(double[] sorted, double share) {
    return sorted[(int) Math.ceil(share * sorted.length) - 1];
  }

  @Override
  public void close() {
    client.close();
  }
}
