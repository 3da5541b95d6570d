package dev.tideway.format.forecast.grib;

import java.io.IOException;
import java.nio.ByteBuffer;
import jj2000.j2k.util.FacilityManager;
import jj2000.j2k.util.MsgLogger;
import ucar.nc2.grib.grib2.Grib2JpegDecoder;

/** Template 5.40: the numbers as a JPEG 2000 image. */
final class Jpeg2000Packing {
  /**
   * The decoder stops reading at the bits a sample that it is given. A rough or small field can
   * take more than its samples' own width, and would then come out wrong with no error.
   */
  private static final int ALL_BITS = -1;

  static {
    FacilityManager.registerMsgLogger(null, new Complaints());
  }

  /** Left to itself, the decoder prints what is wrong with a stream and makes up the rest. */
  private static final class Complaints implements MsgLogger {
    @Override
    public void printmsg(int severity, String message) {
      if (severity >= WARNING && !message.startsWith("COM marker")) {
        throw new IllegalArgumentException(message);
      }
    }

    @Override
    public void println(String text, int firstIndent, int indent) {}

    @Override
    public void flush() {}
  }

  private Jpeg2000Packing() {}

  static void unpack(Scaling scaling, ByteBuffer data, float[] values) {
    Section stream = new Section(data);
    Jpeg2000Headers.check(stream, values.length);
    Grib2JpegDecoder decoder = new Grib2JpegDecoder(ALL_BITS, false);
    try {
      decoder.decode(stream.toArray());
    } catch (IOException | RuntimeException | Error e) {
      // The decoder reports a damaged stream by throwing plain Errors, too.
      throw GribFile.damaged("its JPEG 2000 image cannot be decoded");
    }
    int[] samples = decoder.getGdata();
    if (decoder.getExitCode() != 0 || samples == null || samples.length != values.length) {
      throw GribFile.damaged("its JPEG 2000 image cannot be decoded");
    }
    for (int k = 0; k < values.length; k++) {
      values[k] = scaling.value(samples[k]);
    }
  }
}
