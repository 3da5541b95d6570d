package dev.tideway.fleet;

import static dev.tideway.fleet.Strait.only;

import dev.tideway.fleet.Update.Guidance;
import dev.tideway.format.state.VehicleStateJson;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import dev.tideway.model.Mission;
import dev.tideway.model.OrdersRequest;
import java.util.ArrayList;
import java.util.List;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;

/** One vehicle, "g", in the still {@link Strait}, and the last that was said of it. */
final class ScriptedVehicle {
  private Lockstep fleet = new Lockstep(Strait.SETTINGS);
  private Guidance guidance;
  private List<String> reports = List.of();

  ScriptedVehicle(Mission mission) {
    send(Strait.forecast("still", 0), new Event.NewMission("g", mission));
  }

  static Mission.Builder ordered(String format, Position... goals) {
    return Strait.missionTo(goals).toBuilder().orders(new OrdersRequest(format, 7));
  }

  static Zone circle(Position centre, double radiusKm) {
    Coordinate middle = new Coordinate(centre.lon(), centre.lat());
    double radiusDeg = Strait.at(0, radiusKm).lat();
    return new Zone(new GeometryFactory().createPoint(middle).buffer(radiusDeg), null, null);
  }

  Guidance send(Event... events) {
    List<Update> updates = new ArrayList<>();
    for (Event event : events) {
      updates.addAll(fleet.accept(event));
    }
    return hear(updates);
  }

  Guidance fix(long minutes, double eastKm, double northKm) {
    return send(Strait.fix("g", minutes, eastKm, northKm));
  }

  /** Starts again from its state, as that is stored. */
  Guidance restart() {
    Snapshot saved = fleet.snapshot();
    List<VehicleState> stored =
        saved.vehicles().stream().map(VehicleStateJson::write).map(VehicleStateJson::read).toList();
    fleet = new Lockstep(Strait.SETTINGS, new Snapshot(saved.sea(), stored, saved.seqFloor()));
    return hear(fleet.settle());
  }

  private Guidance hear(List<Update> updates) {
    only(Guidance.class, updates).forEach(told -> guidance = told);
    reports =
        only(Update.FixDoubted.class, updates).stream().map(Update.FixDoubted::reason).toList();
    return guidance;
  }

  /** What the last events made the fleet report. */
  List<String> reports() {
    return reports;
  }

  VehicleState state() {
    return fleet.snapshot().vehicles().get(0);
  }
}
