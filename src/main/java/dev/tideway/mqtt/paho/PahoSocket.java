package dev.tideway.mqtt.paho;

import java.io.FilterOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.net.SocketAddress;
import javax.net.SocketFactory;

/** Presents an open {@link Transport} as the TCP socket that Paho expects. */
final class PahoSocket extends Socket {
  private final Transport transport;
  private final PacketFilter filter;

  PahoSocket(Transport transport, PacketFilter filter) {
    this.transport = transport;
    this.filter = filter;
  }

  SocketFactory factory() {
    return new Factory();
  }

  @Override
  public void connect(SocketAddress ignored, int timeout) {}

  @Override
  public synchronized void setSoTimeout(int ignored) {}

  @Override
  public InputStream getInputStream() {
    return filter;
  }

  @Override
  public OutputStream getOutputStream() {
    return new FilterOutputStream(transport.out()) {
      @Override
      public void write(byte[] bytes, int offset, int length) throws IOException {
        // Paho spins for ever if its reader ends while its other threads are still starting. They
        // have all started by the time that it writes.
        filter.open();
        out.write(bytes, offset, length);
      }
    };
  }

  @Override
  public void shutdownInput() {}

  @Override
  public synchronized void close() throws IOException {
    filter.close();
    transport.close();
  }

  private final class Factory extends SocketFactory {
    @Override
    public Socket createSocket() {
      return PahoSocket.this;
    }

    @Override
    public Socket createSocket(String host, int port) {
      return createSocket();
    }

    @Override
    public Socket createSocket(String host, int port, InetAddress local, int localPort) {
      return createSocket();
    }

    @Override
    public Socket createSocket(InetAddress host, int port) {
      return createSocket();
    }

    @Override
    public Socket createSocket(InetAddress host, int port, InetAddress local, int localPort) {
      return createSocket();
    }
  }
}
