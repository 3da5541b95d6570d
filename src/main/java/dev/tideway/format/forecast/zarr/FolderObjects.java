package dev.tideway.format.forecast.zarr;

import dev.tideway.format.BadInputException;
import java.io.File;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A store on disk, with a file for each object. */
record FolderObjects(Path folder) implements ZarrObjects {
  @Override
  public <T> Optional<T> read(String key, @Nullable Part part, Function<byte[], T> decoder) {
    File file = folder.resolve(key).toFile();
    if (!file.isFile()) {
      if (!Files.isDirectory(folder)) {
        throw new BadInputException(folder + " was removed while it was in use");
      }
      return Optional.empty();
    }
    // Not a channel, which an interrupted solve would close in the middle of a read.
    try (RandomAccessFile in = new RandomAccessFile(file, "r")) {
      Part within = Part.within(part, in.length());
      byte[] content = new byte[within.length()];
      in.seek(within.offset());
      in.readFully(content);
      return Optional.of(decoder.apply(content));
    } catch (DamagedObjectException e) {
      throw e.refusalOf(key);
    } catch (IOException e) {
      throw new BadInputException(key + " cannot be read: " + e.getMessage(), e);
    }
  }

  @Override
  public List<String> children() {
    try (Stream<Path> all = Files.list(folder)) {
      return all.filter(Files::isDirectory)
          .map(child -> child.getFileName().toString())
          .sorted()
          .toList();
    } catch (IOException e) {
      throw new BadInputException("it cannot be listed: " + e.getMessage(), e);
    }
  }
}
