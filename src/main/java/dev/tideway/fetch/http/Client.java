package dev.tideway.fetch.http;

import dev.tideway.fetch.http.FetchException.Kind;
import dev.tideway.format.text.Text;
import java.io.EOFException;
import java.io.IOException;
import java.net.ConnectException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpConnectTimeoutException;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.net.http.HttpTimeoutException;
import java.nio.ByteBuffer;
import java.security.GeneralSecurityException;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Flow;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import javax.net.ssl.SSLHandshakeException;
import org.jspecify.annotations.Nullable;

/**
 * Sends requests: one at a time to a host, and again after a failure that may pass. Any thread may
 * use it. A process should have one, since it is what keeps the queue for each host.
 */
public final class Client {
  private static final int MAX_REDIRECTS = 8;

  /** A server that asks for a longer pause is left alone, and the request fails. */
  private static final Duration LONGEST_WAIT = Duration.ofMinutes(2);

  /** One request. Its headers are asked for at each attempt, so that a download can go on. */
  record Call(
      String method,
      URI address,
      Supplier<Map<String, String>> headers,
      @Nullable Credentials credentials,
      Traffic traffic) {}

  /** Reads a successful reply. */
  @FunctionalInterface
  interface Handler<T> {
    T read(Response response) throws IOException;
  }

  private final ClientSettings settings;
  private final HttpClient http;
  private final Map<String, HostQueue> hosts = new ConcurrentHashMap<>();

  public Client(ClientSettings settings) {
    this.settings = settings;
    // By default the JDK withholds a proxy's password from the request that opens a tunnel.
    System.getProperties().putIfAbsent("jdk.http.auth.tunneling.disabledSchemes", "");
    http =
        HttpClient.newBuilder()
            .version(HttpClient.Version.HTTP_1_1)
            .connectTimeout(settings.timeout())
            .proxy(settings.proxies())
            .build();
  }

  <T> T call(Call call, Handler<T> handler) {
    try {
      for (int attempt = 1; ; attempt++) {
        try {
          return attempt(call, handler);
        } catch (FetchException e) {
          String failure = Addresses.shown(call.address) + ": " + e.getMessage();
          Duration pause = queue(call.address).pause();
          if (e.kind() != Kind.TRANSIENT
              || attempt >= settings.attempts()
              || pause.compareTo(LONGEST_WAIT) > 0) {
            throw new FetchException(e.kind(), failure);
          }
          Duration backoff = backoff(attempt);
          call.traffic.retrying(failure, Collections.max(List.of(backoff, pause)));
          Thread.sleep(backoff.toMillis());
        }
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new FetchException(Kind.LASTING, "it was stopped");
    }
  }

  /** Doubles with each attempt. Its random part keeps clients that failed together apart. */
  private Duration backoff(int attempt) {
    double millis = Math.scalb((double) settings.firstBackoff().toMillis(), attempt - 1);
    double spread = ThreadLocalRandom.current().nextDouble(0.75, 1.25);
    return Duration.ofMillis((long) Math.min(millis * spread, (double) LONGEST_WAIT.toMillis()));
  }

  private <T> T attempt(Call call, Handler<T> handler) throws InterruptedException {
    URI address = call.address;
    for (int redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      HostQueue queue = queue(address);
      queue.enter();
      try (ResponseBody body = new ResponseBody(settings.timeout(), call.traffic)) {
        sitOut(queue.pause());
        HttpResponse<Flow.Publisher<List<ByteBuffer>>> sent =
            http.send(request(call, address), HttpResponse.BodyHandlers.ofPublisher());
        sent.body().subscribe(body);
        queue.heed(sent.headers());
        Response response = new Response(sent.statusCode(), sent.headers(), body);
        if (!response.isRedirect()) {
          response.requireSuccess();
          return handler.read(response);
        }
        address = Addresses.follow(address, response.header("Location"));
      } catch (IOException e) {
        if (Thread.interrupted()) {
          throw new InterruptedException();
        }
        throw explained(e, address);
      } finally {
        queue.leave();
      }
    }
    throw new FetchException(Kind.LASTING, "it redirects more than " + MAX_REDIRECTS + " times");
  }

  private static void sitOut(Duration pause) throws InterruptedException {
    if (pause.compareTo(LONGEST_WAIT) > 0) {
      throw new FetchException(
          Kind.LASTING,
          "the server has asked not to be called for another %d minutes"
              .formatted(pause.toMinutes()));
    }
    TimeUnit.NANOSECONDS.sleep(pause.toNanos());
  }

  private HostQueue queue(URI address) {
    return hosts.computeIfAbsent(Addresses.host(address), host -> new HostQueue());
  }

  private HttpRequest request(Call call, URI address) {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(address).timeout(settings.timeout()).header("User-Agent", "Tideway");
    if (!call.method.equals("GET")) {
      request.method(call.method, HttpRequest.BodyPublishers.noBody());
    }
    call.headers.get().forEach(request::header);
    Optional.ofNullable(call.credentials)
        .flatMap(credentials -> credentials.headerFor(address))
        .ifPresent(header -> request.header("Authorization", header));
    settings
        .proxies()
        .authorizationFor(address)
        .ifPresent(header -> request.header("Proxy-Authorization", header));
    return request.build();
  }

  private FetchException explained(IOException failure, URI address) {
    String peer = settings.proxies().appliesTo(address) ? "the proxy" : Addresses.host(address);
    if (failure instanceof SSLHandshakeException) {
      return new FetchException(
          failure.getCause() instanceof GeneralSecurityException ? Kind.LASTING : Kind.TRANSIENT,
          "no secure connection could be made: " + failure.getMessage());
    }
    if (failure instanceof ConnectException || failure instanceof HttpConnectTimeoutException) {
      return FetchException.badReply(peer + " cannot be reached");
    }
    if (failure instanceof HttpTimeoutException) {
      return FetchException.badReply(
          "%s was silent for %d s".formatted(peer, settings.timeout().toSeconds()));
    }
    return FetchException.badReply(
        failure instanceof EOFException
            ? "the reply was cut off"
            : "the connection failed: "
                + Text.printable(String.valueOf(failure.getMessage()), 200));
  }
}
