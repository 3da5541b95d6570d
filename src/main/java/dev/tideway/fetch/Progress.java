package dev.tideway.fetch;

/** Is told how a fetch goes. */
public interface Progress {
  default void planned(Estimate estimate) {}

  /** The share that is done, from 0 to 1, and what has been received for it. */
  default void advanced(double share, long receivedBytes) {}

  /** Something that a person should know: a retry, or what the forecast lacks. */
  default void note(String text) {}
}
