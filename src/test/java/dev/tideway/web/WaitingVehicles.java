package dev.tideway.web;

import dev.tideway.fleet.Update;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Status;
import java.util.List;

/** Many vehicles that wait for a mission, without the cost of a fleet behind them. */
final class WaitingVehicles {
  private WaitingVehicles() {}

  /** Vehicle {@code v0} reported first, and each of the others a second after the one before. */
  static void show(WebServer web, int count, double middleLon, String reason) {
    for (int k = 0; k < count; k++) {
      int row = k / 40;
      Position place = new Position(-0.2 + 0.01 * row, middleLon - 0.2 + 0.01 * (k % 40));
      web.show(waiting("v" + k, new Fix(ServedFleet.START.plusSeconds(k), place), reason));
    }
  }

  static Update.Guidance waiting(String vehicle, Fix fix, String reason) {
    return new Update.Guidance(
        vehicle, Status.WAITING, reason, fix, 0, null, null, null, 0, null, List.of(), null);
  }
}
