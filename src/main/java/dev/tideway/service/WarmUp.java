package dev.tideway.service;

import dev.tideway.Internal;
import dev.tideway.fleet.Lockstep;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Snapshot;
import dev.tideway.fleet.Update;
import dev.tideway.flow.AnalyticField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.Medium;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.solver.Resolution;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.concurrent.Semaphore;
import java.util.function.BooleanSupplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Plans made-up missions while a new service has no real one, so that the first finds its classes
 * loaded, its code compiled and its forecast decoded. They go through a fleet of their own: nothing
 * is stored, counted or published.
 */
@Internal
public final class WarmUp implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);

  /** So many in a made-up sea, unless a real one comes sooner, and so many in that. */
  private static final int MISSIONS = 60;

  /** A slow machine gives up on either after this long. */
  private static final Duration LONGEST = Duration.ofSeconds(30);

  /** In a forecast wider than this, trips would decode tiles that no vehicle needs. */
  private static final double MOST_CELLS_ACROSS = 400;

  private static final double TRIP_CELLS = 20;
  private static final int MOST_DRAWS = 100;
  private static final String VEHICLE = "warm-up";

  private final RunSettings settings;
  private final int missions;
  private final FleetCodec codec;
  private final SplittableRandom random = new SplittableRandom(1);
  private final Semaphore news = new Semaphore(0);
  private volatile @Nullable Sea real;
  private volatile boolean stopped;

  public WarmUp(ServiceSettings service) {
    this(service.run(), MISSIONS);
  }

  WarmUp(RunSettings settings, int missions) {
    this.missions = missions;
    PlannerSettings planner = settings.fleet().planner().withResolution(Resolution.AUTOMATIC);
    this.settings =
        new RunSettings(
            settings.fleet().withPlanning(planner, settings.fleet().interpolation(), false),
            settings.topics(),
            settings.reading());
    codec = settings.codec();
  }

  /** Shown the service's updates, it finds the real forecast, and stops at the first real plan. */
  public void observe(Update update) {
    if (stopped) {
      return;
    }
    if (update instanceof Update.SeaChanged changed) {
      real = changed.sea();
      news.release();
    } else if (update instanceof Update.NewPolicy) {
      close();
    }
  }

  public void start() {
    Thread thread = new Thread(this::run, "warm-up");
    thread.setDaemon(true);
    thread.start();
  }

  private void run() {
    try {
      LOG.debug("Warmed up with {} plans, and {} in the forecast", inMadeUpSea(), inRealSea());
    } catch (InterruptedException | RuntimeException | OutOfMemoryError e) {
      LOG.debug("The warm-up was given up", e);
    }
    close();
  }

  /** Returns how many missions got a policy. */
  int inMadeUpSea() {
    BooleanSupplier outdone = () -> stopped || isSmall(real);
    return outdone.getAsBoolean() ? 0 : plan(madeUpSea(), outdone);
  }

  /** The same, once there is a forecast. */
  int inRealSea() throws InterruptedException {
    while (!stopped) {
      news.acquire();
      Sea sea = real;
      if (sea != null && isSmall(sea)) {
        return plan(sea, () -> stopped);
      }
    }
    return 0;
  }

  /** Eddies off the coast of Biscay. */
  private Sea madeUpSea() {
    GeoBox area = new GeoBox(43.3, -3.8, 45.1, -1.1);
    AnalyticField flow =
        new AnalyticField(
            area,
            4000,
            (lat, lon, timeS) ->
                new Velocity(
                    0.2 * Math.sin(7 * lat + timeS / 90_000),
                    0.2 * Math.cos(5 * lon - timeS / 70_000)),
            (lat, lon) -> lat < 43.5 || lon > -1.4);
    List<Instant> times =
        IntStream.range(0, 32).mapToObj(k -> Instant.EPOCH.plus(Duration.ofHours(6L * k))).toList();
    Forecast forecast =
        Forecast.sampled(VEHICLE, Medium.WATER, Grid.covering(area, 2500), times, flow);
    return Sea.empty(settings.fleet().interpolation()).with(VEHICLE, forecast, List.of());
  }

  private static FlowField flowOf(Sea sea) {
    return sea.forecasts().field(FlowQuery.SURFACE).orElseThrow();
  }

  private static boolean isSmall(@Nullable Sea sea) {
    return sea != null
        && sea.forecasts()
            .field(FlowQuery.SURFACE)
            .filter(flow -> widthM(flow) < MOST_CELLS_ACROSS * cellM(flow))
            .isPresent();
  }

  private static double widthM(FlowField flow) {
    GeoBox box = flow.bounds();
    return Earth.METRES_PER_DEGREE
        * Math.max(box.heightDeg(), box.widthDeg() * Math.cos(Math.toRadians(box.centre().lat())));
  }

  private static double cellM(FlowField flow) {
    return flow.resolutionM(flow.bounds().centre().lat(), flow.bounds().centre().lon());
  }

  private int plan(Sea sea, BooleanSupplier done) {
    long endNanos = System.nanoTime() + LONGEST.toNanos();
    int planned = 0;
    for (int k = 0; k < missions && !done.getAsBoolean() && System.nanoTime() - endNanos < 0; k++) {
      planned += draw(flowOf(sea)).filter(mission -> getsPolicy(mission, sea)).isPresent() ? 1 : 0;
    }
    return planned;
  }

  /** Takes a mission and two fixes from bytes to bytes. */
  private boolean getsPolicy(Mission mission, Sea sea) {
    Lockstep fleet = new Lockstep(settings.fleet(), new Snapshot(sea, List.of(), 0));
    Waypoint start = mission.start().orElseThrow();
    Fix first = new Fix(start.time(), start.position());
    Fix next = new Fix(start.time().plusSeconds(1), start.position());
    Topics topics = settings.topics();
    List<Update> updates = new ArrayList<>();
    for (Message message :
        List.of(
            new Message(topics.telemetry(VEHICLE), FixPayload.write(first), false),
            new Message(topics.mission(VEHICLE), MissionJson.write(mission), false),
            new Message(topics.telemetry(VEHICLE), FixPayload.write(next), false))) {
      codec.read(message).map(fleet::accept).ifPresent(updates::addAll);
    }
    updates.forEach(codec::write);
    return updates.stream().anyMatch(Update.NewPolicy.class::isInstance);
  }

  /** A trip in plain sight, by a vehicle that outruns most of the flow: one that is soon solved. */
  private Optional<Mission> draw(FlowField flow) {
    GeoBox box = flow.bounds();
    double tripM = Math.min(TRIP_CELLS * cellM(flow), widthM(flow) / 3);
    for (int draw = 0; draw < MOST_DRAWS; draw++) {
      Position from =
          new Position(
              box.south() + random.nextDouble() * box.heightDeg(),
              box.west() + random.nextDouble() * box.widthDeg());
      Velocity way = Velocity.onHeading(random.nextDouble(360), tripM);
      Position to = from.moved(way.eastMps(), way.northMps());
      if (flow.terrainMap().isOpenBetween(from, to)) {
        Instant time = Times.instant(flow.startS(from.lat(), from.lon()));
        double flowMps = flow.velocity(from, time).map(Velocity::speedMps).orElse(0.0);
        return Optional.of(
            Mission.to(new Goal(to, tripM / 30), Vehicle.withSpeed(Math.min(100, 0.3 + flowMps)))
                .forecastError(ForecastError.USUAL)
                .start(new Waypoint(from, time))
                .build());
      }
    }
    return Optional.empty();
  }

  /** It stops after the plan in hand. */
  @Override
  public void close() {
    stopped = true;
    real = null;
    news.release();
  }
}
