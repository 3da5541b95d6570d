package dev.tideway.web.http;

import static io.netty.handler.codec.http.HttpResponseStatus.REQUEST_ENTITY_TOO_LARGE;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Timestamps;
import io.netty.handler.codec.http.HttpHeaderNames;
import io.netty.handler.codec.http.HttpHeaders;
import io.netty.handler.codec.http.QueryStringDecoder;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Function;
import java.util.function.Supplier;
import reactor.core.publisher.Mono;
import reactor.netty.ByteBufFlux;
import reactor.netty.http.server.HttpServerRequest;
import reactor.netty.http.server.HttpServerResponse;

/** One request and its response. What cannot be read of the request is refused by name. */
public final class Exchange {
  private final HttpServerRequest request;
  private final HttpServerResponse response;
  private final Map<String, List<String>> query;
  private final String subject;

  /** {@code subject} is the one variable part of the path, decoded: a vehicle, say. */
  Exchange(HttpServerRequest request, HttpServerResponse response, String subject) {
    this.request = request;
    this.response = response;
    this.query = new QueryStringDecoder(request.uri()).parameters();
    this.subject = subject;
  }

  public String subject() {
    return subject;
  }

  public HttpHeaders headers() {
    return request.requestHeaders();
  }

  public HttpServerResponse response() {
    return response;
  }

  public Optional<String> text(String name) {
    return query.getOrDefault(name, List.of()).stream().findFirst();
  }

  public Instant time(String name) {
    return required(name, Timestamps::parse);
  }

  public double number(String name, double least, double most) {
    double value = required(name, Numbers::parse);
    if (!(value >= least && value <= most)) {
      throw new BadInputException(
          "%s is %s; it must be from %s to %s"
              .formatted(name, Numbers.plain(value), Numbers.plain(least), Numbers.plain(most)));
    }
    return value;
  }

  public int count(String name, int least, int most) {
    double value = number(name, least, most);
    if (value != Math.rint(value)) {
      throw new BadInputException(name + " is " + value + "; it must be a whole number");
    }
    return (int) value;
  }

  public int count(String name, int least, int most, int ifMissing) {
    return text(name).isPresent() ? count(name, least, most) : ifMissing;
  }

  private <T> T required(String name, Function<String, T> reader) {
    String text =
        text(name).orElseThrow(() -> new BadInputException("the query is missing " + name));
    try {
      return reader.apply(text);
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  /** The body. One that is declared too large is refused before any of it is kept. */
  public Mono<byte[]> body(long maxBytes) {
    HttpRefusal tooLarge =
        new HttpRefusal(
            REQUEST_ENTITY_TOO_LARGE, "the body is over the limit of " + maxBytes + " bytes");
    if (Long.parseLong(headers().get(HttpHeaderNames.CONTENT_LENGTH, "0")) > maxBytes) {
      return Mono.error(tooLarge);
    }
    AtomicLong received = new AtomicLong();
    return ByteBufFlux.fromInbound(
            request
                .receive()
                .doOnNext(
                    part -> {
                      if (received.addAndGet(part.readableBytes()) > maxBytes) {
                        throw tooLarge;
                      }
                    }))
        .aggregate()
        .asByteArray()
        .defaultIfEmpty(new byte[0]);
  }

  public Mono<Void> send(Reply reply) {
    return reply.sendTo(response);
  }

  /** Sends what a worker makes. */
  public Mono<Void> answer(BoundedExecutor worker, Supplier<Reply> reply) {
    return worker.run(reply).flatMap(this::send);
  }
}
