package dev.tideway.web.routes;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.BoundedExecutor;
import dev.tideway.web.http.Exchange;
import dev.tideway.web.http.Reply;
import dev.tideway.web.http.Router;
import dev.tideway.web.http.Router.Access;
import dev.tideway.web.state.FleetJson;
import dev.tideway.web.state.FleetView;
import dev.tideway.web.state.RecentItems;
import dev.tideway.web.state.VehicleView;
import java.util.Comparator;
import java.util.function.Function;

/** What the fleet view holds, for those who would rather ask than listen. */
public final class FleetRoutes {
  private final FleetView fleetView;
  private final BoundedExecutor worker;

  public FleetRoutes(FleetView fleetView, BoundedExecutor worker) {
    this.fleetView = fleetView;
    this.worker = worker;
  }

  public void addTo(Router router) {
    add(router, "/api/vehicles", request -> vehicles());
    add(
        router,
        "/api/vehicles/*",
        request -> FleetJson.whole(fleetView.vehicle(request.subject()), fleetView.sea()));
    add(
        router,
        "/api/forecasts",
        request -> ApiJson.object().set("forecasts", FleetJson.forecasts(fleetView.sea())));
    add(
        router,
        "/api/skills",
        request -> ApiJson.object().set("skills", FleetJson.skills(fleetView.sea())));
    add(router, "/api/refusals", request -> refusals());
  }

  private void add(Router router, String path, Function<Exchange, ObjectNode> answer) {
    router.add(
        "GET " + path,
        Access.VIEW,
        exchange -> exchange.answer(worker, () -> Reply.json(answer.apply(exchange))));
  }

  private ObjectNode vehicles() {
    ObjectNode json = ApiJson.object();
    ArrayNode list = json.putArray("vehicles");
    fleetView.vehicles().stream()
        .sorted(Comparator.comparing(VehicleView::id))
        .forEach(vehicle -> list.add(FleetJson.summary(vehicle, fleetView.sea())));
    return json;
  }

  private ObjectNode refusals() {
    RecentItems.Page<FleetView.Refusal> page = fleetView.logs().refusals.after(0);
    return ApiJson.object()
        .put("refused", page.total())
        .set("refusals", FleetJson.refusals(page.items()));
  }
}
