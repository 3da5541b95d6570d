package dev.tideway.kafka.records;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.BadInputException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;

/**
 * The frame of every record that is not a client's message: a version byte, and then parts, each
 * after its length in four bytes. A later release may add parts without changing the version.
 */
public final class RecordFrame {
  private static final byte VERSION = 1;

  private final List<byte[]> parts = new ArrayList<>();

  public RecordFrame add(byte[] part) {
    parts.add(part);
    return this;
  }

  public RecordFrame add(String text) {
    return add(text.getBytes(UTF_8));
  }

  public RecordFrame add(long number) {
    return add(Long.toString(number));
  }

  public RecordFrame add(RecordFrame nested) {
    return add(nested.toBytes());
  }

  byte[] bytes(int index) {
    if (index >= parts.size()) {
      throw damaged();
    }
    return parts.get(index);
  }

  public String text(int index) {
    return new String(bytes(index), UTF_8);
  }

  public long number(int index) {
    return Long.parseLong(text(index));
  }

  public RecordFrame nested(int index) {
    return of(bytes(index));
  }

  public int size() {
    return parts.size();
  }

  public byte[] toBytes() {
    int length = 1 + parts.stream().mapToInt(part -> Integer.BYTES + part.length).sum();
    ByteBuffer out = ByteBuffer.allocate(length).put(VERSION);
    parts.forEach(part -> out.putInt(part.length).put(part));
    return out.array();
  }

  public static RecordFrame of(byte[] bytes) {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    if (!in.hasRemaining()) {
      throw damaged();
    }
    byte version = in.get();
    if (version != VERSION) {
      throw new BadInputException(
          "a record has version %d, and this release reads version %d; upgrade it"
              .formatted(version, VERSION));
    }
    RecordFrame read = new RecordFrame();
    while (in.hasRemaining()) {
      int length = in.remaining() < Integer.BYTES ? -1 : in.getInt();
      if (length < 0 || length > in.remaining()) {
        throw damaged();
      }
      byte[] part = new byte[length];
      in.get(part);
      read.add(part);
    }
    return read;
  }

  private static BadInputException damaged() {
    return new BadInputException("a record is damaged, or was not written by Tideway");
  }
}
