package dev.tideway.testing;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;

/** Ports on loopback. */
public final class Ports {
  /** Below the ports that systems hand out by themselves, to a server on port 0 or to a client. */
  private static final int FIRST = 20_000;

  private static final int COUNT = 10_000;

  /** Byte N of this file is locked by the JVM that has taken port N, until that JVM ends. */
  private static final FileChannel CLAIMS = openClaims();

  private static int next = FIRST;

  private Ports() {}

  /** A port that nothing listens on, and that no other test, in any JVM, will be given. */
  public static synchronized int free() {
    while (next < FIRST + COUNT) {
      int port = next++;
      try {
        if (CLAIMS.tryLock(port, 1, false) != null) {
          new ServerSocket(port, 1, InetAddress.getLoopbackAddress()).close();
          return port;
        }
      } catch (BindException taken) {
        // Some other program has it.
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      }
    }
    throw new IllegalStateException("no port is free from " + FIRST + " on");
  }

  private static FileChannel openClaims() {
    Path file =
        Path.of(
            System.getProperty("java.io.tmpdir"),
            "tideway-test-ports-" + System.getProperty("user.name"));
    try {
      return FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static boolean isOpen(int port) {
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
      return socket.isConnected();
    } catch (IOException e) {
      return false;
    }
  }
}
