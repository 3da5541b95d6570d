package dev.tideway.web.http;

import com.fasterxml.jackson.databind.JsonNode;
import io.netty.handler.codec.http.HttpHeaderNames;
import reactor.core.publisher.Mono;
import reactor.netty.http.server.HttpServerResponse;

/** A whole response, already encoded, so that an I/O thread has only to write it. */
public final class Reply {
  private final int status;
  private final String contentType;
  private final byte[] body;

  public Reply(int status, String contentType, byte[] body) {
    this.status = status;
    this.contentType = contentType;
    this.body = body;
  }

  public static Reply json(JsonNode json) {
    return json(200, json);
  }

  public static Reply json(int status, JsonNode json) {
    return new Reply(status, "application/json", ApiJson.bytes(json));
  }

  Mono<Void> sendTo(HttpServerResponse response) {
    return response
        .status(status)
        .header(HttpHeaderNames.CONTENT_TYPE, contentType)
        .sendByteArray(Mono.just(body))
        .then();
  }
}
