package dev.tideway.learn;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.Medium;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Waypoint;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInput;
import java.io.DataInputStream;
import java.io.DataOutput;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.DateTimeException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The stored form of this package's values: a version byte, then big-endian fields, unrounded. */
final class StoredForm {
  private static final int VERSION = 1;

  interface Writer<T> {
    void write(T value, DataOutput out) throws IOException;
  }

  interface Reader<T> {
    T read(DataInput in) throws IOException;
  }

  private StoredForm() {}

  static <T> byte[] toBytes(T value, Writer<T> writer) {
    return toBytes(VERSION, value, writer);
  }

  static <T> byte[] toBytes(int version, T value, Writer<T> writer) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (DataOutputStream out = new DataOutputStream(bytes)) {
      out.writeByte(version);
      writer.write(value, out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  static <T> T fromBytes(String what, byte[] bytes, Reader<T> reader) {
    return fromBytes(what, bytes, List.of(reader));
  }

  /** For a value that has had several forms: a reader for each version, from the first on. */
  static <T> T fromBytes(String what, byte[] bytes, List<Reader<T>> readers) {
    try (DataInputStream in = new DataInputStream(new ByteArrayInputStream(bytes))) {
      int version = in.readUnsignedByte();
      if (version < VERSION || version > readers.size()) {
        throw new IllegalArgumentException(
            "the stored %s has version %d; this release reads %s"
                .formatted(what, version, readers.size() == 1 ? "1" : "1 to " + readers.size()));
      }
      T value = readers.get(version - 1).read(in);
      if (in.available() > 0) {
        throw new IOException("bytes follow its end");
      }
      return value;
    } catch (IOException | DateTimeException | ArithmeticException e) {
      throw new IllegalArgumentException("the stored " + what + " is damaged or cut short", e);
    }
  }

  static <T> void writeOptional(@Nullable T value, DataOutput out, Writer<T> writer)
      throws IOException {
    out.writeBoolean(value != null);
    if (value != null) {
      writer.write(value, out);
    }
  }

  static <T> @Nullable T readOptional(DataInput in, Reader<T> reader) throws IOException {
    return in.readBoolean() ? reader.read(in) : null;
  }

  static <T> void writeList(List<T> values, DataOutput out, Writer<T> writer) throws IOException {
    out.writeShort(values.size());
    for (T value : values) {
      writer.write(value, out);
    }
  }

  static <T> List<T> readList(DataInput in, int least, int most, Reader<T> reader)
      throws IOException {
    int count = in.readUnsignedShort();
    if (count < least || count > most) {
      throw new IOException("a list has " + count + " entries");
    }
    List<T> values = new ArrayList<>();
    while (values.size() < count) {
      values.add(reader.read(in));
    }
    return List.copyOf(values);
  }

  static void writeNumbers(DataOutput out, double... numbers) throws IOException {
    for (double number : numbers) {
      out.writeDouble(number);
    }
  }

  static double readNumber(DataInput in) throws IOException {
    double number = in.readDouble();
    if (!Double.isFinite(number)) {
      throw new IOException("a number is " + number);
    }
    return number;
  }

  static void writeVelocity(Velocity velocity, DataOutput out) throws IOException {
    writeNumbers(out, velocity.eastMps(), velocity.northMps());
  }

  static Velocity readVelocity(DataInput in) throws IOException {
    return new Velocity(in.readDouble(), in.readDouble());
  }

  static void writePosition(Position place, DataOutput out) throws IOException {
    writeNumbers(out, place.lat(), place.lon());
  }

  static Position readPosition(DataInput in) throws IOException {
    return new Position(in.readDouble(), in.readDouble());
  }

  static void writeWaypoint(Waypoint point, DataOutput out) throws IOException {
    writePosition(point.position(), out);
    Instant time = point.time();
    out.writeLong(time.getEpochSecond());
    out.writeInt(time.getNano());
  }

  static Waypoint readWaypoint(DataInput in) throws IOException {
    return new Waypoint(readPosition(in), Instant.ofEpochSecond(in.readLong(), in.readInt()));
  }

  static void writeQuery(FlowQuery query, DataOutput out) throws IOException {
    out.writeBoolean(query.medium() == Medium.AIR);
    out.writeDouble(query.depthM());
    out.writeBoolean(query.depthAveraged());
  }

  static FlowQuery readQuery(DataInput in) throws IOException {
    Medium medium = in.readBoolean() ? Medium.AIR : Medium.WATER;
    return new FlowQuery(medium, in.readDouble(), in.readBoolean(), 0);
  }
}
