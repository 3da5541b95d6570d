package dev.tideway.web.routes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import dev.tideway.fleet.Sea;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.learn.DeratedPlanner;
import dev.tideway.model.Mission;
import dev.tideway.model.Policy;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.Plan;
import dev.tideway.plan.Planner;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.BoundedExecutor;
import dev.tideway.web.http.Exchange;
import dev.tideway.web.http.Reply;
import dev.tideway.web.http.Router;
import dev.tideway.web.http.Router.Access;
import dev.tideway.web.map.ChartJson;
import dev.tideway.web.map.CoastOutlines;
import dev.tideway.web.map.FlowArrows;
import dev.tideway.web.map.MapLattice;
import dev.tideway.web.map.VisitMap;
import dev.tideway.web.state.FleetView;
import dev.tideway.web.state.VehicleView;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** The map's layers. Each is sampled for the view that asks, so its size is the screen's. */
public final class MapRoutes {
  private static final int MAX_COAST_POINTS = 1_000_000;
  private static final int MAX_ARROWS = 40_000;
  private static final int REACH_FLIGHTS = 200;
  private static final int MAX_SHOWN_FLIGHTS = 64;
  private static final int POINTS_PER_FLIGHT = 80;

  private final FleetView fleetView;
  private final BoundedExecutor sampler;
  private final BoundedExecutor flier;

  /** By the identity of the plan, so that the browsers that watch one vehicle share the work. */
  private final Cache<Plan, Reply> reaches =
      Caffeine.newBuilder().weakKeys().maximumSize(16).executor(Runnable::run).build();

  public MapRoutes(FleetView fleetView, BoundedExecutor sampler, BoundedExecutor flier) {
    this.fleetView = fleetView;
    this.sampler = sampler;
    this.flier = flier;
  }

  public void addTo(Router router) {
    router
        // The whole world takes a second, for which the flow should not wait.
        .add("GET /api/map/chart", Access.VIEW, on(flier, this::chart))
        .add("GET /api/map/coast", Access.VIEW, on(sampler, this::coast))
        .add("GET /api/map/flow", Access.VIEW, on(sampler, this::flow))
        .add("GET /api/map/correction", Access.VIEW, on(sampler, this::correction))
        .add("GET /api/vehicles/*/arrows", Access.VIEW, on(sampler, this::arrows))
        .add("GET /api/vehicles/*/flights", Access.VIEW, on(flier, this::flights))
        .add("GET /api/vehicles/*/reach", Access.VIEW, e -> e.answer(flier, () -> reach(e)));
  }

  private static Function<Exchange, Mono<Void>> on(
      BoundedExecutor worker, Function<Exchange, JsonNode> layer) {
    return exchange -> exchange.answer(worker, () -> Reply.json(layer.apply(exchange)));
  }

  private JsonNode chart(Exchange request) {
    MapLattice view = MapLattice.of(request, MAX_COAST_POINTS);
    return ChartJson.of(fleetView.sea().charted().chart(), query(request).minWaterDepthM(), view);
  }

  private JsonNode coast(Exchange request) {
    FlowField field =
        fleetView.sea().charted().field(query(request)).orElseThrow(FleetView::noForecast);
    return CoastOutlines.json(field, MapLattice.of(request, MAX_COAST_POINTS));
  }

  private JsonNode flow(Exchange request) {
    MapLattice view = MapLattice.of(request, MAX_ARROWS);
    return FlowArrows.ofFlow(forecast(fleetView.sea(), request), request.time("time"), view);
  }

  private JsonNode correction(Exchange request) {
    MapLattice view = MapLattice.of(request, MAX_ARROWS);
    Sea sea = fleetView.sea();
    FlowField corrected = sea.field(query(request)).orElseThrow(FleetView::noForecast);
    return FlowArrows.ofCorrection(corrected, forecast(sea, request), request.time("time"), view);
  }

  private FlowField forecast(Sea sea, Exchange request) {
    return sea.forecasts().field(query(request)).orElseThrow(FleetView::noForecast);
  }

  /** The flow that a named vehicle feels, at its depth; else the surface of a named medium. */
  private FlowQuery query(Exchange request) {
    Medium medium = request.text("medium").map(MapRoutes::medium).orElse(null);
    return request
        .text("vehicle")
        .flatMap(fleetView::find)
        .map(VehicleView::mission)
        .map(Mission::flow)
        .orElseGet(() -> new FlowQuery(medium, 0, false, 0));
  }

  private static Medium medium(String name) {
    return Stream.of(Medium.values())
        .filter(medium -> ApiJson.name(medium).equals(name))
        .findFirst()
        .orElseThrow(() -> new BadInputException("medium must be water or air"));
  }

  /**
   * A vehicle that has just lost its policy has nothing to draw, which is not the asker's fault.
   */
  private JsonNode arrows(Exchange request) {
    MapLattice view = MapLattice.of(request, MAX_ARROWS);
    Plan plan = fleetView.vehicle(request.subject()).plan();
    Policy policy = plan == null ? null : plan.policy();
    return policy == null
        ? ApiJson.object().nullNode()
        : FlowArrows.ofPolicy(policy, request.time("time"), view);
  }

  private JsonNode flights(Exchange request) {
    int count = request.count("count", 1, MAX_SHOWN_FLIGHTS, 16);
    ObjectNode json = ApiJson.object();
    ArrayNode flights = json.putArray("flights");
    fly(fleetView.vehicle(request.subject()), count)
        .forEach(track -> flights.add(ApiJson.path(thinned(track))));
    return json;
  }

  private Reply reach(Exchange request) {
    VehicleView vehicle = fleetView.vehicle(request.subject());
    Plan plan = vehicle.plan();
    if (plan == null || plan.policy() == null) {
      return Reply.json(ApiJson.object().nullNode());
    }
    return reaches.get(
        plan, unused -> Reply.json(new VisitMap(fly(vehicle, REACH_FLIGHTS)).json()));
  }

  private List<List<Waypoint>> fly(VehicleView vehicle, int count) {
    Plan plan = vehicle.plan();
    if (plan == null || plan.policy() == null) {
      return List.of();
    }
    Plan flown = DeratedPlanner.asFlown(plan, vehicle.speedFactor());
    return Planner.sampleFlights(flown, fleetView.flow(plan), count);
  }

  private static List<Waypoint> thinned(List<Waypoint> track) {
    int stride = 1 + track.size() / POINTS_PER_FLIGHT;
    return IntStream.range(0, track.size())
        .filter(k -> k % stride == 0 || k == track.size() - 1)
        .mapToObj(track::get)
        .toList();
  }
}
