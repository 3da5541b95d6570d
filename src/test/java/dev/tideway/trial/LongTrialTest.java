package dev.tideway.trial;

import static dev.tideway.testing.Inbox.eventually;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.SoftAssertions.assertSoftly;

import dev.tideway.flow.FlowField;
import dev.tideway.geo.GeoBox;
import dev.tideway.testing.Mosquitto;
import dev.tideway.testing.ServeProcess;
import dev.tideway.testing.ServeProcess.Footprint;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;

/**
 * Runs a mixed fleet among real islands for weeks, through the service as it is deployed.
 * docs/operations.md has the method. It runs only when asked: {@code -Dtrial.days=30}, and perhaps
 * {@code -Dtrial.vehicles} and {@code -Dtrial.seed}. Its logs stay in a folder under target/.
 */
@EnabledIfSystemProperty(named = "trial.days", matches = "\\d+")
class LongTrialTest {
  private static final int DAYS = Integer.getInteger("trial.days", 0);
  private static final int VEHICLES = Integer.getInteger("trial.vehicles", 50);
  private static final long SEED = Long.getLong("trial.seed", 1);

  /** They come early and late, so that one process lives long enough to show a leak. */
  private static final List<Integer> KILL_HOURS = List.of(0, 24 * DAYS - 3);

  private static final List<Integer> STOP_HOURS = List.of(24 * DAYS - 1);

  private static final int DAY_WITHOUT_A_RUN = 10;

  /**
   * Some nine runs of 1.1 MB are live, and the journal is written anew 4 MiB past twice that. One
   * that kept everything would reach 37 MB in a month.
   */
  private static final long DISK_BYTES = 27_000_000;

  /** A source takes nothing from before the wall clock's present. */
  private final Instant epoch = Instant.now().truncatedTo(ChronoUnit.DAYS).plus(Duration.ofDays(1));

  private final IslandSea sea = new IslandSea(epoch, SEED);
  private final ForecastCentre centre = new ForecastCentre(sea, epoch);
  private final List<Footprint> footprints = new ArrayList<>();
  private Mosquitto broker;
  private ServeProcess service;
  private ShoreStation shore;
  private TrialLog log;

  @Test
  void nobodyGroundsOrIsStrandedAndNothingGrows() throws Exception {
    Path folder =
        Files.createTempDirectory(Files.createDirectories(Path.of("target")), "trial-")
            .toAbsolutePath();
    System.out.printf("In %s; %s%n", folder, sea.skill(DAYS));
    log = new TrialLog(folder.resolve("events.tsv"), epoch);
    broker = new Mosquitto(folder);
    Instant firstEnd = centre.issue(0);
    // Only a jar can load that module for itself.
    List<String> vectors = List.of("--add-modules=jdk.incubator.vector");
    service =
        new ServeProcess(folder, broker.uri(), vectors, List.of("--config=" + settings(folder)));
    service.awaitHealth(200);
    shore = new ShoreStation(broker.uri());
    awaitRun(firstEnd);
    FlowField truth = sea.truth();
    List<TrialVehicle> fleet =
        IntStream.range(0, VEHICLES)
            .mapToObj(k -> new TrialVehicle(k, SEED, truth, shore, log, epoch))
            .toList();

    for (int hour = 0; hour <= 24 * DAYS; hour++) {
      if (hour > 0 && hour % 24 == 0) {
        measure(hour / 24);
      }
      // A run comes out some hours after the time that it starts from.
      if (hour > 24 && hour % 24 == 6) {
        issueRun(hour / 24);
      }
      takeCalls(fleet, hour);
    }

    log.counts().forEach((event, count) -> System.out.printf("%7d %s%n", count, event));
    Files.write(folder.resolve("errors.jsonl"), shore.errors());
    assertThat(service.terminate()).isZero();
    String serviceLog = service.log();
    assertSoftly(
        softly -> {
          softly.assertThat(log.failures()).isEmpty();
          softly
              .assertThat(serviceLog.lines())
              .noneMatch(line -> line.matches(".*(ERROR|\tat ).*"));
          if (DAYS >= 28) {
            softly.assertThat(growth(Footprint::heapBytes)).as("heap").isLessThan(1.15);
            softly.assertThat(footprints).allMatch(day -> day.diskBytes() < DISK_BYTES);
            softly.assertThat(growth(Footprint::threads)).as("threads").isLessThan(1.15);
          }
        });
  }

  private Path settings(Path folder) throws IOException {
    GeoBox area = IslandSea.AREA;
    // The source is polled by the wall clock, in which a simulated day takes seconds.
    String yaml =
        """
        version: 1
        sources:
          model:
            url: %s
            protocol: file
            area: [%s, %s, %s, %s]
            aheadS: %d
            pollS: 1
        fetch:
          attempts: 1
        """
            .formatted(
                centre.url(),
                area.south(),
                area.west(),
                area.north(),
                area.east(),
                (DAYS + 10) * 86_400);
    return Files.writeString(folder.resolve("tideway.yaml"), yaml);
  }

  private void issueRun(int day) {
    if (day == DAY_WITHOUT_A_RUN) {
      centre.breakDown();
    } else {
      awaitRun(centre.issue(day));
    }
  }

  private void awaitRun(Instant end) {
    eventually().until(() -> service.log().contains("which reaches " + end));
  }

  private void takeCalls(List<TrialVehicle> fleet, int hour) throws Exception {
    boolean restarts = KILL_HOURS.contains(hour) || STOP_HOURS.contains(hour);
    List<TrialVehicle> callers = new ArrayList<>();
    for (TrialVehicle vehicle : fleet) {
      if (vehicle.isDue(hour)) {
        vehicle.sailTo(epoch.plus(Duration.ofHours(hour)));
        // A report on the errors topic, which a caller may wait for, does not outlive a kill.
        if (vehicle.call(hour == 0 || restarts)) {
          callers.add(vehicle);
        }
      }
    }
    if (restarts) {
      restart(KILL_HOURS.contains(hour));
    }
    List<TrialVehicle> retasked = new ArrayList<>();
    for (TrialVehicle vehicle : callers) {
      vehicle.awaitAnswer();
      if (vehicle.retask()) {
        retasked.add(vehicle);
      }
    }
    for (TrialVehicle vehicle : retasked) {
      vehicle.awaitNewPlan();
    }
    callers.forEach(TrialVehicle::obey);
  }

  /** With this hour's fixes in the service's hands. */
  private void restart(boolean killed) throws IOException {
    if (killed) {
      service.kill();
    } else {
      assertThat(service.terminate()).isZero();
    }
    service.start();
    service.awaitHealth(200);
  }

  private void measure(int day) throws IOException {
    Footprint now = service.footprint();
    footprints.add(now);
    System.out.printf(
        "Day %2d: heap %5.1f MB, %d threads, data folder %5.1f MB, %d s of CPU%n",
        day,
        now.heapBytes() / 1e6,
        now.threads(),
        now.diskBytes() / 1e6,
        service.cpu().toSeconds());
  }

  /** The peak of the last week over that of the week before. The very last day has restarts. */
  private double growth(ToLongFunction<Footprint> size) {
    return (double) peak(DAYS - 8, size) / peak(DAYS - 15, size);
  }

  private long peak(int fromDay, ToLongFunction<Footprint> size) {
    return footprints.subList(fromDay, fromDay + 7).stream().mapToLong(size).max().orElseThrow();
  }

  @AfterEach
  void stop() throws Exception {
    for (AutoCloseable part : new AutoCloseable[] {shore, service, broker, centre, log}) {
      if (part != null) {
        part.close();
      }
    }
  }
}
