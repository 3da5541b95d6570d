package dev.tideway.link.mavlink;

import java.io.Closeable;
import java.io.IOException;
import java.net.SocketAddress;
import java.util.Optional;
import java.util.function.BiConsumer;

/** An open socket. One thread receives, and any may send. */
interface Connection extends Closeable {
  /** How long {@link #receive} waits. */
  int POLL_MS = 200;

  static Connection open(Endpoint endpoint) throws IOException {
    return switch (endpoint.transport()) {
      case UDP_LISTEN -> UdpConnection.listeningOn(endpoint.resolve());
      case UDP_SEND -> UdpConnection.to(endpoint.resolve());
      case TCP -> new TcpConnection(endpoint.resolve());
    };
  }

  /** Passes on the next bytes and their sender, if any come soon. */
  void receive(BiConsumer<SocketAddress, byte[]> receiver) throws IOException;

  void send(SocketAddress to, byte[] packet) throws IOException;

  /** The other end, unless this one waits to be called. */
  Optional<SocketAddress> remote();

  int localPort();

  @Override
  void close();
}
