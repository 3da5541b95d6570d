package dev.tideway.journal;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.nio.ByteBuffer;
import java.util.zip.CRC32C;

/**
 * The layout of the file, which docs/recordings.md describes: a signature, then for each entry a
 * head, its name, its payload and a checksum of those two. The head has a checksum of its own, so a
 * damaged length is never trusted.
 */
final class JournalFormat {
  static final byte[] MAGIC = "TIDEWAY".getBytes(US_ASCII);
  static final byte VERSION = 1;
  static final int SIGNATURE_BYTES = 8;

  /** Kind, flags, time, the lengths of name and payload, and the checksum of all those. */
  static final int HEAD_BYTES = 1 + 1 + 8 + 2 + 4 + 4;

  static final int CHECKSUM_BYTES = 4;
  static final int MAX_NAME_BYTES = 0xffff;

  /** MQTT carries nothing larger. */
  static final int MAX_PAYLOAD_BYTES = 1 << 28;

  static final int RETAINED = 1;

  /** The payload is the offset of an earlier entry, whose payload stands for it. */
  static final int REPEAT = 2;

  private JournalFormat() {}

  record Head(byte kind, int flags, long timeMs, int nameBytes, int payloadBytes) {
    long frameBytes() {
      return (long) HEAD_BYTES + nameBytes + payloadBytes + CHECKSUM_BYTES;
    }

    byte[] toBytes() {
      ByteBuffer head = ByteBuffer.allocate(HEAD_BYTES);
      head.put(kind).put((byte) flags).putLong(timeMs);
      head.putShort((short) nameBytes).putInt(payloadBytes);
      return head.putInt(checksumOfHead(head.array(), 0)).array();
    }

    static boolean isAt(byte[] bytes, int at) {
      ByteBuffer head = ByteBuffer.wrap(bytes);
      int payloadBytes = head.getInt(at + 12);
      return payloadBytes >= 0
          && payloadBytes <= MAX_PAYLOAD_BYTES
          && head.getInt(at + HEAD_BYTES - CHECKSUM_BYTES) == checksumOfHead(bytes, at);
    }

    static Head of(byte[] bytes) {
      ByteBuffer head = ByteBuffer.wrap(bytes);
      return new Head(
          head.get(), head.get(), head.getLong(), head.getShort() & 0xffff, head.getInt());
    }

    private static int checksumOfHead(byte[] bytes, int at) {
      CRC32C crc = new CRC32C();
      crc.update(bytes, at, HEAD_BYTES - CHECKSUM_BYTES);
      return (int) crc.getValue();
    }
  }

  static int checksum(byte[] name, byte[] payload) {
    CRC32C crc = new CRC32C();
    crc.update(name);
    crc.update(payload);
    return (int) crc.getValue();
  }
}
