package dev.tideway.format.export;

import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.zip.CRC32;

/** Orders as one message to an Iridium 9602 or 9603 modem. docs/orders.md gives the layout. */
final class ShortBurst {
  private static final int VERSION = 1;
  private static final int MAX_BYTES = 270;
  private static final int HEAD_BYTES = 10;
  private static final int WAYPOINT_BYTES = 10;
  private static final int CRC_BYTES = 4;
  private static final int MAX_UNSIGNED_SHORT = 0xffff;
  private static final double STEPS_PER_DEGREE = 1e7;

  static final int MAX_WAYPOINTS = (MAX_BYTES - HEAD_BYTES - CRC_BYTES) / WAYPOINT_BYTES;

  private ShortBurst() {}

  static byte[] write(Orders orders) {
    int count = orders.waypoints().size();
    ByteBuffer message = ByteBuffer.allocate(HEAD_BYTES + count * WAYPOINT_BYTES + CRC_BYTES);
    message.put((byte) 'T').put((byte) VERSION);
    message.put(orders.reachesGoal() ? (byte) 1 : (byte) 0).put((byte) count);
    message.putInt((int) orders.start().time().getEpochSecond());
    message.putShort(saturated(OrdersText.radiusM(orders)));
    for (Waypoint point : orders.waypoints()) {
      message.putInt((int) Math.round(point.position().lat() * STEPS_PER_DEGREE));
      message.putInt((int) Math.round(point.position().lon() * STEPS_PER_DEGREE));
      message.putShort(
          saturated(Duration.between(orders.start().time(), point.time()).toMinutes()));
    }
    CRC32 crc = new CRC32();
    crc.update(message.array(), 0, message.position());
    return message.putInt((int) crc.getValue()).array();
  }

  private static short saturated(long value) {
    return (short) Math.min(value, MAX_UNSIGNED_SHORT);
  }
}
