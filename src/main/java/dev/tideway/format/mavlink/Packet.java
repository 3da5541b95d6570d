package dev.tideway.format.mavlink;

import io.dronefleet.mavlink.annotations.MavlinkMessageInfo;
import io.dronefleet.mavlink.protocol.MavlinkPacket;
import io.dronefleet.mavlink.serialization.payload.reflection.ReflectionPayloadSerializer;
import java.util.Arrays;

/**
 * A message and its sender.
 *
 * @param message of one of the library's classes, which have no common type
 */
public record Packet(int system, int component, Object message) {
  /** The packet in MAVLink 2, which leaves out a payload's trailing zeros. */
  public byte[] toBytes(int sequence) {
    MavlinkMessageInfo info = message.getClass().getAnnotation(MavlinkMessageInfo.class);
    byte[] payload = new ReflectionPayloadSerializer().serialize(message);
    int length = payload.length;
    while (length > 1 && payload[length - 1] == 0) {
      length--;
    }
    return MavlinkPacket.createUnsignedMavlink2Packet(
            sequence & 0xff,
            system,
            component,
            info.id(),
            info.crc(),
            Arrays.copyOf(payload, length))
        .getRawBytes();
  }
}
