package dev.tideway.fetch;

import dev.tideway.fetch.http.Requests;
import dev.tideway.format.BadInputException;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;
import java.util.function.DoubleConsumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A file that can only be taken whole. It is cut here. */
final class FileRemote implements Remote {
  private final Requests requests;
  private final URI address;
  private final Cutter cutter;
  private final Requests.FileVersion file;

  FileRemote(Requests requests, URI address, Cutter cutter) {
    this.requests = requests;
    this.address = address;
    this.cutter = cutter;
    file = requests.version(address);
  }

  @Override
  public String version() {
    // Where the server cannot say whether the file has changed, it may have.
    return file.validator().isEmpty() ? UUID.randomUUID().toString() : file.toString();
  }

  @Override
  public Estimate estimate() {
    return new Estimate("the whole file, to be cut here", (double) Math.max(0, file.length()));
  }

  @Override
  public void save(Path folder, Path scratch, DoubleConsumer progress) throws IOException {
    Path download = scratch.resolve("file");
    requests.download(
        address, file, download, bytes -> progress.accept((double) bytes / file.length()));
    Matcher extension = Pattern.compile("(\\.[a-z]\\w{0,4}){1,2}$").matcher(address.getRawPath());
    try {
      cutter.cut(download, extension.find() ? extension.group() : "", folder);
    } catch (BadInputException e) {
      // It may have been damaged on the way, and must not be resumed from.
      Files.deleteIfExists(download);
      throw e;
    }
  }
}
