package dev.tideway.format.mavlink;

import dev.tideway.geo.Position;
import io.dronefleet.mavlink.common.MissionItemInt;
import io.dronefleet.mavlink.util.EnumValue;
import java.util.List;

/**
 * One step of an autopilot's mission.
 *
 * @param params the command's first four parameters
 * @param x the latitude in 10⁻⁷ degrees, if the frame is a global one
 * @param y the longitude likewise
 * @param z the altitude in metres
 */
public record MissionItem(
    int frame, int command, List<Float> params, int x, int y, float z, boolean autocontinue) {
  public static final int WAYPOINT = 16;
  public static final int LOITER_UNLIMITED = 17;
  static final int FRAME_GLOBAL = 0;
  static final int FRAME_RELATIVE_ALT = 3;
  private static final int FRAME_TERRAIN_ALT = 10;

  /** About a metre. ArduPilot keeps centimetres of height, and its old releases round places. */
  private static final int SAME_PLACE_E7 = 100;

  private static final float SAME_ALTITUDE_M = 0.1f;

  public MissionItem {
    params = List.copyOf(params);
    // Each global frame has a second number, which an autopilot may answer with.
    frame =
        switch (frame) {
          case 5 -> FRAME_GLOBAL;
          case 6 -> FRAME_RELATIVE_ALT;
          case 11 -> FRAME_TERRAIN_ALT;
          default -> frame;
        };
  }

  public static MissionItem of(MissionItemInt item) {
    return new MissionItem(
        item.frame().value(),
        item.command().value(),
        List.of(item.param1(), item.param2(), item.param3(), item.param4()),
        item.x(),
        item.y(),
        item.z(),
        item.autocontinue() != 0);
  }

  /** A message that lacks only its address and its place in the list. */
  public MissionItemInt.Builder toMessage() {
    return MissionItemInt.builder()
        .frame(EnumValue.create(frame))
        .command(EnumValue.create(command))
        .param1(params.get(0))
        .param2(params.get(1))
        .param3(params.get(2))
        .param4(params.get(3))
        .x(x)
        .y(y)
        .z(z)
        .autocontinue(autocontinue ? 1 : 0);
  }

  public boolean isGlobal() {
    return frame == FRAME_GLOBAL || frame == FRAME_RELATIVE_ALT || frame == FRAME_TERRAIN_ALT;
  }

  public Position position() {
    return new Position(x / 1e7, y / 1e7);
  }

  /** A waypoint's. */
  public float radiusM() {
    return params.get(1);
  }

  /** An item that keeps the vehicle at this one's place until it is told otherwise. */
  public MissionItem loiter(float yawDeg) {
    return new MissionItem(frame, LOITER_UNLIMITED, List.of(0f, 0f, 0f, yawDeg), x, y, z, true);
  }

  /** Whether it is the same command at the same place. Autopilots drop parameters at will. */
  public boolean matches(MissionItem other) {
    return command == other.command
        && frame == other.frame
        && Math.abs((long) x - other.x) <= SAME_PLACE_E7
        && Math.abs((long) y - other.y) <= SAME_PLACE_E7
        && (Math.abs(z - other.z) <= SAME_ALTITUDE_M || Float.compare(z, other.z) == 0);
  }
}
