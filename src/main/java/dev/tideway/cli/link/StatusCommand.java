package dev.tideway.cli.link;

import com.google.errorprone.annotations.FormatMethod;
import dev.tideway.cli.ExitCode;
import dev.tideway.cli.Wording;
import dev.tideway.format.message.Fields;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.Offer;
import dev.tideway.format.text.Text;
import dev.tideway.link.PilotClient;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Map;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Spec;

@Command(
    name = "status",
    description = "Show each link, and the orders that wait beside those in force.")
final class StatusCommand implements Callable<Integer> {
  private static final int MAX_LINE_CHARS = 400;

  @Spec private CommandSpec spec;
  @Mixin private PilotOptions options;

  @Override
  public Integer call() throws IOException, InterruptedException {
    try (PilotClient pilot = options.connect()) {
      Map<String, LinkStatus> links = pilot.links();
      if (links.isEmpty()) {
        line("No link has reported to this broker.");
      }
      links.forEach(this::show);
    }
    return ExitCode.DONE;
  }

  private void show(String name, LinkStatus link) {
    line("%s: %s, %s mode", name, link.online() ? "online" : "OFFLINE", Fields.word(link.mode()));
    if (link.fault() != null) {
      line("  FAULT: %s", link.fault());
    }
    for (LinkStatus.Vehicle vehicle : link.vehicles()) {
      line(
          "  %s: %s",
          vehicle.id(),
          vehicle.fixTime() == null ? "no fix" : "last fix " + Wording.clock(vehicle.fixTime()));
      vehicle.warnings().forEach(warning -> line("    WARNING: %s", warning));
      if (vehicle.headingFor() != null) {
        line("    Making for %s", Wording.place(vehicle.headingFor()));
      }
      show("In force", vehicle.inForce());
      show("Sent, not yet delivered", vehicle.sent());
      boolean shadow = link.mode() == LinkStatus.Mode.SHADOW;
      Offer waiting = vehicle.waiting();
      show(shadow ? "Advised" : "Waiting", waiting);
      if (waiting != null && waiting.release() == null && !shadow) {
        String id = vehicle.id().contains(" ") ? "'" + vehicle.id() + "'" : vehicle.id();
        line(
            "    Before %s: tideway link approve %s %s",
            Wording.clock(waiting.staleAt()), id, waiting.id());
      }
    }
  }

  private void show(String heading, @Nullable Offer offer) {
    if (offer == null) {
      return;
    }
    String by = offer.release() == null ? "" : ", approved by " + offer.release().by();
    line(
        "    %s: %s, for the fix of %s%s", heading, offer.id(), Wording.clock(offer.fixTime()), by);
    for (int k = 0; k < offer.waypoints().size(); k++) {
      line("      %d  %s", k + 1, Wording.place(offer.waypoints().get(k)));
    }
    if (offer.danger() != null) {
      line(
          "      HAZARD: they risk land or a zone at %s, at about %s",
          Wording.place(offer.danger().position()), Wording.clock(offer.danger().time()));
    }
    if (!offer.warnings().isEmpty()) {
      line("      Warnings: %s", String.join(", ", offer.warnings()));
    }
  }

  /** The words come from other machines, and must not drive the terminal. */
  @FormatMethod
  private void line(String format, Object... values) {
    PrintWriter out = spec.commandLine().getOut();
    out.println(Text.printable(format.formatted(values), MAX_LINE_CHARS));
  }
}
