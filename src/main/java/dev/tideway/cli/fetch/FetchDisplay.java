package dev.tideway.cli.fetch;

import dev.tideway.fetch.Estimate;
import dev.tideway.fetch.Progress;
import java.io.PrintWriter;
import java.time.Duration;

/** Shows how a fetch goes: on a terminal in one line that changes, and in a log now and then. */
final class FetchDisplay implements Progress, AutoCloseable {
  private final PrintWriter err;

  // The suggested Console.isTerminal is newer than Java 17.
  @SuppressWarnings("SystemConsoleNull")
  private final boolean isTerminal = System.console() != null;

  private final long betweenNanos = Duration.ofMillis(isTerminal ? 200 : 10_000).toNanos();
  private long shownNanos = System.nanoTime();
  private String latest = "";
  private int openWidth;

  FetchDisplay(PrintWriter err) {
    this.err = err;
  }

  @Override
  public void planned(Estimate estimate) {
    line("Fetching " + estimate);
  }

  @Override
  public void advanced(double share, long receivedBytes) {
    latest =
        "%3d%%, %s received".formatted((int) (100 * share), Estimate.size((double) receivedBytes));
    if (System.nanoTime() - shownNanos < betweenNanos) {
      return;
    }
    shownNanos = System.nanoTime();
    if (isTerminal) {
      err.print("\r" + padded(latest));
      openWidth = latest.length();
      err.flush();
    } else {
      line(latest);
    }
  }

  @Override
  public void note(String text) {
    line("tideway: " + text);
  }

  /** Leaves the last state on a line of its own, if the fetch got anywhere. */
  @Override
  public void close() {
    if (openWidth > 0 || !(latest.isEmpty() || latest.startsWith("  0%"))) {
      line(latest);
    }
    latest = "";
  }

  private void line(String text) {
    err.println(openWidth > 0 ? "\r" + padded(text) : text);
    err.flush();
    openWidth = 0;
  }

  private String padded(String text) {
    return text + " ".repeat(Math.max(0, openWidth - text.length()));
  }
}
