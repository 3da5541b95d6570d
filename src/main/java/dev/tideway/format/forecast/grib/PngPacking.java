package dev.tideway.format.forecast.grib;

import java.awt.image.Raster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import javax.imageio.ImageIO;
import javax.imageio.ImageReader;
import javax.imageio.stream.ImageInputStream;
import javax.imageio.stream.MemoryCacheImageInputStream;

/** Template 5.41: the numbers as a PNG image. */
final class PngPacking {
  private PngPacking() {}

  static void unpack(Scaling scaling, ByteBuffer data, float[] values) {
    ImageReader reader = ImageIO.getImageReadersByFormatName("png").next();
    Raster image;
    try (ImageInputStream in =
        new MemoryCacheImageInputStream(new ByteArrayInputStream(new Section(data).toArray()))) {
      reader.setInput(in, true, true);
      if ((long) reader.getWidth(0) * reader.getHeight(0) != values.length) {
        throw GribFile.damaged("its PNG image is not the size of its field");
      }
      image = reader.read(0).getRaster();
    } catch (IOException e) {
      throw GribFile.damaged("its PNG image cannot be decoded");
    } finally {
      reader.dispose();
    }
    // Numbers of 24 or 32 bits are spread over the colours, most significant first.
    for (int k = 0; k < values.length; k++) {
      long packed = 0;
      for (int band = 0; band < image.getNumBands(); band++) {
        packed = packed << 8 | image.getSample(k % image.getWidth(), k / image.getWidth(), band);
      }
      values[k] = scaling.value(packed);
    }
  }
}
