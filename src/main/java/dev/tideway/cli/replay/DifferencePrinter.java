package dev.tideway.cli.replay;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.message.GuidanceJson;
import dev.tideway.format.text.Json;
import dev.tideway.service.Comparison;
import java.io.PrintWriter;
import java.util.Locale;

/** Prints what {@code replay --compare} finds: for a program all of it, for a person the start. */
final class DifferencePrinter {
  private static final int MAX_SHOWN = 20;

  private final PrintWriter out;
  private final boolean json;
  private long shown;

  DifferencePrinter(PrintWriter out, boolean json) {
    this.out = out;
    this.json = json;
  }

  void print(Comparison.Difference difference) {
    if (json) {
      line(
          to -> {
            to.writeNumberField("headingDifferenceDeg", difference.headingDeg());
            to.writeNumberField("etaDifferencePercent", 100 * difference.etaShare());
            to.writeFieldName("recorded");
            to.writeRawValue(new String(GuidanceJson.write(difference.recorded()), UTF_8));
            to.writeFieldName("replayed");
            to.writeRawValue(new String(GuidanceJson.write(difference.replayed()), UTF_8));
          });
    } else if (shown++ < MAX_SHOWN) {
      out.println(ReplayPrinter.subject(difference.recorded()).stripTrailing());
      out.println("  recorded  " + ReplayPrinter.answer(difference.recorded()));
      out.println("  replayed  " + ReplayPrinter.answer(difference.replayed()));
    }
  }

  void summarise(Comparison.Summary summary) {
    if (json) {
      line(
          to -> {
            to.writeNumberField("compared", summary.compared());
            to.writeNumberField("differing", summary.differing());
            to.writeNumberField("unmatched", summary.unmatched());
            to.writeNumberField("maxHeadingDifferenceDeg", summary.maxHeadingDeg());
            to.writeNumberField("maxEtaDifferencePercent", 100 * summary.maxEtaShare());
          });
      return;
    }
    if (shown > MAX_SHOWN) {
      out.println("... and " + (shown - MAX_SHOWN) + " more, which --json lists.");
    }
    out.println(
        String.format(
            Locale.ROOT,
            "%d of %d differ past the tolerance. Largest differences: %.1f° in heading, %.2f%% in ETA.",
            summary.differing(),
            summary.compared(),
            summary.maxHeadingDeg(),
            100 * summary.maxEtaShare()));
    if (summary.unmatched() > 0) {
      out.println("Not compared, since the fix is not in the recording: " + summary.unmatched());
    }
  }

  private void line(Json.Content fields) {
    byte[] bytes =
        Json.write(
            to -> {
              to.writeStartObject();
              fields.writeTo(to);
              to.writeEndObject();
            });
    out.print(new String(bytes, UTF_8) + "\n");
  }
}
