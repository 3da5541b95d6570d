package dev.tideway.fetch.poll;

import dev.tideway.fetch.Estimate;
import dev.tideway.format.BadInputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.ArrayList;
import java.util.List;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;

/** Packs the files of a fetch into as few payloads as fit the service's limit, to spare replans. */
final class Payloads {
  /** What a zip adds to a file that does not compress, with room to spare. */
  private static final int OVERHEAD_BYTES = 512;

  private static final int MAX_MEMBERS = 1000;

  private Payloads() {}

  /** The files of each payload. */
  static List<List<Path>> batches(List<Path> files, int maxBytes) throws IOException {
    List<List<Path>> batches = new ArrayList<>();
    long room = 0;
    for (Path file : files) {
      long size = Files.size(file);
      if (size > maxBytes) {
        throw new BadInputException(
            "a part that cannot be split has %s, and the limit is %s; ask for less, or raise limits.payloadBytes"
                .formatted(Estimate.size((double) size), Estimate.size(maxBytes)));
      }
      long packed = size + size / 1000 + OVERHEAD_BYTES;
      if (packed > room || batches.get(batches.size() - 1).size() == MAX_MEMBERS) {
        batches.add(new ArrayList<>());
        room = maxBytes;
      }
      batches.get(batches.size() - 1).add(file);
      room -= packed;
    }
    return batches;
  }

  /** The same files always give the same bytes, and so the same forecast id. */
  static byte[] pack(List<Path> files) throws IOException {
    if (files.size() == 1) {
      return Files.readAllBytes(files.get(0));
    }
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
      for (Path file : files) {
        ZipEntry entry = new ZipEntry(file.getFileName().toString());
        entry.setTimeLocal(LocalDate.of(2000, 1, 1).atStartOfDay());
        zip.putNextEntry(entry);
        Files.copy(file, zip);
      }
    }
    return bytes.toByteArray();
  }
}
