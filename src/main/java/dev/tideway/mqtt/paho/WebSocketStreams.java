package dev.tideway.mqtt.paho;

import dev.tideway.mqtt.BrokerAccess;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.InterruptedIOException;
import java.io.OutputStream;
import java.net.http.HttpClient;
import java.net.http.WebSocket;
import java.net.http.WebSocketHandshakeException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.LinkedBlockingQueue;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * The JDK's WebSocket as two blocking streams. Paho has one of its own, but that drops the
 * connection at a ping or a continuation frame, and loses its place if a frame pauses for a second.
 */
final class WebSocketStreams implements WebSocket.Listener {
  private static final int FRAME_BYTES = 64 << 10;
  private static final byte[] END = {};

  /** A client has a thread and no way to close it, so reconnections share one. */
  private static final Map<Optional<SSLContext>, HttpClient> CLIENTS = new ConcurrentHashMap<>();

  /** Holds one part at a time: the next is requested only when the reader has taken it. */
  private final BlockingQueue<byte[]> parts = new LinkedBlockingQueue<>();

  private WebSocketStreams() {}

  static Transport open(BrokerAccess access, Duration timeout) throws IOException {
    WebSocketStreams streams = new WebSocketStreams();
    WebSocket socket =
        await(
            CLIENTS
                .computeIfAbsent(Optional.ofNullable(access.tls()), WebSocketStreams::client)
                .newWebSocketBuilder()
                .subprotocols("mqtt")
                .connectTimeout(timeout)
                .buildAsync(access.uri(), streams));
    return new Transport(
        streams.new In(socket),
        new Out(socket),
        () -> {
          socket.abort();
          streams.parts.add(END);
        });
  }

  private static HttpClient client(Optional<SSLContext> tls) {
    HttpClient.Builder builder = HttpClient.newBuilder();
    tls.ifPresent(builder::sslContext);
    return builder.build();
  }

  private static WebSocket await(CompletableFuture<WebSocket> step) throws IOException {
    try {
      return step.join();
    } catch (CompletionException e) {
      if (e.getCause() instanceof WebSocketHandshakeException refusal) {
        throw new IOException(
            "no WebSocket for MQTT at that path (HTTP " + refusal.getResponse().statusCode() + ")");
      }
      throw new IOException(e.getCause());
    }
  }

  @Override
  public @Nullable CompletionStage<?> onBinary(WebSocket socket, ByteBuffer data, boolean last) {
    if (data.hasRemaining()) {
      byte[] part = new byte[data.remaining()];
      data.get(part);
      parts.add(part);
    } else {
      socket.request(1);
    }
    return null;
  }

  @Override
  public @Nullable CompletionStage<?> onClose(WebSocket socket, int code, String reason) {
    parts.add(END);
    return null;
  }

  @Override
  public void onError(WebSocket socket, Throwable error) {
    parts.add(END);
  }

  private final class In extends InputStream {
    private final WebSocket socket;
    private ByteBuffer part = ByteBuffer.allocate(0);

    In(WebSocket socket) {
      this.socket = socket;
    }

    @Override
    public int read() throws IOException {
      return fill() ? part.get() & 0xFF : -1;
    }

    @Override
    public int read(byte[] into, int offset, int length) throws IOException {
      if (length > 0 && !fill()) {
        return -1;
      }
      int count = Math.min(length, part.remaining());
      part.get(into, offset, count);
      return count;
    }

    private boolean fill() throws IOException {
      if (!part.hasRemaining()) {
        try {
          part = ByteBuffer.wrap(parts.take());
        } catch (InterruptedException e) {
          Thread.currentThread().interrupt();
          throw new InterruptedIOException();
        }
        if (part.hasRemaining()) {
          socket.request(1);
        } else {
          parts.add(END);
        }
      }
      return part.hasRemaining();
    }
  }

  private static final class Out extends OutputStream {
    private final WebSocket socket;
    private final ByteArrayOutputStream frame = new ByteArrayOutputStream();

    Out(WebSocket socket) {
      this.socket = socket;
    }

    @Override
    public void write(int value) {
      frame.write(value);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      frame.write(bytes, offset, length);
      if (frame.size() >= FRAME_BYTES) {
        flush();
      }
    }

    @Override
    public void flush() throws IOException {
      if (frame.size() > 0) {
        await(socket.sendBinary(ByteBuffer.wrap(frame.toByteArray()), true));
        frame.reset();
      }
    }
  }
}
