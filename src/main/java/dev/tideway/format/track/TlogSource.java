package dev.tideway.format.track;

import dev.tideway.format.mavlink.Packet;
import dev.tideway.format.mavlink.PacketDecoder;
import dev.tideway.format.mavlink.PacketDecoder.Outcome;
import dev.tideway.format.mavlink.Telemetry;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.ReadableByteChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.BiConsumer;

/**
 * A ground station's MAVLink telemetry log. Each record is a packet, after the time of its receipt
 * in big-endian microseconds.
 */
final class TlogSource implements TrackSource {
  private static final Duration FIX_INTERVAL = Duration.ofSeconds(1);
  private static final int STAMP_BYTES = Long.BYTES;

  /** The format must show itself within this much of a file. */
  private static final int HEAD_BYTES = 1 << 16;

  private final Path file;

  private TlogSource(Path file) {
    this.file = file;
  }

  /** A log is mostly records, some with a checksum that proves them. */
  static Optional<TrackSource> of(Path file) throws IOException {
    try (ReadableByteChannel in = Files.newByteChannel(file)) {
      Records records = new Records(in);
      boolean[] proved = {false};
      while (records.bytesRead < HEAD_BYTES && records.hasNext()) {
        records.next((packet, received) -> proved[0] = true);
      }
      return proved[0] && records.bytesSkipped < records.bytesRead / 2
          ? Optional.of(new TlogSource(file))
          : Optional.empty();
    }
  }

  @Override
  public String format() {
    return "MAVLink telemetry";
  }

  @Override
  public void read(RowSink rows) throws IOException {
    try (ReadableByteChannel in = Files.newByteChannel(file)) {
      Records records = new Records(in);
      Telemetry telemetry = new Telemetry(FIX_INTERVAL, receiver(rows, records));
      rows.note("a row is one second of an autopilot's positions, and is numbered by its packet");
      boolean wasSound = true;
      while (records.hasNext()) {
        boolean sound = records.next(telemetry::accept);
        if (wasSound && !sound) {
          rows.skip(records.count + 1, Reason.GARBLED, "a packet is damaged or cut off");
        }
        wasSound = sound;
      }
      telemetry.finish();
    }
  }

  private static Telemetry.Receiver receiver(RowSink rows, Records records) {
    return new Telemetry.Receiver() {
      @Override
      public void fix(int system, Fix fix, boolean datedByReceipt) {
        String vehicle = Telemetry.vehicleName(system);
        if (datedByReceipt) {
          rows.note("where " + vehicle + " gives no UTC, its times are the ground station's");
        }
        if (fix.flow() != null) {
          rows.note("the flow is the wind that the autopilot estimated");
        }
        rows.add(records.count + 1, vehicle, fix);
      }

      @Override
      public void noFix(int system, Telemetry.Lack lack) {
        Reason reason = lack == Telemetry.Lack.GPS ? Reason.FLAGGED : Reason.TIME;
        rows.skip(records.count + 1, reason, lack.toString());
      }
    };
  }

  /** Walks the records, and finds the next after damage. */
  private static final class Records {
    private static final int LOOK_AHEAD = 2 * STAMP_BYTES + PacketDecoder.MAX_BYTES + 1;

    /** In a class of its own, so that files of other kinds seldom load the library. */
    private static final class Shared {
      static final PacketDecoder DECODER = new PacketDecoder(Telemetry.MESSAGES);
    }

    private final ReadableByteChannel in;
    private final ByteBuffer bytes = ByteBuffer.allocate(1 << 16).limit(0);
    private boolean ended;
    long count;
    long bytesRead;
    long bytesSkipped;

    Records(ReadableByteChannel in) {
      this.in = in;
    }

    boolean hasNext() throws IOException {
      while (!ended && bytes.remaining() < LOOK_AHEAD) {
        ended = in.read(bytes.compact()) < 0;
        bytes.flip();
      }
      return bytes.hasRemaining();
    }

    /** Takes one record or, returning false, one byte that does not begin one. */
    boolean next(BiConsumer<Packet, Instant> receiver) {
      int start = bytes.position();
      int length = beginsRecord(start) ? PacketDecoder.length(bytes, start + STAMP_BYTES) : 0;
      int end = start + STAMP_BYTES + length;
      boolean sound = false;
      if (length > 0) {
        Instant received = Instant.ofEpochMilli(bytes.getLong(start) / 1000);
        Outcome outcome =
            Shared.DECODER.decode(
                bytes, start + STAMP_BYTES, packet -> receiver.accept(packet, received));
        boolean followed = end + STAMP_BYTES >= bytes.limit() || beginsRecord(end);
        sound = outcome == Outcome.DECODED || (outcome == Outcome.UNWANTED && followed);
      }
      bytes.position(sound ? end : start + 1);
      bytesRead += bytes.position() - start;
      bytesSkipped += sound ? 0 : 1;
      count += sound ? 1 : 0;
      return sound;
    }

    /** A time's first byte is 0 until the year 4253. */
    private boolean beginsRecord(int index) {
      return index + STAMP_BYTES < bytes.limit()
          && bytes.get(index) == 0
          && PacketDecoder.isMarker(bytes.get(index + STAMP_BYTES));
    }
  }
}
