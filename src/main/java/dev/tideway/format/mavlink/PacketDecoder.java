package dev.tideway.format.mavlink;

import io.dronefleet.mavlink.annotations.MavlinkMessageInfo;
import io.dronefleet.mavlink.protocol.MavlinkPacket;
import io.dronefleet.mavlink.serialization.payload.reflection.ReflectionPayloadDeserializer;
import java.nio.ByteBuffer;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Consumer;

/**
 * Decodes the wanted messages of MAVLink 1 and 2. The library's own connection would decode all, on
 * a blocking stream and in a dialect that it guesses.
 */
public final class PacketDecoder {
  /** The longest packet, with its signature. */
  public static final int MAX_BYTES = 280;

  private static final byte MARKER_V1 = (byte) 0xfe;
  private static final byte MARKER_V2 = (byte) 0xfd;
  private static final int SIGNED = 1;

  /** What a packet's bytes turned out to be. */
  public enum Outcome {
    DECODED,
    /** Its checksum depends on its definition, so it may as well be noise. */
    UNWANTED,
    DAMAGED
  }

  private final Map<Integer, Class<?>> wanted = new HashMap<>();

  public PacketDecoder(Collection<Class<?>> messages) {
    messages.forEach(type -> wanted.put(type.getAnnotation(MavlinkMessageInfo.class).id(), type));
  }

  public static boolean isMarker(byte first) {
    return first == MARKER_V1 || first == MARKER_V2;
  }

  /** The length of the packet whose marker is at an index, or 0 if it runs past the limit. */
  public static int length(ByteBuffer bytes, int start) {
    if (start + 3 > bytes.limit()) {
      return 0;
    }
    int framing = bytes.get(start) == MARKER_V1 ? 8 : 12 + 13 * (bytes.get(start + 2) & SIGNED);
    int length = framing + Byte.toUnsignedInt(bytes.get(start + 1));
    return start + length <= bytes.limit() ? length : 0;
  }

  /** Passes on the whole packet at an index, if it is wanted and sound. No signature is checked. */
  public Outcome decode(ByteBuffer bytes, int start, Consumer<Packet> receiver) {
    byte[] raw = new byte[length(bytes, start)];
    bytes.get(start, raw);
    if (raw[0] == MARKER_V2 && (raw[2] & ~SIGNED) != 0) {
      return Outcome.DAMAGED; // A flag that is not understood changes the layout.
    }
    MavlinkPacket packet =
        raw[0] == MARKER_V1 ? MavlinkPacket.fromV1Bytes(raw) : MavlinkPacket.fromV2Bytes(raw);
    Class<?> type = wanted.get(packet.getMessageId());
    if (type == null) {
      return Outcome.UNWANTED;
    }
    if (!packet.validateCrc(type.getAnnotation(MavlinkMessageInfo.class).crc())) {
      return Outcome.DAMAGED;
    }
    Object message = new ReflectionPayloadDeserializer().deserialize(packet.getPayload(), type);
    receiver.accept(new Packet(packet.getSystemId(), packet.getComponentId(), message));
    return Outcome.DECODED;
  }
}
