package dev.tideway.fleet;

import dev.tideway.Internal;
import dev.tideway.flow.Interpolation;
import dev.tideway.learn.Learning;
import java.util.ArrayList;
import java.util.List;

/**
 * A fleet's durable state. Plans are not part of it: a fleet that starts from one solves anew.
 *
 * @param seqFloor the highest {@code seq} of any forgotten vehicle; new vehicles count on from it
 */
public record Snapshot(Sea sea, List<VehicleState> vehicles, long seqFloor) {
  public Snapshot {
    vehicles = List.copyOf(vehicles);
  }

  /**
   * This state under other settings: on their chart, interpolated their way, and unlearned if they
   * do not learn.
   */
  public Snapshot under(FleetSettings settings) {
    boolean learns = settings.learning();
    return new Snapshot(
        Sea.empty(settings)
            .restoring(sea.forecasts().held(), learns ? sea.learning() : Learning.EMPTY)
            .on(settings.chart()),
        learns ? vehicles : vehicles.stream().map(VehicleState::unlearned).toList(),
        seqFloor);
  }

  /**
   * This state for a fleet that cannot tell which policies it has published: none counts as in
   * force, and all later ones are numbered above {@code floor}.
   */
  @Internal
  public Snapshot countingFrom(long floor) {
    return new Snapshot(
        sea,
        vehicles.stream().map(vehicle -> vehicle.countingFrom(floor)).toList(),
        Math.max(seqFloor, floor));
  }

  /** The sea and the missions as updates, for an observer that did not see them come. */
  public List<Update> recap() {
    List<Update> updates = new ArrayList<>();
    if (!sea.forecasts().isEmpty()) {
      updates.add(new Update.SeaChanged(sea));
    }
    for (VehicleState vehicle : vehicles) {
      if (vehicle.mission() != null) {
        updates.add(new Update.Accepted(new Event.NewMission(vehicle.id(), vehicle.mission())));
      }
    }
    return updates;
  }

  public static Snapshot empty(Interpolation interpolation) {
    return new Snapshot(Sea.empty(interpolation), List.of(), 0);
  }
}
