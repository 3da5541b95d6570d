package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.message.MissionJson;
import dev.tideway.format.text.Json;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.Function;

/** Reads the JSON files that commands are given. A refusal starts with the file's name. */
@Internal
public final class Documents {
  private Documents() {}

  /** Reads a file, or standard input for "-". */
  public static <T> T read(Path file, Function<byte[], T> reader) throws IOException {
    boolean piped = file.toString().equals("-");
    String name = piped ? "standard input" : file.toString();
    if (Files.isDirectory(file)) {
      throw new BadInputException(name + ": it is a folder, not a file");
    }
    byte[] bytes;
    try (InputStream in = piped ? System.in : Files.newInputStream(file)) {
      bytes = in.readNBytes(Json.MAX_BYTES + 1);
    }
    if (bytes.length > Json.MAX_BYTES) {
      throw new BadInputException(name + ": it is over the limit of " + Json.MAX_BYTES + " bytes");
    }
    try {
      return reader.apply(bytes);
    } catch (BadInputException e) {
      throw new BadInputException(name + ": " + e.getMessage(), e);
    }
  }

  /** Reads a mission, and warns of each field in it that means nothing. */
  public static Mission mission(Path file, PrintWriter err) throws IOException {
    return mission(file, err, MissionJson::read);
  }

  public static Mission mission(Path file, PrintWriter err, Function<byte[], Mission> reader)
      throws IOException {
    return read(
        file,
        bytes -> {
          MissionJson.ignoredFields(bytes)
              .forEach(remark -> err.println("tideway: " + file + ": " + remark));
          err.flush();
          return reader.apply(bytes);
        });
  }

  /** The start of a mission that is planned without a fix. */
  public static Waypoint start(Mission mission, Object name) {
    return mission
        .start()
        .orElseThrow(
            () ->
                new BadInputException(
                    name + ": start is missing; without a fix, it must give lat, lon and time"));
  }
}
