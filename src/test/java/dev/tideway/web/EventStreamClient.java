package dev.tideway.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.function.Predicate;

/** A reader of the event stream that takes nothing from its socket until it is told to. */
final class EventStreamClient implements AutoCloseable {
  private final Socket socket = new Socket();
  private final BufferedReader lines;
  private int events;

  EventStreamClient(int port) throws IOException {
    socket.setReceiveBufferSize(64 << 10);
    socket.setSoTimeout((int) Http.PATIENCE.toMillis());
    socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
    String request = "GET /api/events HTTP/1.1\r\nHost: localhost\r\n\r\n";
    socket.getOutputStream().write(request.getBytes(UTF_8));
    lines = new BufferedReader(new InputStreamReader(socket.getInputStream(), UTF_8));
  }

  /** Each event is one chunk, so the lines that frame chunks can be passed over. */
  JsonNode next(Predicate<JsonNode> wanted) throws IOException {
    for (String line = lines.readLine(); line != null; line = lines.readLine()) {
      if (line.startsWith("data: ")) {
        events++;
        JsonNode event = Http.parse(line.substring("data: ".length()));
        if (wanted.test(event)) {
          return event;
        }
      }
    }
    throw new IOException("the stream ended");
  }

  int eventsRead() {
    return events;
  }

  @Override
  public void close() throws IOException {
    socket.close();
  }
}
