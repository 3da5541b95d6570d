package dev.tideway.mqtt.paho;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.Random;
import org.junit.jupiter.api.Test;

class PublishPropertiesTest {
  /** Every other property, each with the identifier's code, 0b, as its value. */
  private static final String OTHERS =
      "010b" + "020b0b0b0b" + "0300010b" + "0800010b" + "0900010b" + "230b0b" + "2600010b00010b";

  private static boolean read(byte[] properties) throws IOException {
    var wire = new ByteArrayInputStream(Arrays.copyOf(properties, properties.length + 3));
    boolean found =
        PublishProperties.nameASubscription(new DataInputStream(wire), properties.length);
    assertThat(wire.available()).as("what is left of the payload").isEqualTo(3);
    return found;
  }

  @Test
  void anIdentifierIsFoundAmongOtherPropertiesButNotInThem() throws IOException {
    assertThat(read(new byte[0])).isFalse();
    assertThat(read(HexFormat.of().parseHex(OTHERS))).isFalse();
    assertThat(read(HexFormat.of().parseHex(OTHERS + "0b01" + OTHERS))).isTrue();
  }

  @Test
  void damagedPropertiesAreRefusedOrReadToTheirEndAndNoFurther() {
    Random random = new Random(1);
    for (int k = 0; k < 2000; k++) {
      byte[] properties = HexFormat.of().parseHex(OTHERS);
      properties[random.nextInt(properties.length)] = (byte) random.nextInt(0x28);
      try {
        read(Arrays.copyOf(properties, 1 + random.nextInt(properties.length)));
      } catch (IOException e) {
        assertThat(e).hasMessageContaining("not MQTT 5");
      }
    }
  }
}
