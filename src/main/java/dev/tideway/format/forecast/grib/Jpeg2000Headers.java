package dev.tideway.format.forecast.grib;

import java.util.Set;

/**
 * Checks what a JPEG 2000 codestream declares, by annex A of ISO 15444-1. The decoder allocates and
 * visits every tile, layer and code-block that is declared, whether or not there are data for it.
 */
final class Jpeg2000Headers {
  private static final int CODESTREAM_AND_SIZE_MARKERS = 0xff4fff51;
  private static final int CODING_STYLE = 0xff52;
  private static final int START_OF_TILE = 0xff90;
  private static final int START_OF_DATA = 0xff93;
  private static final int END_OF_CODESTREAM = 0xffd9;

  /**
   * COD, TLM, PLT, QCD, QCC, COM and SOT. On packed packet headers the decoder can loop for ever.
   */
  private static final Set<Integer> USUAL_MARKERS =
      Set.of(CODING_STYLE, 0xff55, 0xff58, 0xff5c, 0xff5d, 0xff64, START_OF_TILE);

  private static final int MAX_TILES = 4096;
  private static final int MAX_LAYERS = 32;
  private static final int MAX_LEVELS = 32;

  /** Of the two exponents of a code-block's sides, each stored less 2: 256 samples. */
  private static final int LEAST_BLOCK_EXPONENTS = 4;

  private Jpeg2000Headers() {}

  static void check(Section stream, int samples) {
    checkSize(stream, samples);
    int tileEnd = stream.length();
    int at = 5 + stream.twoOctets(5);
    while (at < stream.length() && stream.twoOctets(at) != END_OF_CODESTREAM) {
      int marker = stream.twoOctets(at);
      if (marker == START_OF_DATA) {
        // A tile that ended within its own header would send the decoder to bytes not seen here.
        requireUsual(tileEnd >= at + 2);
        at = tileEnd;
        continue;
      }
      requireUsual(USUAL_MARKERS.contains(marker));
      if (marker == CODING_STYLE) {
        checkCoding(stream, at);
      } else if (marker == START_OF_TILE) {
        long length = stream.unsigned(at + 6, 4);
        if (at + length - 1 > stream.length()) {
          throw GribFile.damaged("its JPEG 2000 image is cut short");
        }
        tileEnd = length == 0 ? stream.length() : (int) (at + length);
      }
      at += 2 + stream.twoOctets(at + 2);
    }
  }

  private static void checkSize(Section stream, int samples) {
    if ((int) stream.unsigned(1, 4) != CODESTREAM_AND_SIZE_MARKERS || stream.twoOctets(41) != 1) {
      throw GribFile.damaged("its data are not a JPEG 2000 codestream of one component");
    }
    // An offset of the image or its tiles, or subsampling, would change the counts below.
    for (int offset : new int[] {17, 21, 33, 37}) {
      requireUsual(stream.unsigned(offset, 4) == 0);
    }
    requireUsual(stream.octet(44) == 1 && stream.octet(45) == 1);
    double width = (double) stream.unsigned(9, 4);
    double height = (double) stream.unsigned(13, 4);
    if (width * height != samples) {
      throw GribFile.damaged("its JPEG 2000 image is not the size of its field");
    }
    requireUsual(
        Math.ceil(width / stream.unsigned(25, 4)) * Math.ceil(height / stream.unsigned(29, 4))
            <= MAX_TILES);
  }

  private static void checkCoding(Section stream, int at) {
    boolean hasPrecincts = (stream.octet(at + 4) & 1) != 0;
    requireUsual(
        !hasPrecincts
            && stream.twoOctets(at + 6) <= MAX_LAYERS
            && stream.octet(at + 9) <= MAX_LEVELS
            && (stream.octet(at + 10) & 15) + (stream.octet(at + 11) & 15)
                >= LEAST_BLOCK_EXPONENTS);
  }

  private static void requireUsual(boolean isUsual) {
    if (!isUsual) {
      throw GribFile.damaged("its JPEG 2000 coding is not one that GRIB encoders use");
    }
  }
}
