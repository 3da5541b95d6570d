package dev.tideway.web.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.fleet.Sea;
import dev.tideway.flow.FlowField;
import dev.tideway.format.BadInputException;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.export.ReachGeoJson;
import dev.tideway.format.message.MissionJson;
import dev.tideway.learn.DeratedPlanner;
import dev.tideway.model.Fix;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Status;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.plan.orders.Orders;
import dev.tideway.plan.reach.PowerlessDrift;
import dev.tideway.plan.reach.Reachable;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.BoundedExecutor;
import dev.tideway.web.http.Exchange;
import dev.tideway.web.http.HttpRefusal;
import dev.tideway.web.http.Reply;
import dev.tideway.web.http.Router;
import dev.tideway.web.http.Router.Access;
import dev.tideway.web.state.FleetJson;
import dev.tideway.web.state.FleetView;
import dev.tideway.web.state.VehicleView;
import io.netty.handler.codec.http.HttpHeaderNames;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;

/** Planning that the fleet never hears of: previews, reach, and waypoints to download. */
public final class PlanRoutes {
  private static final int MAX_DEPARTURES = 12;
  private static final int MAX_GAP_S = 30 * 86_400;
  private static final Duration TIME_LIMIT = Duration.ofMinutes(1);

  /** No vehicle's format has a place for a warning, so it goes beside the file. */
  private static final String DANGER_HEADER = "Tideway-Danger";

  @SuppressWarnings("ArrayRecordComponent") // It is never compared.
  private record Download(byte[] file, @Nullable Waypoint danger) {}

  private final FleetView fleetView;
  private final PlannerSettings settings;
  private final BoundedExecutor worker;

  public PlanRoutes(FleetView fleetView, PlannerSettings settings, BoundedExecutor worker) {
    this.fleetView = fleetView;
    this.settings = settings.withThreads(1);
    this.worker = worker;
  }

  public void addTo(Router router) {
    router
        .add("POST /api/preview", Access.OPERATE, this::preview)
        .add("GET /api/vehicles/*/reachable", Access.VIEW, this::reachable)
        .add("GET /api/vehicles/*/waypoints", Access.VIEW, this::waypoints);
  }

  private Mono<Void> preview(Exchange exchange) {
    String tooLong = "the preview took more than " + TIME_LIMIT.toSeconds() + " s and was given up";
    return exchange
        .body(MissionJson.MAX_BYTES)
        .flatMap(
            body ->
                worker
                    .runWhileWanted(unwanted -> plans(exchange, MissionJson.read(body), unwanted))
                    .timeout(TIME_LIMIT, Mono.error(HttpRefusal.unavailable(tooLong))))
        .flatMap(exchange::send);
  }

  /** Each departure is planned cold, so that none gains from the one before. */
  private Reply plans(Exchange request, Mission mission, BooleanSupplier unwanted) {
    int departures = request.count("departures", 1, MAX_DEPARTURES, 1);
    long everyS = departures == 1 ? 0 : request.count("everyS", 1, MAX_GAP_S);
    Optional<VehicleView> vehicle = request.text("vehicle").flatMap(fleetView::find);
    Waypoint first =
        mission
            .start()
            .or(() -> vehicle.map(VehicleView::fix).map(Fix::waypoint))
            .orElseThrow(PlanRoutes::noStart);
    double speedFactor = vehicle.map(VehicleView::speedFactor).orElse(1.0);
    Sea sea = fleetView.sea();
    FlowField flow = sea.field(mission, first).orElseThrow(FleetView::noForecast);
    Mission charted = sea.charted().withZones(mission);
    ObjectNode json = ApiJson.object();
    ArrayNode plans = json.putArray("plans");
    for (int k = 0; k < departures; k++) {
      Waypoint start = new Waypoint(first.position(), first.time().plusSeconds(k * everyS));
      Plan plan = new DeratedPlanner(charted, settings).plan(flow, start, speedFactor, unwanted);
      plans.add(FleetJson.plan(plan, sea));
    }
    return Reply.json(json);
  }

