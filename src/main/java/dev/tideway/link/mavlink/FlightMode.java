package dev.tideway.link.mavlink;

import dev.tideway.format.mavlink.Craft;
import dev.tideway.format.mavlink.Craft.Firmware;

/** The modes that matter to the link, which reads them and never sets one. */
enum FlightMode {
  /** It follows its mission: ArduPilot's Auto, or PX4's Mission. */
  AUTO,
  /** An aircraft is on its way home, perhaps to land by its mission. */
  RETURN,
  OTHER;

  /** From a heartbeat's custom mode, which each firmware numbers in its own way. */
  static FlightMode of(Craft craft, long customMode) {
    if (craft.firmware() == Firmware.PX4) {
      // The sub-mode, above the main mode.
      return choose(customMode >> 16 == 0x0404, customMode >> 16 == 0x0504);
    }
    return switch (craft.kind()) {
      case PLANE -> choose(customMode == 10, customMode == 11 || customMode == 21); // RTL, QRTL
      case COPTER -> choose(customMode == 3, customMode == 6 || customMode == 27); // RTL, AUTO_RTL
      case ROVER -> choose(customMode == 10, false);
      case SUBMARINE -> choose(customMode == 3, false);
      case UNKNOWN -> OTHER;
    };
  }

  private static FlightMode choose(boolean auto, boolean returning) {
    return auto ? AUTO : returning ? RETURN : OTHER;
  }
}
