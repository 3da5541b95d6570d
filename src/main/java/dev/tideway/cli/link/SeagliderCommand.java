package dev.tideway.cli.link;

import dev.tideway.link.LinkSettings;
import dev.tideway.link.glider.GliderAdapter;
import java.io.IOException;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "seaglider",
    description = {
      "Follow a Seaglider's folder on a base station, and leave its targets there.",
      "Its memory and its record go in DIR/tideway-link, unless --data is given."
    },
    footer = {
      "%nExample:",
      "  tideway link seaglider --folder sg272/current --broker tcp://localhost:1883"
    })
final class SeagliderCommand implements Callable<Integer> {
  @Option(
      names = "--folder",
      paramLabel = "DIR",
      required = true,
      description = "The mission's folder, which holds comm.log.")
  private Path folder = Path.of("");

  @Mixin private LinkOptions options;

  @Override
  public Integer call() throws IOException {
    LinkSettings settings = GliderFolder.settings(options, folder);
    return options.run(settings, GliderAdapter.seaglider(folder, settings.data()));
  }
}
