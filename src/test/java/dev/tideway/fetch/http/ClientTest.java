package dev.tideway.fetch.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.fetch.Fetches;
import dev.tideway.format.BadInputException;
import dev.tideway.testing.ScriptedServer;
import dev.tideway.testing.ScriptedServer.Reply;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ClientTest {
  private final List<Duration> waits = new CopyOnWriteArrayList<>();
  private final Traffic traffic =
      new Traffic() {
        @Override
        public void received(int bytes) {}

        @Override
        public void retrying(String failure, Duration after) {
          waits.add(after);
        }
      };
  private final Client client = new Client(Fetches.QUICK);
  private final ScriptedServer server = new ScriptedServer(request -> Reply.of(200, "data"));

  @AfterEach
  void stop() {
    server.close();
  }

  private String get(Client through, Credentials credentials, String url) {
    return new Requests(through, credentials, traffic)
        .get(Addresses.parse(url), null, 1000, bytes -> new String(bytes, UTF_8));
  }

  private String get(String path) {
    return get(client, null, server.url(path));
  }

  @Test
  void aHostGetsOneRequestAtATime() {
    AtomicInteger open = new AtomicInteger();
    AtomicInteger most = new AtomicInteger();
    server.play(
        request -> {
          most.accumulateAndGet(open.incrementAndGet(), Math::max);
          LockSupport.parkNanos(20_000_000);
          open.decrementAndGet();
          return Reply.of(200, "data");
        });

    Stream.generate(
            () -> CompletableFuture.supplyAsync(() -> get(""), task -> new Thread(task).start()))
        .limit(6)
        .toList()
        .forEach(reply -> assertThat(reply.join()).isEqualTo("data"));

    assertThat(most).hasValue(1);
  }

  @Test
  void theWaitDoublesUntilTheAttemptsRunOut() {
    server.play(request -> Reply.of(503, "busy"));
    Client patient =
        new Client(
            new ClientSettings(Duration.ofSeconds(60), 4, Duration.ofMillis(20), Proxies.NONE));

    assertThatThrownBy(() -> get(patient, null, server.url("x?key=secret")))
        .hasMessage(server.url("x") + ": the server answered 503: busy");

    assertThat(server.requests()).hasSize(4);
    assertThat(waits.get(0).toMillis()).isBetween(15L, 25L);
    assertThat(waits.get(2).toMillis()).isBetween(60L, 100L);
  }

  @ParameterizedTest
  @ValueSource(ints = {400, 401, 403, 404})
  void aRefusalIsNotAskedAgain(int status) {
    server.play(request -> Reply.of(status, ""));

    assertThatThrownBy(() -> get("")).hasMessageContaining("answered " + status);
    assertThat(server.requests()).hasSize(1);
  }

  @Test
  void aShortRetryAfterIsWaitedOut() {
    List<Long> arrivals = new CopyOnWriteArrayList<>();
    server.play(
        request -> {
          arrivals.add(System.nanoTime());
          return arrivals.size() == 1
              ? Reply.of(429, "").with("Retry-After", "1")
              : Reply.of(200, "data");
        });

    assertThat(get("")).isEqualTo("data");
    assertThat(arrivals.get(1) - arrivals.get(0)).isGreaterThanOrEqualTo(1_000_000_000L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"3600", "Fri, 01 Jan 2100 00:00:00 GMT"})
  void aLongRetryAfterKeepsEveryRequestFromTheHost(String asked) {
    server.play(request -> Reply.of(503, "").with("Retry-After", asked));

    assertThatThrownBy(() -> get("one")).hasMessageContaining("503");
    assertThatThrownBy(() -> get("other")).hasMessageContaining("has asked not to be called");
    assertThat(server.requests()).hasSize(1);
  }

  @Test
  void aServerThatFallsSilentInTheMiddleOfAReplyIsGivenUp() throws IOException {
    Client hasty =
        new Client(new ClientSettings(Duration.ofSeconds(1), 1, Duration.ZERO, Proxies.NONE));
    try (ServerSocket listener = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      CompletableFuture<String> reply =
          CompletableFuture.supplyAsync(
              () -> get(hasty, null, "http://127.0.0.1:" + listener.getLocalPort()));
      try (Socket socket = listener.accept()) {
        socket
            .getOutputStream()
            .write("HTTP/1.1 200 OK\r\nContent-Length: 9\r\n\r\nhalf".getBytes(UTF_8));

        assertThatThrownBy(reply::join).hasMessageContaining("127.0.0.1 was silent for 1 s");
      }
    }
  }

  @Test
  void aReplyIsHeldToItsLimitAlsoOnceItIsInflated() throws IOException {
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GZIPOutputStream(packed)) {
      out.write(new byte[100_000]);
    }
    server.play(request -> Reply.of(packed.toByteArray()).with("Content-Encoding", "gzip"));

    assertThatThrownBy(() -> get("")).hasMessageContaining("over the 1,000 bytes");
  }

  @Test
  void credentialsFollowARedirectOnlyWithinTheirOrigin() {
    try (ScriptedServer other = new ScriptedServer(request -> Reply.of(200, "data"))) {
      server.play(
          request ->
              Reply.of(302, "")
                  .with("Location", request.target().equals("/a") ? "/b" : other.url("c")));
      Credentials credentials =
          Credentials.basic(Addresses.parse(server.url("")), "Aladdin", "open sesame");

      assertThat(get(client, credentials, server.url("a"))).isEqualTo("data");

      assertThat(server.requests())
          .extracting(request -> request.headers().getFirst("Authorization"))
          .containsExactly(
              "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==", "Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
      assertThat(other.requests().get(0).headers()).doesNotContainKey("Authorization");
    }
  }

  @Test
  void redirectsComeToAnEnd() {
    server.play(request -> Reply.of(302, "").with("Location", "/again"));

    assertThatThrownBy(() -> get("")).hasMessageContaining("redirects more than 8 times");
  }

  /** These only compare addresses: nothing is looked up or called. */
  @ParameterizedTest
  @CsvSource({
    "https://a.invalid/x, http://a.invalid/x",
    "http://a.invalid/x,  http://127.0.0.1/x",
    "http://a.invalid/x,  file:///x",
  })
  void aLinkMayNotLeaveHttpsNorLeadToThisMachine(URI from, String link) {
    assertThatThrownBy(() -> Addresses.follow(from, link)).isInstanceOf(FetchException.class);
  }

  @Test
  void secretsAreKeptOutOfAddressesAndOffPlainHttp() {
    assertThatThrownBy(() -> Addresses.parse("https://me:secret@a.invalid/x"))
        .isInstanceOf(BadInputException.class)
        .hasMessageNotContaining("secret");
    assertThatThrownBy(() -> Credentials.bearer(URI.create("http://a.invalid/"), "token"))
        .hasMessageContaining("only over https");
  }

  @Test
  void aConfiguredProxyGetsTheRequestAndItsOwnPassword() {
    try (ScriptedServer proxy = new ScriptedServer(request -> Reply.of(200, "by proxy"))) {
      Proxies proxies =
          new Proxies(proxy.url("").replace("//", "//Aladdin:open%20sesame@"), Map.of());
      Client behind =
          new Client(new ClientSettings(Duration.ofSeconds(60), 1, Duration.ZERO, proxies));

      assertThat(get(behind, null, server.url("x"))).isEqualTo("by proxy");

      assertThat(proxy.requests().get(0).target()).isEqualTo(server.url("x"));
      assertThat(proxy.requests().get(0).headers().getFirst("Proxy-Authorization"))
          .isEqualTo("Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
    }
  }

  @ParameterizedTest
  @CsvSource({
    "https://a.invalid/,        true",
    "http://a.invalid/,         false",
    "https://x.inside.invalid/, false",
    "https://notinside.invalid/, true",
    "https://127.0.0.1/,        false",
  })
  void theEnvironmentChoosesAProxyAsOtherToolsDo(URI address, boolean proxied) {
    Map<String, String> environment =
        Map.of("HTTPS_PROXY", "proxy.invalid:3128", "no_proxy", "b.invalid, .inside.invalid");

    assertThat(new Proxies("", environment).appliesTo(address)).isEqualTo(proxied);
  }
}
