package dev.tideway.web;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.fleet.FleetStats;
import dev.tideway.fleet.SourceStatus;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.LinkTopics;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.plan.Effort;
import dev.tideway.plan.PlannerSettings;
import dev.tideway.web.http.AccessControl;
import dev.tideway.web.http.ApiJson;
import dev.tideway.web.http.BoundedExecutor;
import dev.tideway.web.http.Exchange;
import dev.tideway.web.http.Reply;
import dev.tideway.web.http.Router;
import dev.tideway.web.http.Router.Access;
import dev.tideway.web.routes.ActionRoutes;
import dev.tideway.web.routes.EventStream;
import dev.tideway.web.routes.FleetRoutes;
import dev.tideway.web.routes.LinkRoutes;
import dev.tideway.web.routes.MapRoutes;
import dev.tideway.web.routes.PageRoutes;
import dev.tideway.web.routes.PlanRoutes;
import dev.tideway.web.routes.PlaybackRoutes;
import dev.tideway.web.state.FleetJson;
import dev.tideway.web.state.FleetView;
import io.netty.channel.group.ChannelGroup;
import io.netty.channel.group.DefaultChannelGroup;
import io.netty.handler.ssl.ClientAuth;
import io.netty.handler.ssl.IdentityCipherSuiteFilter;
import io.netty.handler.ssl.JdkSslContext;
import io.netty.handler.ssl.SslContext;
import io.netty.util.concurrent.GlobalEventExecutor;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.Instant;
import java.time.InstantSource;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import reactor.core.publisher.Mono;
import reactor.netty.ChannelBindException;
import reactor.netty.DisposableServer;
import reactor.netty.http.server.HttpServer;
import reactor.netty.resources.LoopResources;

/**
 * Serves the dashboard, its API, {@code /health} and {@code /metrics}. It learns of the fleet only
 * from the updates that it is shown, and acts on it only by the messages that any client may send.
 *
 * <pre>{@code
 * WebServer web = WebServer.at(WebSettings.loopback(8080)).start();
 * fleet.run(events).subscribe(web::show);
 * }</pre>
 */
public final class WebServer implements AutoCloseable {
  private static final Duration IDLE_CONNECTION = Duration.ofMinutes(2);
  private static final Duration STOP_LIMIT = Duration.ofSeconds(10);

  private final WebSettings settings;
  private final Supplier<Optional<String>> fault;
  private final @Nullable Playback playback;
  private final FleetView fleetView;
  private final SourceReport sources;
  private final Metrics metrics;
  private final List<BoundedExecutor> workers = new ArrayList<>();
  private final LoopResources loops = LoopResources.create("web-io", 1, true);
  private final ChannelGroup connections =
      new DefaultChannelGroup(GlobalEventExecutor.INSTANCE, true);
  private final DisposableServer server;
  private final String scheme;

  private WebServer(Builder from) {
    settings = from.settings;
    fault = from.fault;
    playback = from.playback;
    fleetView = new FleetView(from.topics, from.chart, InstantSource.system());
    sources = new SourceReport(from.sources);
    metrics = new Metrics(fleetView, from.stats, sources);
    metrics.counter(
        "publishes.refused", "Publications that the broker refused", from.refusedPublishes);
    scheme = from.tls == null ? "http" : "https";
    Router router = routes(from);
    try {
      server =
          listener(from.tls)
              .host(settings.host())
              .port(settings.port())
              .runOn(loops, false)
              .doOnChannelInit((observer, channel, client) -> connections.add(channel))
              .idleTimeout(IDLE_CONNECTION)
              .handle(router::handle)
              .bindNow();
    } catch (ChannelBindException e) {
      release();
      String cause = "the port is taken, or the address is not this machine's";
      throw new UncheckedIOException(
          new IOException(
              "cannot serve HTTP on %s:%d: %s".formatted(settings.host(), settings.port(), cause),
              e));
    }
  }

  public static Builder at(WebSettings settings) {
    return new Builder(settings);
  }

