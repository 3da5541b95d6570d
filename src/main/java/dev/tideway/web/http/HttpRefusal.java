package dev.tideway.web.http;

import io.netty.handler.codec.http.HttpResponseStatus;

/** A request that is turned away, with its status and its cause in plain words. */
public final class HttpRefusal extends RuntimeException {
  private static final long serialVersionUID = 1L;

  private final int status;

  HttpRefusal(HttpResponseStatus status, String message) {
    super(message, null, false, false);
    this.status = status.code();
  }

  public static HttpRefusal notFound(String message) {
    return new HttpRefusal(HttpResponseStatus.NOT_FOUND, message);
  }

  /** The request is well formed, but the service is in no state to meet it. */
  public static HttpRefusal conflict(String message) {
    return new HttpRefusal(HttpResponseStatus.CONFLICT, message);
  }

  public static HttpRefusal unavailable(String message) {
    return new HttpRefusal(HttpResponseStatus.SERVICE_UNAVAILABLE, message);
  }

  public int status() {
    return status;
  }
}
