package dev.tideway.trial;

import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;

/** What happened: counts, failures, and a file with a line for each event, to trace them by. */
final class TrialLog implements AutoCloseable {
  private final Map<String, Integer> counts = new TreeMap<>();
  private final List<String> failures = new ArrayList<>();
  private final PrintWriter events;
  private final Instant epoch;

  TrialLog(Path file, Instant epoch) throws IOException {
    events = new PrintWriter(Files.newBufferedWriter(file), true);
    this.epoch = epoch;
  }

  void note(Instant time, String id, String event, Object detail) {
    counts.merge(event, 1, Integer::sum);
    events.println(line(time, id, event, detail));
  }

  void fail(Instant time, String id, String event, Object detail) {
    note(time, id, event, detail);
    failures.add(line(time, id, event, detail));
    System.out.println(line(time, id, event, detail));
  }

  private String line(Instant time, String id, String event, Object detail) {
    return String.join(
        "\t", Duration.between(epoch, time).toHours() + " h", id, event, "" + detail);
  }

  Map<String, Integer> counts() {
    return counts;
  }

  List<String> failures() {
    return failures;
  }

  @Override
  public void close() {
    events.close();
  }
}