  private Mono<Void> reachable(Exchange exchange) {
    return worker.runWhileWanted(unwanted -> reachable(exchange, unwanted)).flatMap(exchange::send);
  }

  /** Null for a vehicle that is not afloat in a forecast, which is not the asker's fault. */
  private Reply reachable(Exchange request, BooleanSupplier unwanted) {
    VehicleView vehicle = fleetView.vehicle(request.subject());
    Sea sea = fleetView.sea();
    Plan plan = vehicle.plan();
    Mission mission =
        plan == null ? null : DeratedPlanner.asFlown(plan, vehicle.speedFactor()).mission();
    FlowField flow =
        plan == null ? null : sea.field(plan.mission(), plan.start().position()).orElse(null);
    if (plan == null
        || mission == null
        || flow == null
        || Planner.startFault(mission, flow, plan.start()).isPresent()) {
      return Reply.json(ApiJson.object().nullNode());
    }
    Waypoint start = plan.start();
    Instant by =
        request.text("by").isPresent()
            ? request.time("by")
            : start.time().plus(Reachable.usualFor(mission));
    try {
      Reachable.checked(start, by);
    } catch (IllegalArgumentException e) {
      throw new BadInputException(String.valueOf(e.getMessage()), e);
    }
    Mission adrift = PowerlessDrift.adrift(mission);
    FlowField surface = sea.field(adrift, start.position()).orElse(flow);
    byte[] body =
        ReachGeoJson.write(
            Reachable.of(mission, flow, start, by, unwanted),
            PowerlessDrift.of(adrift, surface, start, by));
    return new Reply(200, "application/geo+json", body);
  }

  private static HttpRefusal noStart() {
    return HttpRefusal.conflict(
        "a preview needs a start in the mission, or a vehicle that has sent a fix");
  }

  /**
   * Steering, altitude and autopilot are the mission's, as on the orders topic and in {@code
   * export}.
   */
  private Download download(Plan plan, @Nullable Fix fix, ExportFormat format, int most) {
    OrdersRequest asked = format.requestFor(plan.mission());
    FlowField flow = fleetView.flow(plan);
    Orders orders =
        Orders.choose(
            plan,
            flow,
            asked.with(most, asked.steering(), asked.refreshS()),
            fix == null ? null : fix.flow());
    return new Download(format.write(orders, asked), orders.danger());
  }

  private static String json(Waypoint point) {
    return ApiJson.object()
        .put("lat", point.position().lat())
        .put("lon", point.position().lon())
        .put("time", point.time().truncatedTo(ChronoUnit.SECONDS).toString())
        .toString();
  }

  private Mono<Void> waypoints(Exchange exchange) {
    ExportFormat format = ExportFormat.named(exchange.text("format").orElse(""));
    int most = exchange.count("max", 1, format.maxWaypoints(), ExportFormat.DEFAULT_WAYPOINTS);
    VehicleView vehicle = fleetView.vehicle(exchange.subject());
    Plan plan = vehicle.plan();
    if (plan == null || plan.status() != Status.OK) {
      throw HttpRefusal.conflict("only a vehicle that is under way to its goal has waypoints");
    }
    Plan flown = DeratedPlanner.asFlown(plan, vehicle.speedFactor());
    return worker
        .run(() -> download(flown, vehicle.fix(), format, most))
        .flatMap(
            download -> {
              String saveAs = "attachment; filename=\"" + format.fileName() + "\"";
              exchange.response().header(HttpHeaderNames.CONTENT_DISPOSITION, saveAs);
              if (download.danger() != null) {
                exchange.response().header(DANGER_HEADER, json(download.danger()));
              }
              return exchange.send(new Reply(200, format.mediaType(), download.file()));
            });
  }
}
