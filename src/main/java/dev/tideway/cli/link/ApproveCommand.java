package dev.tideway.cli.link;

import dev.tideway.cli.ExitCode;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.Approval;
import dev.tideway.format.message.LinkStatus.Vehicle;
import dev.tideway.format.message.Offer;
import dev.tideway.format.text.Text;
import dev.tideway.link.PilotClient;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
    name = "approve",
    description = "Approve the orders that 'link status' shows, or decline them.")
final class ApproveCommand implements Callable<Integer> {
  private static final Duration FIRST_STATUS = Duration.ofSeconds(3);

  /** An upload over a poor radio takes a while. */
  private static final Duration ANSWER = Duration.ofSeconds(45);

  private static final int MAX_WARNING_CHARS = 1000;

  @Spec private CommandSpec spec;

  @Parameters(index = "0", paramLabel = "VEHICLE", description = "The vehicle's id.")
  private String vehicle = "";

  @Parameters(index = "1", paramLabel = "ORDERS", description = "The id of its orders.")
  private String offer = "";

  @Option(
      names = "--decline",
      description = "Decline them, or take them back if the vehicle has not fetched them.")
  private boolean decline;

  @Option(
      names = "--by",
      paramLabel = "NAME",
      description = "Whose word it is, for the record (default: your user name).")
  private @Nullable String by;

  @Mixin private PilotOptions options;

  @Override
  public Integer call() throws IOException, InterruptedException {
    Approval word = new Approval(offer, !decline, by != null ? by : options.user());
    try (PilotClient pilot = options.connect()) {
      Vehicle before =
          pilot
              .awaitVehicle(
                  vehicle, v -> names(v.waiting()) || (decline && names(v.sent())), FIRST_STATUS)
              .orElseThrow(this::notOnOffer);
      pilot.send(vehicle, word);
      Predicate<Vehicle> answered = now -> isDone(now) || !complaints(before, now).isEmpty();
      Vehicle after =
          pilot
              .awaitVehicle(vehicle, answered, ANSWER)
              .orElseThrow(
                  () ->
                      new IOException("the link has not confirmed it; see 'tideway link status'"));
      List<String> complaints = complaints(before, after);
      if (!complaints.isEmpty()) {
        throw new IOException(Text.printable(String.join(" ", complaints), MAX_WARNING_CHARS));
      }
      String outcome = decline ? "declined" : names(after.inForce()) ? "delivered" : "sent";
      spec.commandLine().getOut().printf("Orders %s for %s are %s.%n", offer, vehicle, outcome);
    }
    return ExitCode.DONE;
  }

  private boolean isDone(Vehicle now) {
    boolean out = names(now.sent()) || names(now.inForce());
    return decline ? !out && !names(now.waiting()) : out;
  }

  /** The new warnings that name these orders. */
  private List<String> complaints(Vehicle before, Vehicle now) {
    return now.warnings().stream()
        .filter(warning -> warning.contains(offer) && !before.warnings().contains(warning))
        .toList();
  }

  private boolean names(@Nullable Offer shown) {
    return shown != null && shown.id().equals(offer);
  }

  private BadInputException notOnOffer() {
    return new BadInputException(
        "no running link has orders %s waiting for %s; see 'tideway link status'"
            .formatted(Text.quote(offer), Text.quote(vehicle)));
  }
}
