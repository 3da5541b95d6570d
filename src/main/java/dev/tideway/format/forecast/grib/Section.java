package dev.tideway.format.forecast.grib;

import java.nio.ByteBuffer;

/** One section of a message. Octets are numbered from 1, as in the WMO's tables. */
record Section(ByteBuffer content) {
  int length() {
    return content.limit();
  }

  /** An unsigned number of up to four octets. */
  long unsigned(int octet, int octets) {
    if (octet - 1 + octets > length()) {
      throw GribFile.damaged("a section is too short for its template");
    }
    long value = 0;
    for (int k = 0; k < octets; k++) {
      value = value << 8 | (content.get(octet - 1 + k) & 0xff);
    }
    return value;
  }

  int octet(int octet) {
    return (int) unsigned(octet, 1);
  }

  int twoOctets(int octet) {
    return (int) unsigned(octet, 2);
  }

  /** A number whose first bit is its sign and whose other bits are its magnitude. */
  int signed(int octet, int octets) {
    long value = unsigned(octet, octets);
    long sign = 1L << (8 * octets - 1);
    return (int) ((value & sign) == 0 ? value : sign - value);
  }

  /** A scale factor of one octet and the value of four that follows it; 0 if either is missing. */
  double scaled(int octet) {
    return octet(octet) == 0xff || unsigned(octet + 1, 4) == 0xffff_ffffL
        ? 0
        : signed(octet + 1, 4) / Math.pow(10, signed(octet, 1));
  }

  float ieeeFloat(int octet) {
    return Float.intBitsToFloat((int) unsigned(octet, 4));
  }

  /** A float as IBM's System/360 had them: a sign, a power of 16, and a fraction of 24 bits. */
  double ibmFloat(int octet) {
    int head = octet(octet);
    double magnitude = Math.scalb((double) unsigned(octet + 1, 3), 4 * ((head & 0x7f) - 64) - 24);
    return head < 0x80 ? magnitude : -magnitude;
  }

  byte[] toArray() {
    byte[] array = new byte[length()];
    content.get(0, array);
    return array;
  }

  /** The rest of the section, from an octet on. */
  ByteBuffer from(int octet) {
    unsigned(octet, 0);
    return content.slice(octet - 1, length() - octet + 1);
  }
}
