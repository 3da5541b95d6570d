package dev.tideway.format.forecast.grib;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import jj2000.j2k.codestream.HeaderInfo;
import jj2000.j2k.codestream.reader.BitstreamReaderAgent;
import jj2000.j2k.codestream.reader.HeaderDecoder;
import jj2000.j2k.decoder.Decoder;
import jj2000.j2k.decoder.DecoderSpecs;
import jj2000.j2k.image.BlkImgDataSrc;
import jj2000.j2k.image.Coord;
import jj2000.j2k.image.DataBlkInt;
import jj2000.j2k.image.ImgDataConverter;
import jj2000.j2k.io.RandomAccessIO;
import jj2000.j2k.util.FacilityManager;
import jj2000.j2k.util.ISRandomAccessIO;
import jj2000.j2k.util.MsgLogger;
import jj2000.j2k.util.ParameterList;
import jj2000.j2k.wavelet.synthesis.InverseWT;

/** Template 5.40: the numbers as a JPEG 2000 image. */
final class Jpeg2000Packing {
  private static final String[][] DEFAULTS = Decoder.getAllParameters();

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
    try {
      decode(stream.toArray(), scaling, values);
    } catch (IOException | RuntimeException | Error e) {
      // The decoder reports a damaged stream by throwing plain Errors, too.
      throw GribFile.damaged("its JPEG 2000 image cannot be decoded");
    }
  }

  private static void decode(byte[] codestream, Scaling scaling, float[] values)
      throws IOException {
    RandomAccessIO in =
        new ISRandomAccessIO(
            new ByteArrayInputStream(codestream), codestream.length, 1, codestream.length);
    ParameterList options = defaultOptions();
    HeaderInfo info = new HeaderInfo();
    HeaderDecoder header = new HeaderDecoder(in, options, info);
    DecoderSpecs specs = header.getDecoderSpecs();
    int bits = header.getOriginalBitDepth(0);
    if (bits >= Integer.SIZE) {
      throw new IOException("a sample has " + bits + " bits");
    }
    BitstreamReaderAgent packets =
        BitstreamReaderAgent.createInstance(in, header, options, specs, false, info);
    var blocks =
        header.createROIDeScaler(header.createEntropyDecoder(packets, options), options, specs);
    InverseWT wavelets =
        InverseWT.createInstance(header.createDequantizer(blocks, new int[] {bits}, specs), specs);
    wavelets.setImgResLevel(packets.getImgRes());
    // Unsigned samples are coded about zero.
    copyTiles(
        new ImgDataConverter(wavelets, 0),
        header.isOriginalSigned(0) ? 0 : 1 << (bits - 1),
        scaling,
        values);
  }

  /** By default the decoder reads every bit that there is, as a lossless image needs. */
  private static ParameterList defaultOptions() {
    ParameterList defaults = new ParameterList();
    for (String[] option : DEFAULTS) {
      if (option[3] != null) {
        defaults.put(option[0], option[3]);
      }
    }
    return new ParameterList(defaults);
  }

  private static void copyTiles(BlkImgDataSrc image, int shift, Scaling scaling, float[] values) {
    Coord tiles = image.getNumTiles(null);
    for (int tile = 0; tile < tiles.x * tiles.y; tile++) {
      image.setTile(tile % tiles.x, tile / tiles.x);
      int width = image.getTileCompWidth(tile, 0);
      int height = image.getTileCompHeight(tile, 0);
      DataBlkInt block =
          (DataBlkInt) image.getInternCompData(new DataBlkInt(0, 0, width, height), 0);
      for (int j = 0; j < height; j++) {
        int to = (image.getCompULY(0) + j) * image.getImgWidth() + image.getCompULX(0);
        for (int i = 0; i < width; i++) {
          values[to + i] = scaling.value(block.data[block.offset + j * block.scanw + i] + shift);
        }
      }
    }
  }
}
