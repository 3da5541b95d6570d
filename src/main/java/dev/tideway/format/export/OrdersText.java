package dev.tideway.format.export;

import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.math.BigDecimal;
import java.time.temporal.ChronoUnit;

/** Numbers and names as the formats spell them, in every locale alike. */
final class OrdersText {
  private static final int DEGREE_DECIMALS = 6;

  private OrdersText() {}

  static BigDecimal lat(Waypoint point) {
    return degrees(point.position().lat());
  }

  /** Never rounded up to 180, which GPX does not allow. */
  static BigDecimal lon(Waypoint point) {
    BigDecimal lon = degrees(point.position().lon());
    return lon.doubleValue() == 180 ? lon.negate() : lon;
  }

  static BigDecimal degrees(double degrees) {
    return BigDecimal.valueOf(Math.round(degrees * 1e6), DEGREE_DECIMALS);
  }

  /**
   * 100 times the degrees plus the minutes, with the sign in front: -118.25 is -11815. It is
   * rounded before it is split, so that 60 minutes never appear.
   */
  static String degreesAndMinutes(double degrees, int decimals) {
    long perMinute = Math.round(Math.pow(10, decimals));
    long steps = Math.round(Math.abs(degrees) * 60 * perMinute);
    long packed = steps / (60 * perMinute) * 100 * perMinute + steps % (60 * perMinute);
    return BigDecimal.valueOf(degrees < 0 ? -packed : packed, decimals).toPlainString();
  }

  static String time(Waypoint point) {
    return point.time().truncatedTo(ChronoUnit.SECONDS).toString();
  }

  static String name(int index) {
    return "W" + (index + 1);
  }

  /** Whole metres, rounded down: a vehicle that stops at the last radius is within its goal's. */
  static long radiusM(Orders orders) {
    return Math.max(1, (long) orders.radiusM());
  }
}
