package dev.tideway.fetch.http;

import java.time.Duration;

/** Is told what {@link Requests} receive, and why they wait. */
public interface Traffic {
  /** More bytes have come. Throwing ends the request. */
  void received(int bytes);

  void retrying(String failure, Duration after);
}