  private static HttpServer listener(@Nullable SSLContext tls) {
    if (tls == null) {
      return HttpServer.create();
    }
    String[] protocols = {"TLSv1.3", "TLSv1.2"};
    SslContext context =
        new JdkSslContext(
            tls,
            false,
            null,
            IdentityCipherSuiteFilter.INSTANCE,
            null,
            ClientAuth.NONE,
            protocols,
            false);
    return HttpServer.create().secure(spec -> spec.sslContext(context));
  }

  private Router routes(Builder from) {
    AccessControl accessControl = new AccessControl(settings);
    Router router = new Router(accessControl, settings);
    BoundedExecutor reader = worker("fleet-view", 2 * EventStream.MAX_STREAMS);
    EventStream push = new EventStream(fleetView, this::status, reader);
    metrics.gauge("dashboards", "Open dashboards", push::streams);
    router
        .add(
            "GET /health", Access.PROBE, exchange -> exchange.send(health(accessControl, exchange)))
        .add("GET /metrics", Access.SCRAPE, exchange -> exchange.answer(reader, metrics::scrape))
        .add("GET /api/sources", Access.VIEW, exchange -> exchange.send(sources.reply()))
        .add("GET /api/events", Access.VIEW, push::stream);
    new PageRoutes(
            accessControl, settings, from.topics, from.service != null, from.maxForecastBytes)
        .addTo(router);
    new FleetRoutes(fleetView, reader).addTo(router);
    new MapRoutes(fleetView, worker("map", 64), worker("flights", 64)).addTo(router);
    new PlanRoutes(fleetView, from.planner, worker("preview", 4)).addTo(router);
    if (from.service != null) {
      new ActionRoutes(from.topics, from.service, from.maxForecastBytes, worker("actions", 16))
          .addTo(router);
    }
    if (from.broker != null) {
      new LinkRoutes(fleetView, new LinkTopics(from.topics), from.broker).addTo(router);
    }
    if (playback != null) {
      new PlaybackRoutes(playback).addTo(router);
    }
    return router;
  }

  private BoundedExecutor worker(String name, int queue) {
    BoundedExecutor worker = new BoundedExecutor(name, queue);
    workers.add(worker);
    return worker;
  }

  /** The cause may name a broker or a folder, so it is kept from those who have no token. */
  private Reply health(AccessControl accessControl, Exchange exchange) {
    Optional<String> cause = fault.get();
    ObjectNode json = ApiJson.object().put("status", cause.isEmpty() ? "ok" : "failing");
    if (accessControl.roleOf(exchange.headers()) != AccessControl.Role.NONE) {
      cause.ifPresent(message -> json.put("message", message));
    }
    return Reply.json(cause.isEmpty() ? 200 : 503, json);
  }

  private ObjectNode status() {
    ObjectNode json = ApiJson.object().put("fault", fault.get().orElse(null));
    Optional.of(sources.json())
        .filter(list -> !list.isEmpty())
        .ifPresent(list -> json.set("sources", list));
    if (playback == null) {
      return json.put("clock", fleetView.clock().map(Instant::toString).orElse(null));
    }
    Playback.Progress progress = playback.progress();
    return json.put("clock", progress.now().toString())
        .set("playback", FleetJson.progress(progress));
  }

  /** Takes the fleet's updates in their order. It returns at once, whatever the browsers do. */
  public void show(Update update) {
    metrics.count(update);
    if (update instanceof Update.Guidance guidance) {
      Optional<Effort> solve = fleetView.newSolveIn(guidance);
      solve.ifPresent(metrics::count);
      solve.ifPresent(fleetView::log);
    }
    fleetView.show(update);
  }

  /** Takes what a link to vehicles has published of itself. */
  @Internal
  public void showLink(String name, Message status) {
    fleetView.showLink(name, status);
  }

  /** Forgets all that it was shown. Open dashboards start afresh. */
  public void clear() {
    fleetView.clear();
  }

  public int port() {
    return server.port();
  }

