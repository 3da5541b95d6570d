package dev.tideway.format.forecast.netcdf;

import dev.tideway.format.forecast.bytes.Bytes;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/**
 * How a number lies in each element of an array: alone, or as a member of a compound type.
 *
 * @param stride the bytes of an element
 * @param offset where the number starts in it
 */
record StoredValue(ValueType type, ByteOrder order, int stride, int offset) {
  StoredValue(ValueType type, ByteOrder order) {
    this(type, order, type.size, 0);
  }

  /** Decodes the number of each element in a buffer. */
  void decode(ByteBuffer elements, double[] into, int first) {
    if (stride == type.size) {
      type.decode(elements.order(order), into, first);
      return;
    }
    for (int k = 0; k < elements.limit() / stride; k++) {
      type.decode(elements.slice(k * stride + offset, type.size).order(order), into, first + k);
    }
  }

  /** An array of such elements that lies in one piece, in the usual order. */
  Storage contiguous(Bytes bytes, long start, int[] shape) {
    return (origin, count, into) ->
        Storage.forEachRun(
            new int[shape.length],
            shape,
            origin,
            count,
            (from, to, length) ->
                decode(bytes.slice(start + from * stride, (long) length * stride), into, to));
  }
}
