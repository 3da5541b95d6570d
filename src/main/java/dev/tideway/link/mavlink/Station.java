package dev.tideway.link.mavlink;

import dev.tideway.format.mavlink.Packet;
import dev.tideway.format.mavlink.PacketDecoder;
import io.dronefleet.mavlink.minimal.Heartbeat;
import io.dronefleet.mavlink.minimal.MavAutopilot;
import io.dronefleet.mavlink.minimal.MavState;
import io.dronefleet.mavlink.minimal.MavType;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The link as a node of a MAVLink network: packets in and out, over a connection that may drop. */
final class Station {
  private static final Logger LOG = LoggerFactory.getLogger(Station.class);

  /** MAV_COMP_ID_PATHPLANNER. */
  private static final int COMPONENT = 195;

  private static final int MAX_SENDERS = 1024;

  /** Not a ground station's, which PX4 would take as proof that a pilot is still in contact. */
  private static final Heartbeat HEARTBEAT =
      Heartbeat.builder()
          .type(MavType.MAV_TYPE_GENERIC)
          .autopilot(MavAutopilot.MAV_AUTOPILOT_INVALID)
          .systemStatus(MavState.MAV_STATE_ACTIVE)
          .mavlinkVersion(3)
          .build();

  private final Endpoint endpoint;
  private final int system;
  private final PacketDecoder decoder;
  private final AtomicInteger sequence = new AtomicInteger();
  private final Map<SocketAddress, PacketStream> streams = new HashMap<>();
  private volatile @Nullable Connection connection;

  Station(Endpoint endpoint, int system, PacketDecoder decoder) {
    this.endpoint = endpoint;
    this.system = system;
    this.decoder = decoder;
  }

  /** Opens the connection, unless it is open. */
  Connection connect() throws IOException {
    Connection open = connection;
    if (open == null) {
      open = Connection.open(endpoint);
      streams.clear();
      connection = open;
    }
    return open;
  }

  /** Passes on what comes within a moment. */
  void receive(BiConsumer<SocketAddress, Packet> receiver) throws IOException {
    connect()
        .receive(
            (from, bytes) -> {
              if (streams.size() > MAX_SENDERS) {
                streams.clear();
              }
              streams
                  .computeIfAbsent(from, unused -> new PacketStream(decoder))
                  .add(bytes, packet -> receiver.accept(from, packet));
            });
  }

  /** Whether a message's address includes this node. An ID of 0 means all. */
  boolean isAddressed(int targetSystem, int targetComponent) {
    return (targetSystem == 0 || targetSystem == system)
        && (targetComponent == 0 || targetComponent == COMPONENT);
  }

  /** A packet that cannot be sent is one more that is lost, which the protocols allow for. */
  void send(SocketAddress to, Object message) {
    Connection open = connection;
    try {
      if (open != null) {
        open.send(to, new Packet(system, COMPONENT, message).toBytes(sequence.getAndIncrement()));
      }
    } catch (IOException e) {
      LOG.debug("sending to {}", to, e);
    }
  }

  /** To these, and to the other end of a connection that this one made. */
  void sendHeartbeat(Collection<SocketAddress> vehicles) {
    Set<SocketAddress> all = new HashSet<>(vehicles);
    Connection open = connection;
    if (open != null) {
      open.remote().ifPresent(all::add);
    }
    all.forEach(to -> send(to, HEARTBEAT));
  }

  void disconnect() {
    Connection open = connection;
    connection = null;
    if (open != null) {
      open.close();
    }
  }
}
