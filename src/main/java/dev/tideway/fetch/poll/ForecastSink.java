package dev.tideway.fetch.poll;

import dev.tideway.format.forecast.ReadSettings;

/**
 * The service that fetched forecasts go to.
 *
 * @param reading how it reads a payload, so that one it would refuse shows as the source's failure
 */
public record ForecastSink(ForecastSink.Store store, int maxPayloadBytes, ReadSettings reading) {
  /** Takes a payload as if it had been published, and returns once it is safely stored. */
  @FunctionalInterface
  public interface Store {
    void accept(String source, byte[] payload) throws InterruptedException;
  }
}
