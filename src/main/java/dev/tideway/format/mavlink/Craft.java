package dev.tideway.format.mavlink;

import io.dronefleet.mavlink.common.HighLatency2;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.minimal.MavAutopilot;
import io.dronefleet.mavlink.minimal.MavType;
import io.dronefleet.mavlink.util.EnumValue;
import java.util.Locale;
import java.util.Optional;

/** What an autopilot says that it is, and what it steers. */
public record Craft(Firmware firmware, Kind kind) {
  /** The autopilot's make. */
  public enum Firmware {
    ARDUPILOT,
    PX4,
    OTHER
  }

  /** The class of vehicle. ArduPilot has one firmware for each. */
  public enum Kind {
    /** With wings, even if it takes off upright. */
    PLANE,
    COPTER,
    /** A boat, or a vehicle on land. */
    ROVER,
    SUBMARINE,
    UNKNOWN
  }

  /** Empty for other messages, and for a ground station, a camera or an antenna tracker. */
  public static Optional<Craft> announcedBy(Object message) {
    if (message instanceof Heartbeat beat) {
      return of(beat.autopilot(), beat.type());
    }
    if (message instanceof HighLatency2 report) {
      return of(report.autopilot(), report.type());
    }
    return Optional.empty();
  }

  private static Optional<Craft> of(EnumValue<MavAutopilot> autopilot, EnumValue<MavType> type) {
    if (autopilot.entry() == MavAutopilot.MAV_AUTOPILOT_INVALID
        || type.entry() == MavType.MAV_TYPE_GCS
        || type.entry() == MavType.MAV_TYPE_ANTENNA_TRACKER
        || type.entry() == MavType.MAV_TYPE_ONBOARD_CONTROLLER
        || type.entry() == MavType.MAV_TYPE_GIMBAL
        || type.entry() == MavType.MAV_TYPE_ADSB) {
      return Optional.empty();
    }
    Firmware firmware =
        autopilot.entry() == MavAutopilot.MAV_AUTOPILOT_ARDUPILOTMEGA
            ? Firmware.ARDUPILOT
            : autopilot.entry() == MavAutopilot.MAV_AUTOPILOT_PX4 ? Firmware.PX4 : Firmware.OTHER;
    return Optional.of(new Craft(firmware, kindOf(type.value())));
  }

  /** By the numbers of MAV_TYPE, some of which are newer than the library. */
  private static Kind kindOf(int type) {
    return switch (type) {
      case 1, 16, 19, 20, 21, 22, 23, 24, 25, 28 -> Kind.PLANE;
      case 2, 3, 4, 7, 13, 14, 15, 29, 35, 43 -> Kind.COPTER;
      case 10, 11 -> Kind.ROVER;
      case 12 -> Kind.SUBMARINE;
      default -> Kind.UNKNOWN;
    };
  }

  public static boolean isArmed(Heartbeat beat) {
    return (beat.baseMode().value() & 0x80) != 0;
  }

  public boolean flies() {
    return kind == Kind.PLANE || kind == Kind.COPTER;
  }

  @Override
  public String toString() {
    return "a " + kind.name().toLowerCase(Locale.ROOT) + " with the firmware " + firmware;
  }
}
