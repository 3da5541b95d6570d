package dev.tideway.cli.link;

import dev.tideway.format.BadInputException;
import dev.tideway.link.LinkSettings;
import dev.tideway.link.glider.GliderAdapter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.OptionalDouble;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "slocum",
    description = {
      "Follow a Slocum's folder on a dock server, and leave its goto file there.",
      "Its memory and its record go in DIR/tideway-link, unless --data is given."
    },
    footer = {
      "%nExample:",
      "  tideway link slocum --folder gliders/unit_1033 --broker tcp://localhost:1883"
    })
final class SlocumCommand implements Callable<Integer> {
  @Option(
      names = "--folder",
      paramLabel = "DIR",
      required = true,
      description = "The glider's folder, which holds logs/ and to-glider/.")
  private Path folder = Path.of("");

  @Option(
      names = "--goto",
      paramLabel = "NN",
      description = "The goto_lNN.ma that its mission reads (default: 10).")
  private int gotoNumber = 10;

  @Option(
      names = "--declination",
      paramLabel = "DEG",
      description =
          "Magnetic north, in degrees east of true, where the log does not give it (default: from the World Magnetic Model).")
  private @Nullable Double declinationDeg;

  @Mixin private LinkOptions options;

  @Override
  public Integer call() throws IOException {
    if (gotoNumber < 0 || gotoNumber > 99) {
      throw new BadInputException("--goto is " + gotoNumber + "; it must be from 0 to 99");
    }
    if (declinationDeg != null && !(Math.abs(declinationDeg) <= 180)) {
      throw new BadInputException("--declination must be from -180 to 180");
    }
    OptionalDouble declination =
        declinationDeg == null ? OptionalDouble.empty() : OptionalDouble.of(declinationDeg);
    LinkSettings settings = GliderFolder.settings(options, folder);
    return options.run(
        settings, GliderAdapter.slocum(folder, settings.data(), gotoNumber, declination));
  }
}
