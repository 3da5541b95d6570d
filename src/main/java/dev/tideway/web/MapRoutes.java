package dev.tideway.web;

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
import dev.tideway.web.Router.Access;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import reactor.core.publisher.Mono;

/** The map's layers. Each is sampled for the view that asks, so its size is the screen's. */
final class MapRoutes {
  private static final int MAX_COAST_POINTS = 1_000_000;
  private static final int MAX_ARROWS = 40_000;
  private static final int REACH_FLIGHTS = 200;
  private static final int MAX_SHOWN_FLIGHTS = 64;
  private static final int POINTS_PER_FLIGHT = 80;

  private final Board board;
  private final Worker sampler;
  private final Worker flier;

  /** By the identity of the plan, so that the browsers that watch one vehicle share the work. */
  private final Cache<Plan, Reply> reaches =
      Caffeine.newBuilder().weakKeys().maximumSize(16).executor(Runnable::run).build();

  MapRoutes(Board board, Worker sampler, Worker flier) {
    this.board = board;
    this.sampler = sampler;
    this.flier = flier;
  }

  void addTo(Router router) {
    router
        .add("GET /api/map/chart", Access.VIEW, on(sampler, this::chart))
        .add("GET /api/map/coast", Access.VIEW, on(sampler, this::coast))
        .add("GET /api/map/flow", Access.VIEW, on(sampler, this::flow))
        .add("GET /api/map/correction", Access.VIEW, on(sampler, this::correction))
        .add("GET /api/vehicles/*/arrows", Access.VIEW, on(sampler, this::arrows))
        .add("GET /api/vehicles/*/flights", Access.VIEW, on(flier, this::flights))
        .add("GET /api/vehicles/*/reach", Access.VIEW, e -> e.answer(flier, () -> reach(e)));
  }

  private static Function<Exchange, Mono<Void>> on(
      Worker worker, Function<Exchange, JsonNode> layer) {
    return exchange -> exchange.answer(worker, () -> Reply.json(layer.apply(exchange)));
  }

  private JsonNode chart(Exchange request) {
    Lattice view = Lattice.of(request, MAX_COAST_POINTS);
    return ChartJson.of(board.sea().charted().chart(), query(request).minWaterDepthM(), view);
  }

  private JsonNode coast(Exchange request) {
    FlowField field = board.sea().charted().field(query(request)).orElseThrow(Board::noForecast);
    return Coast.json(field, Lattice.of(request, MAX_COAST_POINTS));
  }

  private JsonNode flow(Exchange request) {
    Lattice view = Lattice.of(request, MAX_ARROWS);
    return Arrows.ofFlow(forecast(board.sea(), request), request.time("time"), view);
  }

  private JsonNode correction(Exchange request) {
    Lattice view = Lattice.of(request, MAX_ARROWS);
    Sea sea = board.sea();
    FlowField corrected = sea.field(query(request)).orElseThrow(Board::noForecast);
    return Arrows.ofCorrection(corrected, forecast(sea, request), request.time("time"), view);
  }

  private FlowField forecast(Sea sea, Exchange request) {
    return sea.forecasts().field(query(request)).orElseThrow(Board::noForecast);
  }

  /** The flow that a named vehicle feels, at its depth; else the surface of a named medium. */
  private FlowQuery query(Exchange request) {
    Medium medium = request.text("medium").map(MapRoutes::medium).orElse(null);
    return request
        .text("vehicle")
        .flatMap(board::find)
        .map(VehicleState::mission)
        .map(Mission::flow)
        .orElseGet(() -> new FlowQuery(medium, 0, false, 0));
  }

  private static Medium medium(String name) {
    return Stream.of(Medium.values())
        .filter(medium -> Wire.name(medium).equals(name))
        .findFirst()
        .orElseThrow(() -> new BadInputException("medium must be water or air"));
  }

  /**
   * A vehicle that has just lost its policy has nothing to draw, which is not the asker's fault.
   */
  private JsonNode arrows(Exchange request) {
    Lattice view = Lattice.of(request, MAX_ARROWS);
    Plan plan = board.vehicle(request.subject()).plan();
    Policy policy = plan == null ? null : plan.policy();
    return policy == null
        ? Wire.object().nullNode()
        : Arrows.ofPolicy(policy, request.time("time"), view);
  }

  private JsonNode flights(Exchange request) {
    int count = request.count("count", 1, MAX_SHOWN_FLIGHTS, 16);
    ObjectNode json = Wire.object();
    ArrayNode flights = json.putArray("flights");
    fly(board.vehicle(request.subject()), count)
        .forEach(track -> flights.add(Wire.path(thinned(track))));
    return json;
  }

  private Reply reach(Exchange request) {
    VehicleState vehicle = board.vehicle(request.subject());
    Plan plan = vehicle.plan();
    if (plan == null || plan.policy() == null) {
      return Reply.json(Wire.object().nullNode());
    }
    return reaches.get(plan, unused -> Reply.json(new Reach(fly(vehicle, REACH_FLIGHTS)).json()));
  }

  private List<List<Waypoint>> fly(VehicleState vehicle, int count) {
    Plan plan = vehicle.plan();
    if (plan == null || plan.policy() == null) {
      return List.of();
    }
    Plan flown = DeratedPlanner.asFlown(plan, vehicle.speedFactor());
    return Planner.sampleFlights(flown, board.flow(plan), count);
  }

  private static List<Waypoint> thinned(List<Waypoint> track) {
    int stride = 1 + track.size() / POINTS_PER_FLIGHT;
    return IntStream.range(0, track.size())
        .filter(k -> k % stride == 0 || k == track.size() - 1)
        .mapToObj(track::get)
        .toList();
  }
}
