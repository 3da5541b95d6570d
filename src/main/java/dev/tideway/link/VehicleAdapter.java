package dev.tideway.link;

import dev.tideway.format.export.ExportFormat;
import java.io.Closeable;
import java.io.IOException;

/**
 * The side of a {@link Link} that speaks to one kind of vehicle. It knows nothing of MQTT or of
 * approval: whatever it is given to send has been approved.
 */
public interface VehicleAdapter extends Closeable {
  /** What its vehicles' missions must ask their orders in. */
  ExportFormat format();

  /** Starts to listen to the vehicles, on threads of its own. */
  void start(VehicleReports reports) throws IOException;

  /**
   * Hands over a file of orders, and may block for that. It reports {@link
   * VehicleReports#delivered} once the vehicle is known to have them, now or later.
   *
   * @throws IOException in words for a pilot. It is tried again for as long as the orders are good
   */
  void send(String vehicle, String file) throws IOException;

  /** Takes back what was last sent, and says whether it was still there to be taken back. */
  default boolean withdraw(String vehicle) throws IOException {
    return false;
  }
}
