package dev.tideway.format.forecast.netcdf;

import dev.tideway.Internal;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** How one value is stored. */
@Internal
public enum ValueType {
  CHAR(1, Double.NaN),
  BYTE(1, Double.NaN),
  UBYTE(1, Double.NaN),
  SHORT(2, -32767),
  USHORT(2, 65535),
  INT(4, -2147483647),
  UINT(4, 4294967295d),
  LONG(8, -0x1p63),
  ULONG(8, 0x1p64),
  FLOAT(4, 0x1.ep122),
  DOUBLE(8, 0x1.ep122);

  public final int size;

  /** What the NetCDF library leaves where nothing was written, unless a variable says otherwise. */
  final double defaultFill;

  ValueType(int size, double defaultFill) {
    this.size = size;
    this.defaultFill = defaultFill;
  }

  public boolean isInteger() {
    return this != FLOAT && this != DOUBLE;
  }

  boolean isSigned() {
    return this == BYTE || this == SHORT || this == INT || this == LONG;
  }

  /** Decodes all the values in a buffer, in its byte order. */
  public void decode(ByteBuffer from, double[] into, int offset) {
    for (int k = offset; from.hasRemaining(); k++) {
      into[k] =
          switch (this) {
            case BYTE -> from.get();
            case CHAR, UBYTE -> from.get() & 0xff;
            case SHORT -> from.getShort();
            case USHORT -> from.getShort() & 0xffff;
            case INT -> from.getInt();
            case UINT -> (double) Integer.toUnsignedLong(from.getInt());
            case LONG -> (double) from.getLong();
            case ULONG ->
                (from.getLong() >>> 1) * 2.0 + (from.get(from.position() - low(from)) & 1);
            case FLOAT -> from.getFloat();
            case DOUBLE -> from.getDouble();
          };
    }
  }

  /** How far back the least significant byte of a long that was just read is. */
  private static int low(ByteBuffer buffer) {
    return buffer.order().equals(ByteOrder.BIG_ENDIAN) ? 1 : Long.BYTES;
  }
}
