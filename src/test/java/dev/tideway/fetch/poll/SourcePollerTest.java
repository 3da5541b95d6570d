package dev.tideway.fetch.poll;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.fetch.Fetcher;
import dev.tideway.fetch.Fetches;
import dev.tideway.fetch.Source;
import dev.tideway.fetch.subset.Areas;
import dev.tideway.fleet.Event;
import dev.tideway.fleet.SourceStatus;
import dev.tideway.fleet.Update;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Forecast;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Status;
import dev.tideway.model.Vehicle;
import dev.tideway.testing.GlobalOcean;
import dev.tideway.testing.LibDap;
import dev.tideway.testing.ScriptedServer;
import dev.tideway.testing.ScriptedServer.Reply;
import dev.tideway.testing.ZarrStores;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SourcePollerTest {
  private static final Instant START = ZarrStores.START;
  private static LibDap firstRun;

  @TempDir Path folder;
  private final ScriptedServer server = new ScriptedServer(firstRun);
  private final MissionAreas missions = new MissionAreas();
  private final List<Forecast> taken = new ArrayList<>();
  private Source source = Fetches.source(server.url("dodsC/ocean"));
  private Instant now = START;

  @BeforeAll
  static void describe() {
    firstRun = new LibDap(GlobalOcean.run(START));
  }

  @AfterEach
  void stop() {
    server.close();
  }

  private Subscription subscription(String area) {
    return new Subscription(
        source,
        area == null ? null : Areas.parse(area),
        GeoBox.WORLD,
        null,
        null,
        Duration.ofDays(16),
        Duration.ofMinutes(30),
        Duration.ofDays(2));
  }

  private SourcePoller poller(String area, int maxPayloadBytes) {
    ForecastSink sink =
        new ForecastSink(
            (source, payload) -> {
              assertThat(payload.length).isLessThanOrEqualTo(maxPayloadBytes);
              taken.add(new ForecastReader().read(payload));
            },
            maxPayloadBytes,
            ReadSettings.DEFAULTS);
    Fetcher fetcher = new Fetcher(Fetches.QUICK, () -> now, 1L << 30, maxPayloadBytes);
    return new SourcePoller(subscription(area), fetcher, missions, sink, folder);
  }

  private SourceStatus after(Duration wait, SourcePoller poller) throws InterruptedException {
    now = now.plus(wait);
    poller.pollIfDue();
    return poller.status();
  }

  private long requestsForFlow() {
    return server.requests().stream()
        .filter(request -> request.target().contains("water_"))
        .count();
  }

  private void send(String vehicle, double lat, double lon, double depthM) {
    Mission mission =
        Mission.to(new Goal(new Position(lat, lon), 1000), Vehicle.withSpeed(0.3))
            .flow(new FlowQuery(null, depthM, true, 0))
            .build();
    missions.observe(new Update.Accepted(new Event.NewMission(vehicle, mission)));
  }

  private void report(String vehicle, double lat, double lon) {
    Fix fix = new Fix(now, new Position(lat, lon));
    missions.observe(
        new Update.Guidance(
            vehicle, Status.WAITING, null, fix, 0, null, null, null, 0, null, List.of(), null));
  }

  @Test
  void aRunIsFetchedOnceAlsoAcrossARestart() throws InterruptedException {
    SourcePoller poller = poller("0,10,5,15", 1 << 20);
    after(Duration.ZERO, poller);
    int requests = server.requests().size();
    after(Duration.ofMinutes(29), poller);
    assertThat(server.requests()).as("between polls").hasSize(requests);

    assertThat(after(Duration.ofHours(30), poller).checkedAt()).isEqualTo(now);
    assertThat(taken).hasSize(1);

    after(Duration.ZERO, poller("0,10,5,15", 1 << 20));
    assertThat(taken)
        .extracting(Forecast::id)
        .containsExactly(taken.get(0).id(), taken.get(0).id());
    assertThat(requestsForFlow()).isEqualTo(2);
  }

  @Test
  void aFailingSourceIsAskedLessAndLessOften() throws InterruptedException {
    server.play(request -> Reply.of(503, ""));
    SourcePoller poller = poller("0,10,5,15", 1 << 20);
    List<Long> waitsS = new ArrayList<>();
    for (int k = 0; k < 8; k++) {
      now = poller.status().nextPollAt();
      waitsS.add(Duration.between(now, after(Duration.ZERO, poller).nextPollAt()).toSeconds());
    }

    assertThat(waitsS).containsExactly(30L, 60L, 120L, 240L, 480L, 960L, 1800L, 1800L);
    assertThat(poller.status().failure()).contains("answered 503");
    assertThat(poller.status().failures()).isEqualTo(8);
  }

  @Test
  void aServerThatAnswersButHasNoNewRunGoesStale() throws InterruptedException {
    SourcePoller poller = poller("0,10,5,15", 1 << 20);
    after(Duration.ZERO, poller);

    assertThat(after(Duration.ofHours(47), poller).staleness()).isNull();
    assertThat(after(Duration.ofHours(2), poller).staleness())
        .contains("no new run since 2024-03-01");
    assertThat(after(Duration.ofHours(21), poller).staleness()).contains("ended at 2024-03-03T18");
    assertThat(poller.status().failure()).isNull();

    server.play(new LibDap(GlobalOcean.run(now)));
    assertThat(after(Duration.ofHours(1), poller).staleness()).isNull();
  }

  @Test
  void aRunOverTheLimitOfAPayloadComesInParts() throws InterruptedException {
    after(Duration.ZERO, poller("0,10,5,15", 8000));

    assertThat(taken).hasSizeGreaterThan(2);
    assertThat(taken.stream().flatMap(forecast -> forecast.times().stream()))
        .hasSize(12)
        .isSorted();
  }

  @Test
  void aRunWithAFileForEachStepComesAsOneForecast() throws InterruptedException {
    String step =
        """
        {"lons": [10, 15], "lats": [0, 5], "times": ["2024-03-01T%s:00:00Z"],
         "eastMps": [[[0.1, 0.1], [0.1, 0.1]]], "northMps": [[[0, 0], [0, 0]]]}""";
    server.play(
        request ->
            request.target().startsWith("/fileServer/20240301.")
                ? Reply.of(step.formatted(request.target().substring(21)).getBytes(UTF_8))
                : Reply.of(404, ""));
    source =
        Fetches.source(
            server.url("fileServer/{yyyyMMdd}.{step:2}"), "0-12/6", ReadSettings.DEFAULTS);
    SourcePoller poller = poller("0,10,5,15", 1 << 20);

    assertThat(after(Duration.ZERO, poller).failure()).isNull();
    after(Duration.ofHours(1), poller);

    assertThat(taken).as("though the server cannot say that nothing has changed").hasSize(1);
    assertThat(taken.get(0).times()).hasSize(3);
  }

  @Test
  void theAreasFollowTheMissions() throws InterruptedException {
    SourcePoller poller = poller(null, 1 << 20);
    assertThat(after(Duration.ZERO, poller).idle()).isEqualTo("no mission needs it");
    assertThat(server.requests()).isEmpty();

    send("near", 5, 10, 40);
    report("near", 0, 10);
    send("far", -10, 179.9, 0);
    send("outside", 60, 0, 0);
    assertThat(after(Duration.ofSeconds(1), poller).failure()).isNull();
    assertThat(taken)
        .extracting(f -> f.flows().get(0).source().deepestM())
        .containsExactly(0.0, 50.0);
    assertThat(taken.get(0).bounds().contains(-10, -179.95)).isTrue();

    report("near", 0.5, 10.5);
    after(Duration.ofHours(1), poller);
    assertThat(taken).as("a vehicle that stays within its area").hasSize(2);

    report("near", 0, 18);
    after(Duration.ofMinutes(1), poller);
    assertThat(taken).hasSize(3).last().matches(forecast -> forecast.bounds().contains(0, 20));
  }

  @Test
  void aScatteredFleetIsHeldInAFewAreas() {
    Random random = new Random(1);
    List<Position> goals = new ArrayList<>();
    for (int k = 0; k < 200; k++) {
      goals.add(new Position(random.nextDouble(-60, 60), random.nextDouble(-180, 180)));
      send("v" + k, goals.get(k).lat(), goals.get(k).lon(), 0);
    }

    List<MissionAreas.Region> regions = missions.regionsFor(subscription(null), List.of());

    assertThat(regions).hasSizeBetween(1, 8);
    assertThat(goals).allMatch(goal -> regions.stream().anyMatch(r -> r.area().contains(goal)));
  }
}
