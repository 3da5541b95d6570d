package dev.tideway.format.forecast.grib;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import jj2000.j2k.encoder.Encoder;
import jj2000.j2k.util.ParameterList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class Jpeg2000PackingTest {
  @TempDir Path folder;

  /** The tools that write GRIB make one tile, so the library's own encoder makes these. */
  @Test
  void putsEachTileInItsPlace() throws IOException {
    byte[] samples = new byte[45 * 37];
    new Random(1).nextBytes(samples);
    ByteArrayOutputStream image = new ByteArrayOutputStream();
    image.writeBytes("P5\n45 37\n255\n".getBytes(StandardCharsets.US_ASCII));
    image.writeBytes(samples);
    Path plain = Files.write(folder.resolve("in.pgm"), image.toByteArray());
    Path coded = folder.resolve("out.j2k");
    ParameterList defaults = new ParameterList();
    Arrays.stream(Encoder.getAllParameters())
        .filter(option -> option[3] != null)
        .forEach(option -> defaults.put(option[0], option[3]));
    ParameterList options = new ParameterList(defaults);
    options.putAll(
        Map.of(
            "i",
            plain.toString(),
            "o",
            coded.toString(),
            "tiles",
            "16 16",
            "lossless",
            "on",
            "verbose",
            "off"));
    new Encoder(options).run();

    float[] values = new float[samples.length];
    Jpeg2000Packing.unpack(
        Scaling.of(0, 0, 0, 8), ByteBuffer.wrap(Files.readAllBytes(coded)), values);

    assertThat(IntStream.range(0, samples.length)).allMatch(k -> values[k] == (samples[k] & 0xff));
  }
}
