package dev.tideway.format.forecast.archive;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.text.Text;
import java.io.BufferedInputStream;
import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.LongStream;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.archivers.ArchiveEntry;
import org.apache.commons.compress.archivers.ArchiveInputStream;
import org.apache.commons.compress.archivers.tar.TarArchiveInputStream;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipArchiveInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.apache.commons.io.input.CloseShieldInputStream;
import org.tukaani.xz.XZInputStream;

/** Takes files out of gzip, bzip2, xz, zip and tar, within one limit on all that comes out. */
public final class Unpacker {
  private static final int MAX_MEMBERS = 2000;
  private static final int MAX_NESTING = 3;
  private static final int PEEK_BYTES = 1 << 14;
  private static final String XZ = "\3757zXZ\0";

  /** What {@code xz -9} needs to unpack, and a little more. */
  private static final int MAX_XZ_MEMORY_KIB = 66 << 10;

  private static final String ZIP_MEMBER = "PK\3\4";
  private static final String ZIP_END = "PK\5\6";

  /** A zip's last record, with the longest comment. */
  private static final int MAX_ZIP_END_BYTES = 22 + 0xffff;

  /** More than this goes to temporary files, which are mapped and at once deleted. */
  private static final int MAX_ON_HEAP = 32 << 20;

  /** A file and its name in its archive, which is empty outside one. */
  public record Member(String name, Bytes content) {}

  private final long maxBytes;
  private final Predicate<Bytes> isWanted;
  private final List<Member> members = new ArrayList<>();
  private long bytesOut;
  private int entries;

  private Unpacker(long maxBytes, Predicate<Bytes> isWanted) {
    this.isWanted = isWanted;
    this.maxBytes = maxBytes;
  }

  /**
   * The plain files in some bytes: just those bytes, if they are not packed.
   *
   * @param isWanted is shown the start of a compressed file; if it says no, only that start is
   *     given
   */
  public static List<Member> unpack(Bytes bytes, long maxBytes, Predicate<Bytes> isWanted) {
    Unpacker unpacker = new Unpacker(maxBytes, isWanted);
    try {
      unpacker.add("", bytes, 0);
    } catch (IOException e) {
      throw new BadInputException(
          e instanceof EOFException
                  || String.valueOf(e.getMessage())
                      .matches("(?i).*(truncated|unexpected end|premature).*")
              ? "it is truncated: its compressed data end too soon"
              : "it cannot be unpacked: " + e.getMessage(),
          e);
    }
    return unpacker.members;
  }

  public static boolean isPacked(Bytes bytes) {
    return isCompressed(bytes) || isArchive(bytes);
  }

  private static boolean isCompressed(Bytes bytes) {
    return bytes.hasAt(0, "\037\213") || bytes.hasAt(0, "BZh") || bytes.hasAt(0, XZ);
  }

  private static boolean isArchive(Bytes bytes) {
    return bytes.hasAt(0, ZIP_MEMBER) || bytes.hasAt(257, "ustar");
  }

  private void add(String name, Bytes bytes, int nesting) throws IOException {
    if (!isPacked(bytes)) {
      members.add(new Member(name, bytes));
    } else if (nesting == MAX_NESTING) {
      throw new BadInputException("it is packed more than " + MAX_NESTING + " times over");
    } else if (isArchive(bytes)) {
      addEntries(bytes, nesting);
    } else {
      try (InputStream plain = inflating(bytes)) {
        byte[] start = plain.readNBytes(PEEK_BYTES);
        // What is not wanted is known by its start, and need not be inflated any further.
        Bytes peeked = Bytes.of(start);
        add(
            name,
            isPacked(peeked) || isWanted.test(peeked) ? drain(start, plain) : peeked,
            nesting + 1);
      }
    }
  }

  private static InputStream inflating(Bytes bytes) throws IOException {
    InputStream packed = new BufferedInputStream(bytes.stream(), 1 << 16);
    if (bytes.hasAt(0, XZ)) {
      return new XZInputStream(packed, MAX_XZ_MEMORY_KIB);
    }
    return bytes.hasAt(0, "BZh")
        ? new BZip2CompressorInputStream(packed, true)
        : new GZIPInputStream(packed, 1 << 16);
  }

  private void addEntries(Bytes bytes, int nesting) throws IOException {
    boolean isZip = bytes.hasAt(0, ZIP_MEMBER);
    if (isZip && !hasZipEnd(bytes)) {
      // The library takes a cut between two members for the end.
      throw new EOFException();
    }
    InputStream packed = new BufferedInputStream(bytes.stream(), 1 << 16);
    try (ArchiveInputStream<?> archive =
        isZip
            ? new ZipArchiveInputStream(packed, "UTF-8", true, true)
            : new TarArchiveInputStream(packed)) {
      ArchiveEntry entry = archive.getNextEntry();
      while (entry != null) {
        if (++entries > MAX_MEMBERS) {
          throw new BadInputException("it holds more than %,d files".formatted(MAX_MEMBERS));
        }
        CRC32 checksum = new CRC32();
        Bytes content = drain(new byte[0], new CheckedInputStream(archive, checksum));
        // The library checks no member's checksum, and may learn it only on the way to the next.
        ArchiveEntry next = archive.getNextEntry();
        if (entry instanceof ZipArchiveEntry zipped && zipped.getCrc() != checksum.getValue()) {
          throw new BadInputException(
              "it is damaged: " + Text.quote(entry.getName()) + " fails its checksum");
        }
        add(entry.getName(), content, nesting + 1);
        entry = next;
      }
    }
  }

  private static boolean hasZipEnd(Bytes bytes) {
    return LongStream.rangeClosed(1, Math.min(bytes.size(), MAX_ZIP_END_BYTES))
        .anyMatch(back -> bytes.hasAt(bytes.size() - back, ZIP_END));
  }

  private Bytes drain(byte[] start, InputStream rest) throws IOException {
    InputStream all =
        new SequenceInputStream(new ByteArrayInputStream(start), CloseShieldInputStream.wrap(rest));
    int room = (int) Math.max(0, MAX_ON_HEAP - bytesOut);
    byte[] piece = all.readNBytes(room + 1);
    count(piece.length);
    if (piece.length <= room) {
      return Bytes.of(piece);
    }
    try (FileChannel spill =
        FileChannel.open(
            Files.createTempFile("tideway-", ".unpacked"),
            StandardOpenOption.READ,
            StandardOpenOption.WRITE,
            StandardOpenOption.DELETE_ON_CLOSE)) {
      OutputStream out = Channels.newOutputStream(spill);
      while (piece.length > 0) {
        out.write(piece);
        piece = all.readNBytes(1 << 20);
        count(piece.length);
      }
      return Bytes.map(spill);
    }
  }

  private void count(int bytes) {
    bytesOut += bytes;
    if (bytesOut > maxBytes) {
      throw new BadInputException(
          "it unpacks to more than the limit of %,d bytes".formatted(maxBytes));
    }
  }
}
