package dev.tideway.web.http;

import static io.netty.handler.codec.http.HttpResponseStatus.METHOD_NOT_ALLOWED;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.web.WebSettings;
import dev.tideway.web.http.AccessControl.Role;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.HttpMethod;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.net.URLDecoder;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.RejectedExecutionException;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import reactor.core.publisher.Mono;
import reactor.netty.channel.AbortedException;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/**
 * Takes every request through the access control to its handler, and turns failures into answers.
 */
public final class Router {
  /** Who may use a route. No route can be added without one. */
  public enum Access {
    /** Anyone, under any name: a container's health check. */
    PROBE(Role.NONE, false, false),
    /** A viewer, under any name: Prometheus knows the service by its own. */
    SCRAPE(Role.VIEWER, false, false),
    /** Anyone, and a link from another site may lead to it. */
    PAGE(Role.NONE, true, false),
    GUEST(Role.NONE, true, true),
    VIEW(Role.VIEWER, true, true),
    OPERATE(Role.OPERATOR, true, true);

    private final Role role;
    private final boolean ownHost;
    private final boolean sameOrigin;

    Access(Role role, boolean ownHost, boolean sameOrigin) {
      this.role = role;
      this.ownHost = ownHost;
      this.sameOrigin = sameOrigin;
    }
  }

  private record Route(
      HttpMethod method, Pattern path, Access access, Function<Exchange, Mono<Void>> handler) {}

  private static final Logger LOG = LoggerFactory.getLogger(Router.class);

  private final List<Route> routes = new ArrayList<>();
  private final AccessControl accessControl;
  private final String contentSecurityPolicy;

  public Router(AccessControl accessControl, WebSettings settings) {
    this.accessControl = accessControl;
    WebSettings.Tiles tiles = settings.tiles();
    this.contentSecurityPolicy =
        "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
            + ("img-src 'self' data:" + (tiles == null ? "" : " " + tiles.source()))
            + "; base-uri 'none'; form-action 'none'; frame-ancestors 'none'";
  }

  /** Adds a route such as {@code GET /api/vehicles/*}, where the star stands for one segment. */
  public Router add(String route, Access access, Function<Exchange, Mono<Void>> handler) {
    String[] words = route.split(" ", 2);
    Pattern path = Pattern.compile(words[1].replace(".", "\\.").replace("*", "([^/]+)"));
    routes.add(new Route(HttpMethod.valueOf(words[0]), path, access, handler));
    return this;
  }

  public Mono<Void> handle(HttpServerRequest request, HttpServerResponse response) {
    response
        .header(HttpHeaderNames.CONTENT_SECURITY_POLICY, contentSecurityPolicy)
        .header(HttpHeaderNames.CACHE_CONTROL, "no-store")
        .header("X-Content-Type-Options", "nosniff")
        .header("Cross-Origin-Resource-Policy", "same-origin")
        .header("Referrer-Policy", "strict-origin");
    return Mono.defer(() -> dispatch(request, response))
        .onErrorResume(AbortedException::isConnectionReset, gone -> Mono.empty())
        .onErrorResume(
            fault -> !response.hasSentHeaders(), fault -> explain(fault, request, response));
  }

  private Mono<Void> dispatch(HttpServerRequest request, HttpServerResponse response) {
    String path = new QueryStringDecoder(request.uri()).rawPath();
    // The server drops the body of the answer to a HEAD.
    HttpMethod method =
        request.method().equals(HttpMethod.HEAD) ? HttpMethod.GET : request.method();
    List<String> allowed = new ArrayList<>();
    for (Route route : routes) {
      Matcher match = route.path().matcher(path);
      if (!match.matches()) {
        continue;
      }
      if (route.method().equals(method)) {
        admit(request.requestHeaders(), route.access());
        return route.handler().apply(exchange(request, response, match));
      }
      allowed.add(route.method().name());
    }
    if (allowed.isEmpty()) {
      throw HttpRefusal.notFound("there is nothing at " + Text.quote(path));
    }
    response.header(HttpHeaderNames.ALLOW, String.join(", ", allowed));
    throw new HttpRefusal(METHOD_NOT_ALLOWED, "this takes " + String.join(" or ", allowed));
  }

  private void admit(HttpHeaders headers, Access access) {
    if (access.ownHost) {
      accessControl.requireOwnHost(headers);
    }
    if (access.sameOrigin) {
      accessControl.requireSameOrigin(headers);
    }
    accessControl.requireRole(headers, access.role);
  }

  private static Exchange exchange(
      HttpServerRequest request, HttpServerResponse response, Matcher path) {
    try {
      // In a path, unlike a query, a plus stands for itself.
      String subject = path.groupCount() == 0 ? "" : path.group(1).replace("+", "%2B");
      return new Exchange(request, response, URLDecoder.decode(subject, UTF_8));
    } catch (IllegalArgumentException e) {
      throw new BadInputException("the URL has a % that no two hex digits follow", e);
    }
  }

  private static Mono<Void> explain(
      Throwable fault, HttpServerRequest request, HttpServerResponse response) {
    int status;
    String message = fault.getMessage();
    if (fault instanceof HttpRefusal refusal) {
      status = refusal.status();
    } else if (fault instanceof BadInputException) {
      status = 400;
    } else if (fault instanceof RejectedExecutionException) {
      status = 503;
      message = "too many such requests are waiting; try again in a moment";
    } else {
      LOG.error("Could not answer {} {}", request.method(), Text.quote(request.uri()), fault);
      status = 500;
      message = "the service failed to answer; its log has the cause";
    }
    if (status == 401) {
      response.header(HttpHeaderNames.WWW_AUTHENTICATE, "Bearer");
    }
    return Reply.json(status, ApiJson.object().put("message", message)).sendTo(response);
  }
}
