package dev.tideway.format.forecast.grib;

import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.grib.GribField.Level;
import dev.tideway.format.forecast.grib.GribField.Parameter;
import dev.tideway.format.forecast.grib.GribField.Quantity;
import dev.tideway.format.forecast.grib.GribField.Surface;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One message of GRIB edition 2. It may hold many fields, by repeating its later sections. */
final class Edition2 {
  private static final int BITMAP_FOLLOWS = 0;
  private static final int BITMAP_AS_BEFORE = 254;
  private static final int NO_BITMAP = 255;

  /** For the product templates of a period: the octet at which the period's end is given. */
  private static final Map<Integer, Integer> PERIOD_END = Map.of(8, 35, 11, 38, 12, 37);

  /** The section of each number that was seen last. */
  private final Map<Integer, Section> sections = new HashMap<>();

  private final int discipline;
  private @Nullable ByteBuffer lastBitmap;

  private Edition2(int discipline) {
    this.discipline = discipline;
  }

  static void read(ByteBuffer message, GribFile file) {
    Edition2 reader = new Edition2(message.get(6) & 0xff);
    message.position(16);
    while (message.hasRemaining()) {
      Section section = GribFile.take(message, 4);
      int number = section.octet(5);
      reader.sections.put(number, section);
      if (number == 6 && section.octet(6) == BITMAP_FOLLOWS) {
        reader.lastBitmap = section.from(7);
      } else if (number == 7) {
        reader.addField(file);
      }
    }
  }

  private void addField(GribFile file) {
    Section product = section(4);
    String code = discipline + "." + product.octet(10) + "." + product.octet(11);
    Optional<Parameter> parameter = parameter(code).filter(found -> isPlainValue(product));
    if (parameter.isEmpty()) {
      file.addOther(code);
      return;
    }
    int template = product.twoOctets(8);
    Instant issued = date(section(1), 13);
    Integer periodEnd = PERIOD_END.get(template);
    long unitS = product.octet(18) == 13 ? 1 : GribFile.unitS(product.octet(18));
    Instant valid =
        periodEnd == null
            ? issued.plusSeconds(unitS * product.signed(19, 4))
            : date(product, periodEnd);
    int member = template == 1 || template == 11 ? product.octet(36) : 0;
    Section grid = section(3);
    Section packing = section(5);
    Section data = section(7);
    file.add(
        new GribField(
            new GribField.Header(
                parameter.get(), level(product), issued, valid, member, grid.content()),
            () -> Edition2Grids.read(grid),
            bitmap(),
            values -> unpack(packing, data.from(6), values)));
  }

  private Section section(int number) {
    Section section = sections.get(number);
    if (section == null) {
      throw GribFile.damaged("it lacks section " + number);
    }
    return section;
  }

  private @Nullable ByteBuffer bitmap() {
    int indicator = section(6).octet(6);
    if (indicator == NO_BITMAP) {
      return null;
    }
    if (lastBitmap == null || (indicator != BITMAP_FOLLOWS && indicator != BITMAP_AS_BEFORE)) {
      throw new BadInputException("it names a predefined bitmap, and does not hold it");
    }
    return lastBitmap;
  }

  /** By discipline, category and number in code table 4.2. */
  private static Optional<Parameter> parameter(String code) {
    Medium medium = code.startsWith("10.") ? Medium.WATER : Medium.AIR;
    return switch (code) {
      case "0.2.0", "10.1.0" -> Optional.of(new Parameter(medium, Quantity.DIRECTION));
      case "0.2.1", "10.1.1" -> Optional.of(new Parameter(medium, Quantity.SPEED));
      case "0.2.2", "10.1.2", "10.4.23" -> Optional.of(new Parameter(medium, Quantity.U));
      case "0.2.3", "10.1.3", "10.4.24" -> Optional.of(new Parameter(medium, Quantity.V));
      default -> Optional.empty();
    };
  }

  /** A value or a mean, and not a spread, an extreme, an error or a probability. */
  private static boolean isPlainValue(Section product) {
    int template = product.twoOctets(8);
    Integer periodEnd = PERIOD_END.get(template);
    if (template > 2 && periodEnd == null) {
      return false;
    }
    boolean isError = product.octet(12) == 6 || product.octet(12) == 7;
    boolean isSpread = (template == 2 || template == 12) && product.octet(35) > 1;
    return !isError && !isSpread && (periodEnd == null || product.octet(periodEnd + 12) == 0);
  }

  private static Level level(Section product) {
    int type = product.octet(23);
    double value = product.scaled(24);
    return switch (type) {
      case 1, 101 -> new Level(Surface.SEA_OR_GROUND, type, 0);
      case 100 -> new Level(Surface.PRESSURE_HPA, type, value / 100);
      case 103 -> new Level(Surface.HEIGHT_M, type, value);
      case 160, 161 -> new Level(Surface.DEPTH_M, type, value);
      default -> new Level(Surface.OTHER, type, value);
    };
  }

  private static Instant date(Section section, int octet) {
    return LocalDateTime.of(
            section.twoOctets(octet),
            section.octet(octet + 2),
            section.octet(octet + 3),
            section.octet(octet + 4),
            section.octet(octet + 5),
            section.octet(octet + 6))
        .toInstant(ZoneOffset.UTC);
  }

  private static void unpack(Section packing, ByteBuffer data, float[] values) {
    if (packing.unsigned(6, 4) != values.length) {
      throw GribFile.damaged(
          "it packs %,d values for %,d points".formatted(packing.unsigned(6, 4), values.length));
    }
    int template = packing.twoOctets(10);
    if (template == 4) {
      unpackIeee(packing.octet(12), data, values);
      return;
    }
    if (!Set.of(0, 2, 3, 40, 41, 42, 40_000, 40_010).contains(template)) {
      throw new BadInputException(
          "its GRIB 2 packing, template 5.%d, is not read;".formatted(template)
              + " repack it with `grib_set -r -s packingType=grid_simple`");
    }
    Scaling scaling =
        Scaling.of(
            packing.ieeeFloat(12), packing.signed(16, 2), packing.signed(18, 2), packing.octet(20));
    if (template == 2 || template == 3) {
      ComplexPacking.unpack(packing, scaling, data, values);
    } else if (template == 0 || scaling.bits() == 0) {
      scaling.unpack(data, values);
    } else if (template == 42) {
      CcsdsPacking.unpack(packing, scaling, data, values);
    } else if (template == 40 || template == 40_000) {
      Jpeg2000Packing.unpack(scaling, data, values);
    } else {
      PngPacking.unpack(scaling, data, values);
    }
  }

  private static void unpackIeee(int precision, ByteBuffer data, float[] values) {
    if (precision < 1 || precision > 2 || data.remaining() < 4L * precision * values.length) {
      throw GribFile.damaged("its data are not the 32 or 64 bit floats that it declares");
    }
    for (int k = 0; k < values.length; k++) {
      values[k] = precision == 1 ? data.getFloat() : (float) data.getDouble();
    }
  }
}
