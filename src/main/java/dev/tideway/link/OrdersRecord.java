package dev.tideway.link;

import static java.nio.file.StandardOpenOption.APPEND;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.SYNC;

import dev.tideway.format.message.Fields;
import dev.tideway.format.message.Offer;
import dev.tideway.format.text.Json;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.InstantSource;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** What was sent, when and on whose word: a JSON object a line, which is only ever added to. */
final class OrdersRecord {
  private static final Logger LOG = LoggerFactory.getLogger(OrdersRecord.class);
  private static final int VERSION = 1;

  enum Event {
    /** Written before the orders are touched, and with the whole file. */
    APPROVED,
    DECLINED,
    /** An approval that named no orders that could be sent. */
    REFUSED,
    SENT,
    FAILED,
    DELIVERED,
    WITHDRAWN,
    /** Approved orders were given up before they could be sent, or were never seen to arrive. */
    LAPSED,
    OVERRIDDEN,
    COPIED
  }

  private final Path file;
  private final InstantSource wall;

  OrdersRecord(Path file, InstantSource wall) throws IOException {
    this.file = file;
    this.wall = wall;
    if (endsInMidLine()) {
      Files.write(file, new byte[] {'\n'}, APPEND);
    }
  }

  /** As after a power cut. The next line must not be lost in it. */
  private boolean endsInMidLine() throws IOException {
    if (!Files.exists(file) || Files.size(file) == 0) {
      return false;
    }
    try (RandomAccessFile in = new RandomAccessFile(file.toFile(), "r")) {
      in.seek(in.length() - 1);
      return in.read() != '\n';
    }
  }

  void add(String vehicle, Event event, @Nullable Offer offer, @Nullable String note)
      throws IOException {
    byte[] json =
        Json.write(
            out -> {
              out.writeStartObject();
              out.writeNumberField("version", VERSION);
              out.writeStringField(
                  "time", wall.instant().truncatedTo(ChronoUnit.SECONDS).toString());
              out.writeStringField("vehicle", vehicle);
              out.writeStringField("event", Fields.word(event));
              if (offer != null) {
                out.writeStringField("offer", offer.id());
                if (offer.release() != null) {
                  out.writeStringField("by", offer.release().by());
                }
              }
              if (note != null) {
                out.writeStringField("note", note);
              }
              Offer.write(out, "orders", event == Event.APPROVED ? offer : null);
              out.writeEndObject();
            });
    byte[] line = Arrays.copyOf(json, json.length + 1);
    line[json.length] = '\n';
    Files.write(file, line, CREATE, APPEND, SYNC);
    LOG.info(
        "{}: {}{}{}",
        vehicle,
        Fields.word(event),
        offer == null ? "" : " orders " + offer.id(),
        note == null ? "" : " (" + note + ")");
  }
}
