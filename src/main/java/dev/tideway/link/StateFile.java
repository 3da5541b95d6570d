package dev.tideway.link;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Json;
import dev.tideway.format.text.JsonValue;
import dev.tideway.journal.AtomicFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.Consumer;

/** A JSON object that a link keeps across restarts. A crash leaves the old one or the new. */
public final class StateFile {
  private static final int VERSION = 1;

  private final Path file;
  private byte[] saved = {};

  public StateFile(Path file) {
    this.file = file;
  }

  /** Does nothing if it was never saved. */
  public void load(Consumer<JsonValue> reader) throws IOException {
    if (!Files.exists(file)) {
      return;
    }
    try {
      JsonValue state = Json.read(Files.readAllBytes(file));
      if (state.get("version").integer(1, Integer.MAX_VALUE) > VERSION) {
        throw new BadInputException("it was written by a later Tideway");
      }
      reader.accept(state);
    } catch (BadInputException e) {
      throw new BadInputException(
          "%s cannot be read: %s. Move it away, and the link starts without it"
              .formatted(file, e.getMessage()),
          e);
    }
  }

  /** Leaves the disk alone if the fields are as they were. */
  public void save(Json.Content fields) throws IOException {
    byte[] bytes =
        Json.write(
            out -> {
              out.writeStartObject();
              out.writeNumberField("version", VERSION);
              fields.writeTo(out);
              out.writeEndObject();
            });
    if (!Arrays.equals(bytes, saved)) {
      AtomicFiles.replace(file, bytes, file.resolveSibling(file.getFileName() + ".new"));
      saved = bytes;
    }
  }
}
