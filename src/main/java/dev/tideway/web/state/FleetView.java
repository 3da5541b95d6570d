package dev.tideway.web.state;

import dev.tideway.chart.Chart;
import dev.tideway.fleet.Event;
import dev.tideway.fleet.Sea;
import dev.tideway.fleet.Update;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.Interpolation;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.format.message.FleetCodec;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Text;
import dev.tideway.model.Mission;
import dev.tideway.plan.Effort;
import dev.tideway.plan.Plan;
import dev.tideway.web.http.HttpRefusal;
import java.time.Instant;
import java.time.InstantSource;
import java.util.Collection;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * The present state of the fleet, folded from its updates. It queues nothing for anyone: each
 * reader looks when it is ready to, so no reader can hold up the fleet.
 */
public final class FleetView {
  /** A message that was turned away, and when by the wall clock. */
  public record Refusal(Instant time, String topic, String message) {}

  /** A solve, and when it ended by the wall clock. */
  record Solve(Instant time, Effort effort) {}

  /** What a replay forgets when it goes back. */
  public static final class Logs {
    public final RecentItems<Refusal> refusals = new RecentItems<>(200);

    /** Kept apart, so that the many warm solves do not push out the few cold ones. */
    final RecentItems<Solve> warmSolves = new RecentItems<>(300);

    final RecentItems<Solve> coldSolves = new RecentItems<>(300);
  }

  private static final int MAX_TOPIC_CHARS = 200;
  private static final int MAX_REASON_CHARS = 2000;

  private final FleetCodec codec;
  private final InstantSource wall;
  private final Map<String, VehicleView> vehicles = new ConcurrentHashMap<>();
  private final Sea noSea;
  private volatile Sea sea;
  private volatile Logs logs = new Logs();
  private volatile LinkBoard links = LinkBoard.EMPTY;
  private long revision;

  public FleetView(Topics topics, Chart chart, InstantSource wall) {
    this.noSea = Sea.empty(Interpolation.LINEAR).on(chart);
    this.sea = noSea;
    this.codec = new FleetCodec(topics, new ForecastReader());
    this.wall = wall;
  }

  public synchronized void show(Update update) {
    if (update instanceof Update.Guidance guidance) {
      VehicleView before = stateOf(guidance.vehicle());
      vehicles.put(before.id(), before.withGuidance(guidance, wall.instant(), ++revision));
    } else if (update instanceof Update.Accepted accepted) {
      accept(accepted.event());
    } else if (update instanceof Update.SeaChanged changed) {
      // A bridge knows the sea, but plans nothing, and so has put it on no chart.
      sea =
          changed.sea().charted().chart().isEmpty()
              ? changed.sea().on(noSea.charted().chart())
              : changed.sea();
    } else if (update instanceof Update.Forgotten forgotten) {
      vehicles.remove(forgotten.vehicle());
    } else if (update instanceof Update.Refused refused) {
      log(codec.topicOf(refused.event()), refused.reason());
    } else if (update instanceof Update.FixDoubted doubted) {
      log(codec.topics().telemetry(doubted.vehicle()), doubted.reason());
    }
  }

  /** Takes a link's status. An empty one takes the link away. */
  public synchronized void showLink(String name, Message status) {
    try {
      byte[] payload = status.payload();
      links = links.with(name, payload.length == 0 ? null : LinkStatus.read(payload));
    } catch (BadInputException e) {
      log(status.topic(), String.valueOf(e.getMessage()));
    }
  }

  public LinkBoard links() {
    return links;
  }

  private void log(String topic, String reason) {
    logs.refusals.add(
        new Refusal(
            wall.instant(),
            Text.printable(topic, MAX_TOPIC_CHARS),
            Text.printable(reason.replace('\n', ' '), MAX_REASON_CHARS)));
  }

  /** The effort of the solve that some guidance brings, unless it only repeats an earlier plan. */
  public Optional<Effort> newSolveIn(Update.Guidance guidance) {
    Plan plan = guidance.plan();
    Plan last = stateOf(guidance.vehicle()).plan();
    if (plan == null || plan.effort().equals(Effort.NONE)) {
      return Optional.empty();
    }
    return Optional.of(plan.effort())
        .filter(effort -> last == null || !effort.equals(last.effort()));
  }

  public void log(Effort solve) {
    (solve.warm() ? logs.warmSolves : logs.coldSolves).add(new Solve(wall.instant(), solve));
  }

  private void accept(Event event) {
    if (event instanceof Event.NewMission given) {
      setMission(given.vehicle(), given.mission());
    } else if (event instanceof Event.MissionCancelled ended
        && vehicles.containsKey(ended.vehicle())) {
      setMission(ended.vehicle(), null);
    }
  }

  private void setMission(String id, @Nullable Mission mission) {
    vehicles.put(id, stateOf(id).withMission(mission, ++revision));
  }

  private VehicleView stateOf(String id) {
    return find(id).orElseGet(() -> VehicleView.unknown(id));
  }

  public synchronized void clear() {
    vehicles.clear();
    sea = noSea;
    logs = new Logs();
  }

  public Collection<VehicleView> vehicles() {
    return vehicles.values();
  }

  public Optional<VehicleView> find(String id) {
    return Optional.ofNullable(vehicles.get(id));
  }

  public VehicleView vehicle(String id) {
    return find(id)
        .orElseThrow(() -> HttpRefusal.notFound("no vehicle is called " + Text.quote(id)));
  }

  public Sea sea() {
    return sea;
  }

  /** The corrected flow that a plan is flown in. */
  public FlowField flow(Plan plan) {
    return sea.field(plan.mission(), plan.start()).orElseThrow(FleetView::noForecast);
  }

  public static HttpRefusal noForecast() {
    return HttpRefusal.conflict("no forecast of that medium has come yet");
  }

  public Logs logs() {
    return logs;
  }

  /** The fleet's own time; empty until there is a fix. */
  public Optional<Instant> clock() {
    return FleetClock.now(vehicles(), wall.instant());
  }
}
