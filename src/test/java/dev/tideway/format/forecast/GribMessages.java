package dev.tideway.format.forecast;

import dev.tideway.geo.Velocity;
import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Writes simply packed GRIB messages of {@link KnownSea}'s flow on its grid. */
final class GribMessages {
  static final int WESTWARDS = 0x80;
  static final int NORTHWARDS = 0x40;
  static final int BY_COLUMN = 0x20;
  static final int BACK_AND_FORTH = 0x10;

  private static final int NX = KnownSea.LONS.length;
  private static final int NY = KnownSea.LATS.length;

  private final int edition;
  private final int scan;
  private final ByteArrayOutputStream file = new ByteArrayOutputStream();
  private int member = -1;

  GribMessages(int edition, int scan) {
    this.edition = edition;
    this.scan = scan;
  }

  /** The current at every step: all of v, latest first, then another parameter, then all of u. */
  static GribMessages sea(int edition, int scan) {
    GribMessages messages = new GribMessages(edition, scan);
    IntStream.of(9, 3, 0).forEach(hours -> messages.add(1, hours, 0, 1));
    messages.add(20, 0, 0, 1);
    IntStream.of(0, 3, 9).forEach(hours -> messages.add(0, hours, 0, 1));
    return messages;
  }

  /** What is added from now on belongs to this member of an ensemble, in edition 2. */
  GribMessages member(int number) {
    member = number;
    return this;
  }

  /** Adds u (0), v (1) or something else, as a share of the sea's flow. */
  GribMessages add(int parameter, int hours, int depthM, double share) {
    byte[] bitmap = new byte[(NX * NY + 7) / 8];
    ByteArrayOutputStream data = new ByteArrayOutputStream();
    for (int k = 0; k < NX * NY; k++) {
      int line = k / ((scan & BY_COLUMN) == 0 ? NX : NY);
      int length = (scan & BY_COLUMN) == 0 ? NX : NY;
      int along =
          (scan & BACK_AND_FORTH) != 0 && line % 2 == 1 ? length - 1 - k % length : k % length;
      int i = column((scan & BY_COLUMN) == 0 ? along : line);
      int j = row((scan & BY_COLUMN) == 0 ? line : along);
      if (i != 2 || j != 1) {
        Velocity flow = KnownSea.flow(KnownSea.LATS[j], KnownSea.LONS[i], hours);
        bitmap[k / 8] |= (byte) (0x80 >> (k % 8));
        // The reference is -256, the binary scale -1 and the decimal scale 2.
        data.writeBytes(
            octets(
                2,
                Math.round(
                    2
                        * (256
                            + 100 * share * (parameter == 0 ? flow.eastMps() : flow.northMps())))));
      }
    }
    file.writeBytes(
        edition == 1
            ? edition1(parameter, hours, depthM, bitmap, data.toByteArray())
            : edition2(parameter, hours, depthM, bitmap, data.toByteArray()));
    return this;
  }

  private int column(int scanned) {
    return (scan & WESTWARDS) == 0 ? scanned : NX - 1 - scanned;
  }

  private int row(int scanned) {
    return (scan & NORTHWARDS) != 0 ? scanned : NY - 1 - scanned;
  }

  private byte[] edition1(int parameter, int hours, int depthM, byte[] bitmap, byte[] data) {
    byte[] body =
        join(
            section(
                3,
                octets(
                    1,
                    2,
                    7,
                    0,
                    255,
                    0xc0,
                    49 + parameter,
                    160,
                    0,
                    depthM,
                    24,
                    1,
                    1,
                    0,
                    0,
                    1,
                    hours,
                    0,
                    0,
                    0,
                    0,
                    0,
                    21,
                    0,
                    0,
                    2)),
            section(
                3,
                octets(1, 0, 255, 0),
                octets(2, NX, NY),
                corner(3, 0, 0),
                octets(1, 0x80),
                corner(3, NX - 1, NY - 1),
                octets(2, 500, 500),
                octets(1, scan, 0, 0, 0, 0)),
            section(3, octets(1, 0, 0, 0), bitmap),
            section(
                3,
                octets(1, 0),
                octets(2, -1),
                octets(4, 0xc3100000L),
                octets(1, 16),
                data,
                octets(1, 0)));
    return join(ascii("GRIB"), octets(3, body.length + 12), octets(1, 1), body, ascii("7777"));
  }

  private byte[] edition2(int parameter, int hours, int depthM, byte[] bitmap, byte[] data) {
    byte[] body =
        join(
            section(
                4,
                octets(1, 1, 0, 7, 0, 0, 2, 0, 1),
                octets(2, 2024),
                octets(1, 1, 1, 0, 0, 0, 0, 1)),
            section(
                4,
                octets(1, 3, 0),
                octets(4, (long) NX * NY),
                octets(1, 0, 0, 0, 0, 6),
                new byte[15],
                octets(4, NX, NY, 0, 0),
                corner(4, 0, 0),
                octets(1, 48),
                corner(4, NX - 1, NY - 1),
                octets(4, 500_000, 500_000),
                octets(1, scan)),
            section(
                4,
                octets(1, 4, 0, 0, 0, member < 0 ? 0 : 1, 1, 2 + parameter, 2, 0, 0, 0, 0, 0, 1),
                octets(4, hours),
                octets(1, 160, 0),
                octets(4, depthM),
                octets(1, 255, 0, 0, 0, 0, 0),
                member < 0 ? new byte[0] : octets(1, 3, member, 3)),
            section(
                4,
                octets(1, 5),
                octets(4, data.length / 2),
                octets(2, 0),
                ByteBuffer.allocate(4).putFloat(-256).array(),
                octets(2, -1, 2),
                octets(1, 16, 0)),
            section(4, octets(1, 6, 0), bitmap),
            section(4, octets(1, 7), data));
    return join(
        ascii("GRIB"), octets(1, 0, 0, 10, 2), octets(4, 0, body.length + 20), body, ascii("7777"));
  }

  private byte[] corner(int size, int i, int j) {
    double lon = KnownSea.LONS[column(i)] + (edition == 1 ? 0 : 360);
    double unit = edition == 1 ? 1e3 : 1e6;
    return octets(size, Math.round(KnownSea.LATS[row(j)] * unit), Math.round(lon * unit));
  }

  /** Numbers of one size; a negative one as a sign and a magnitude. */
  private static byte[] octets(int size, long... numbers) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    for (long number : numbers) {
      long bits = number < 0 ? (1L << (8 * size - 1)) - number : number;
      out.write(ByteBuffer.allocate(8).putLong(bits).array(), 8 - size, size);
    }
    return out.toByteArray();
  }

  private static byte[] section(int lengthOctets, byte[]... parts) {
    byte[] content = join(parts);
    return join(octets(lengthOctets, content.length + lengthOctets), content);
  }

  static byte[] ascii(String text) {
    return text.getBytes(StandardCharsets.US_ASCII);
  }

  static byte[] join(byte[]... parts) {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    Stream.of(parts).forEach(out::writeBytes);
    return out.toByteArray();
  }

  byte[] bytes() {
    return file.toByteArray();
  }
}