  /** The address to open in a browser on this machine. */
  public URI url() {
    boolean everywhere = ((InetSocketAddress) server.address()).getAddress().isAnyLocalAddress();
    String host = everywhere ? "localhost" : settings.host();
    boolean bareIpv6 = host.contains(":") && !host.startsWith("[");
    return URI.create(scheme + "://" + (bareIpv6 ? "[" + host + "]" : host) + ":" + port() + "/");
  }

  /** Stops listening, and closes the connections that are open. */
  @Override
  public void close() {
    server.disposeNow(STOP_LIMIT);
    connections.close().awaitUninterruptibly(STOP_LIMIT.toMillis());
    release();
  }

  private void release() {
    loops.disposeLater(Duration.ZERO, STOP_LIMIT).block();
    workers.forEach(BoundedExecutor::close);
    metrics.close();
  }

  /** Collects what a server works with. Each part may be left out. */
  public static final class Builder {
    private final WebSettings settings;
    private Supplier<Optional<String>> fault = Optional::empty;
    private Supplier<FleetStats> stats = () -> FleetStats.EMPTY;
    private Chart chart = Chart.NONE;
    private Supplier<List<SourceStatus>> sources = List::of;
    private PlannerSettings planner = PlannerSettings.DEFAULT;
    private Topics topics = Topics.DEFAULT;
    private @Nullable Function<Message, Mono<Void>> service;
    private @Nullable Function<Message, Mono<Void>> broker;
    private long maxForecastBytes = 64 << 20;
    private @Nullable Playback playback;
    private @Nullable SSLContext tls;
    private LongSupplier refusedPublishes = () -> 0;

    private Builder(WebSettings settings) {
      this.settings = settings;
    }

    /** Tells what is wrong with the service, if anything. It is asked on an I/O thread. */
    public Builder health(Supplier<Optional<String>> fault) {
      this.fault = fault;
      return this;
    }

    /** The fleet's load, for {@code /metrics}. */
    public Builder stats(Supplier<FleetStats> stats) {
      this.stats = stats;
      return this;
    }

    /** How often the broker has refused a publication, for {@code /metrics}. */
    @Internal
    public Builder refusedPublishes(LongSupplier count) {
      this.refusedPublishes = count;
      return this;
    }

    /** Speaks only HTTPS, in TLS 1.2 and 1.3, with the certificate of this context. */
    public Builder tls(SSLContext context) {
      this.tls = context;
      return this;
    }

    /** The chart that the map shows before any forecast has come. */
    @Internal
    public Builder chart(Chart chart) {
      this.chart = chart;
      return this;
    }

    /** The polled sources of forecasts: always the same ones, in the same order. */
    @Internal
    public Builder sources(Supplier<List<SourceStatus>> sources) {
      this.sources = sources;
      return this;
    }

    /** How previews are planned: as the fleet plans, if they are to match. */
    public Builder planner(PlannerSettings planner) {
      this.planner = planner;
      return this;
    }

    /**
     * Lets operators act. Without it the dashboard only shows.
     *
     * @param service takes a mission or a forecast, and completes once it is safely stored. If it
     *     fails with an {@link IOException}, the operator gets 503 and its message
     */
    public Builder actions(Topics topics, Function<Message, Mono<Void>> service) {
      this.topics = topics;
      this.service = service;
      return this;
    }

    /** Lets operators approve the orders of links, by messages that this publishes. */
    @Internal
    public Builder approvals(Function<Message, Mono<Void>> broker) {
      this.broker = broker;
      return this;
    }

    /** The largest forecast that an operator may upload; 64 MiB unless it is set. */
    public Builder maxForecastBytes(long bytes) {
      this.maxForecastBytes = bytes;
      return this;
    }

    /** Adds the controls of a recording. */
    public Builder playback(Playback playback) {
      this.playback = playback;
      return this;
    }

    /**
     * Starts to listen.
     *
     * @throws UncheckedIOException if the address cannot be bound
     */
    public WebServer start() {
      return new WebServer(this);
    }
  }
}
