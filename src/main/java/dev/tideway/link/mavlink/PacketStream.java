package dev.tideway.link.mavlink;

import dev.tideway.format.mavlink.Packet;
import dev.tideway.format.mavlink.PacketDecoder;
import dev.tideway.format.mavlink.PacketDecoder.Outcome;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.function.Consumer;

/**
 * Finds the packets in one sender's bytes. Datagrams are joined too, since a bridge from a serial
 * port cuts them anywhere.
 */
final class PacketStream {
  private final PacketDecoder decoder;
  private byte[] rest = {};

  PacketStream(PacketDecoder decoder) {
    this.decoder = decoder;
  }

  void add(byte[] more, Consumer<Packet> receiver) {
    ByteBuffer bytes = ByteBuffer.allocate(rest.length + more.length).put(rest).put(more).flip();
    int start = 0;
    while (start < bytes.limit()) {
      if (!PacketDecoder.isMarker(bytes.get(start))) {
        start++;
        continue;
      }
      int end = start + PacketDecoder.length(bytes, start);
      if (end == start) {
        break;
      }
      Outcome outcome = decoder.decode(bytes, start, receiver);
      boolean followed = end == bytes.limit() || PacketDecoder.isMarker(bytes.get(end));
      boolean sound = outcome == Outcome.DECODED || (outcome == Outcome.UNWANTED && followed);
      start = sound ? end : start + 1;
    }
    rest = Arrays.copyOfRange(bytes.array(), start, bytes.limit());
  }
}
