package dev.tideway.cli.link;

import dev.tideway.link.LinkSettings;
import java.io.IOException;
import java.nio.file.Path;

/** What a glider's link takes from its folder, unless flags say otherwise. */
final class GliderFolder {
  private GliderFolder() {}

  /** Missions of different gliders are often called alike, so the folder above names it too. */
  static LinkSettings settings(LinkOptions options, Path folder) throws IOException {
    Path whole = folder.toAbsolutePath().normalize();
    int depth = whole.getNameCount();
    String name = depth == 0 ? "glider" : whole.subpath(Math.max(0, depth - 2), depth).toString();
    return options.settings(
        name.replace('/', '.').replaceFirst("^[.:@-]", "_"), folder.resolve("tideway-link"));
  }
}
