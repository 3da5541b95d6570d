package dev.tideway.mqtt.paho;

import dev.tideway.mqtt.BrokerAccess;
import java.io.BufferedInputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.time.Duration;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLParameters;
import javax.net.ssl.SSLSocket;
import javax.net.ssl.SSLSocketFactory;

/** An open stream of bytes to a broker and back. Closing it wakes whoever is blocked on it. */
record Transport(InputStream in, OutputStream out, Closeable connection) implements Closeable {
  static Transport open(BrokerAccess access, Duration timeout) throws IOException {
    if (access.isWebSocket()) {
      return WebSocketStreams.open(access, timeout);
    }
    Socket plain = new Socket();
    try {
      // Nagle's algorithm would hold each small packet for up to 40 ms.
      plain.setTcpNoDelay(true);
      plain.connect(new InetSocketAddress(access.host(), access.port()), (int) timeout.toMillis());
      Socket socket = access.isEncrypted() ? secure(plain, access, timeout) : plain;
      // The plain socket is the one to close: a TLS socket first waits for a blocked writer.
      return new Transport(
          new BufferedInputStream(socket.getInputStream()), socket.getOutputStream(), plain);
    } catch (IOException e) {
      plain.close();
      throw e;
    }
  }

  private static Socket secure(Socket plain, BrokerAccess access, Duration timeout)
      throws IOException {
    SSLContext tls = access.tls();
    SSLSocketFactory factory =
        tls == null ? (SSLSocketFactory) SSLSocketFactory.getDefault() : tls.getSocketFactory();
    SSLSocket socket = (SSLSocket) factory.createSocket(plain, access.host(), access.port(), true);
    SSLParameters parameters = socket.getSSLParameters();
    parameters.setEndpointIdentificationAlgorithm("HTTPS");
    socket.setSSLParameters(parameters);
    socket.setSoTimeout((int) timeout.toMillis());
    socket.startHandshake();
    socket.setSoTimeout(0);
    return socket;
  }

  @Override
  public void close() throws IOException {
    connection.close();
  }
}
