package dev.tideway.link.mavlink;

import java.io.IOException;
import java.net.DatagramPacket;
import java.net.DatagramSocket;
import java.net.InetSocketAddress;
import java.net.PortUnreachableException;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;

final class UdpConnection implements Connection {
  private final DatagramSocket socket;
  private final byte[] buffer = new byte[1 << 16];

  private UdpConnection(DatagramSocket socket) throws IOException {
    this.socket = socket;
    socket.setSoTimeout(POLL_MS);
  }

  static UdpConnection listeningOn(InetSocketAddress local) throws IOException {
    return new UdpConnection(new DatagramSocket(local));
  }

  /** It hears that one address alone. */
  static UdpConnection to(InetSocketAddress remote) throws IOException {
    boolean loopback = remote.getAddress().isLoopbackAddress();
    DatagramSocket socket = new DatagramSocket(0, loopback ? remote.getAddress() : null);
    try {
      socket.connect(remote);
      return new UdpConnection(socket);
    } catch (IOException e) {
      socket.close();
      throw e;
    }
  }

  @Override
  public void receive(BiConsumer<SocketAddress, byte[]> receiver) throws IOException {
    DatagramPacket datagram = new DatagramPacket(buffer, buffer.length);
    try {
      socket.receive(datagram);
    } catch (SocketTimeoutException | PortUnreachableException nobodyYet) {
      return;
    }
    receiver.accept(datagram.getSocketAddress(), Arrays.copyOf(buffer, datagram.getLength()));
  }

  @Override
  public void send(SocketAddress to, byte[] packet) throws IOException {
    socket.send(new DatagramPacket(packet, packet.length, to));
  }

  @Override
  public Optional<SocketAddress> remote() {
    return Optional.ofNullable(socket.getRemoteSocketAddress());
  }

  @Override
  public int localPort() {
    return socket.getLocalPort();
  }

  @Override
  public void close() {
    socket.close();
  }
}
