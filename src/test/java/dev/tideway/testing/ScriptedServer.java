package dev.tideway.testing;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Function;

/** An HTTP server on loopback that answers as a test says, also in ways that no server should. */
public final class ScriptedServer implements AutoCloseable {
  /** A request; its target is the path and the query, as they were sent. */
  public record Request(String method, String target, Headers headers) {}

  /**
   * A reply.
   *
   * @param declared its Content-Length, which may be a lie; 0 to send it in chunks
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Reply(int status, Map<String, String> headers, byte[] body, long declared) {
    public static Reply of(byte[] body) {
      return new Reply(200, Map.of(), body, body.length);
    }

    public static Reply of(int status, String body) {
      return new Reply(status, Map.of(), body.getBytes(UTF_8), 0);
    }

    public Reply with(String header, String value) {
      Map<String, String> more = new HashMap<>(headers);
      more.put(header, value);
      return new Reply(status, more, body, declared);
    }

    /** The connection breaks half way. */
    public Reply broken() {
      return new Reply(status, headers, Arrays.copyOf(body, body.length / 2), body.length);
    }

    /** The program behind the server dies half way, and HTTP ends the reply as if it were whole. */
    public Reply endedEarly() {
      return new Reply(status, headers, Arrays.copyOf(body, body.length / 2), 0);
    }
  }

  private final HttpServer server;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<Request> requests = new CopyOnWriteArrayList<>();
  private volatile Function<Request, Reply> script;

  public ScriptedServer(Function<Request, Reply> script) {
    this.script = script;
    // Otherwise each reply waits 40 ms for the acknowledgement of its headers.
    System.setProperty("sun.net.httpserver.nodelay", "true");
    try {
      server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    server.createContext("/", this::answer);
    server.setExecutor(threads);
    server.start();
  }

  public void play(Function<Request, Reply> next) {
    script = next;
  }

  public String url(String path) {
    return "http://127.0.0.1:" + server.getAddress().getPort() + "/" + path;
  }

  public List<Request> requests() {
    return List.copyOf(requests);
  }

  private void answer(HttpExchange exchange) throws IOException {
    Request request =
        new Request(
            exchange.getRequestMethod(),
            exchange.getRequestURI().toString(),
            exchange.getRequestHeaders());
    requests.add(request);
    Reply reply = script.apply(request);
    reply.headers.forEach(exchange.getResponseHeaders()::set);
    if (request.method.equals("HEAD")) {
      exchange
          .getResponseHeaders()
          .set("Content-Length", "" + Math.max(reply.declared, reply.body.length));
      exchange.sendResponseHeaders(reply.status, -1);
    } else {
      exchange.sendResponseHeaders(reply.status, reply.declared);
      exchange.getResponseBody().write(reply.body);
      exchange.getResponseBody().flush();
    }
    // This throws if less was written than declared, and the server then drops the connection.
    exchange.getResponseBody().close();
  }

  @Override
  public void close() {
    server.stop(0);
    threads.shutdownNow();
  }
}
