package dev.tideway.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.cli.Wording;
import dev.tideway.fleet.Update;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.message.GuidanceMessage;
import dev.tideway.model.Action;
import dev.tideway.model.Eta;
import dev.tideway.model.Status;
import dev.tideway.service.Replay;
import java.io.PrintWriter;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;

/** Prints a replay's guidance, a line each. */
final class ReplayPrinter {
  private static final int MOST_DOUBTS_SHOWN = 5;

  private final PrintWriter out;
  private final boolean json;
  private final Map<Status, Long> statuses = new EnumMap<>(Status.class);
  private long policies;
  private long refused;
  private long doubted;
  private final List<Update.FixDoubted> firstDoubts = new ArrayList<>();

  ReplayPrinter(PrintWriter out, boolean json) {
    this.out = out;
    this.json = json;
  }

  void print(Replay.Moment moment) {
    for (Update update : moment.updates()) {
      if (update instanceof Update.Guidance guidance) {
        statuses.merge(guidance.status(), 1L, Long::sum);
        GuidanceMessage message = GuidanceMessage.of(guidance);
        // The same bytes on every system, so not println.
        out.print((json ? new String(GuidanceJson.write(message), UTF_8) : line(message)) + "\n");
      } else if (update instanceof Update.NewPolicy) {
        policies++;
      } else if (update instanceof Update.Refused) {
        refused++;
      } else if (update instanceof Update.FixDoubted doubt && ++doubted <= MOST_DOUBTS_SHOWN) {
        firstDoubts.add(doubt);
      }
    }
  }

  private static String line(GuidanceMessage guidance) {
    return subject(guidance) + "  " + answer(guidance);
  }

  static String subject(GuidanceMessage guidance) {
    return "%-20s  %-12s"
        .formatted(
            guidance.fixTime() == null
                ? "(no fix)"
                : guidance.fixTime().truncatedTo(ChronoUnit.SECONDS),
            guidance.vehicle());
  }

  static String answer(GuidanceMessage guidance) {
    String status = Fields.word(guidance.status());
    Action action = guidance.action();
    Eta eta = guidance.eta();
    if (guidance.reason() != null || action == null || eta == null) {
      return guidance.reason() == null ? status : status + ": " + guidance.reason();
    }
    String order =
        action.speedMps() == 0 ? "drift" : "steer " + Wording.compass(action.headingDeg());
    return String.format(
        Locale.ROOT,
        "%s: %s, ETA %.2f h, policy %d",
        status,
        order,
        eta.meanS() / 3600,
        guidance.policySeq());
  }

  void summarise(PrintWriter err) {
    StringJoiner counts = new StringJoiner(", ").setEmptyValue("none");
    statuses.forEach((status, count) -> counts.add(count + " " + Fields.word(status)));
    err.println(
        "Guidance: %s. Policies: %d. Refused messages: %d.".formatted(counts, policies, refused));
    if (doubted > 0) {
      err.println(
          "Doubted fixes: " + doubted + (doubted > firstDoubts.size() ? ". The first:" : "."));
      firstDoubts.forEach(doubt -> err.println("  " + doubt.vehicle() + ": " + doubt.reason()));
    }
  }
}
