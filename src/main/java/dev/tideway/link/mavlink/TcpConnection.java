package dev.tideway.link.mavlink;

import java.io.EOFException;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketAddress;
import java.net.SocketTimeoutException;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

final class TcpConnection implements Connection {
  private static final Logger LOG = LoggerFactory.getLogger(TcpConnection.class);
  private static final int CONNECT_MS = 5000;

  /** A modem that loses its signal closes nothing, so a connection this quiet is given up. */
  private static final int DEAD_AFTER_MS = 30_000;

  private final Socket socket = new Socket();
  private final InetSocketAddress remote;
  private final byte[] buffer = new byte[4096];
  private int quietMs;

  TcpConnection(InetSocketAddress remote) throws IOException {
    this.remote = remote;
    try {
      socket.connect(remote, CONNECT_MS);
      socket.setTcpNoDelay(true);
      socket.setSoTimeout(POLL_MS);
    } catch (IOException e) {
      close();
      throw e;
    }
  }

  @Override
  public void receive(BiConsumer<SocketAddress, byte[]> receiver) throws IOException {
    int length;
    try {
      length = socket.getInputStream().read(buffer);
    } catch (SocketTimeoutException quiet) {
      quietMs += POLL_MS;
      if (quietMs >= DEAD_AFTER_MS) {
        throw new IOException("nothing came for " + DEAD_AFTER_MS / 1000 + " s", quiet);
      }
      return;
    }
    if (length < 0) {
      throw new EOFException("the other end closed the connection");
    }
    quietMs = 0;
    receiver.accept(remote, Arrays.copyOf(buffer, length));
  }

  @Override
  public synchronized void send(SocketAddress to, byte[] packet) throws IOException {
    socket.getOutputStream().write(packet);
  }

  @Override
  public Optional<SocketAddress> remote() {
    return Optional.of(remote);
  }

  @Override
  public int localPort() {
    return socket.getLocalPort();
  }

  @Override
  public void close() {
    try {
      socket.close();
    } catch (IOException e) {
      LOG.debug("closing the connection to {}", remote, e);
    }
  }
}
