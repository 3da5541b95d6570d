package dev.tideway.format.forecast.grib;

import dev.tideway.flow.Medium;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.grib.GribField.Level;
import dev.tideway.format.forecast.grib.GribField.Parameter;
import dev.tideway.format.forecast.grib.GribField.Quantity;
import dev.tideway.format.forecast.grib.GribField.Surface;
import dev.tideway.format.forecast.grib.Projection.Cone;
import dev.tideway.format.forecast.grib.Projection.Figure;
import dev.tideway.format.forecast.grib.Projection.Point;
import dev.tideway.format.forecast.gridded.RotatedPole;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.Set;

/** One message of GRIB edition 1. */
final class Edition1 {
  private static final int HAS_GRID = 0x80;
  private static final int HAS_BITMAP = 0x40;
  private static final int ECMWF = 98;
  private static final int DEPTH_BELOW_SEA = 160;

  /** ECMWF counts a message too long for three octets in units of this many. */
  private static final int LARGE_UNIT = 120;

  private static final int LARGE = 0x800000;

  private Edition1() {}

  static long length(Bytes bytes, long start) {
    long declared = new Section(bytes.slice(start, 8)).unsigned(5, 3);
    if ((declared & LARGE) == 0) {
      return declared;
    }
    int flags = new Section(bytes.slice(start + 8, 8)).octet(8);
    long at = start + 8;
    for (int k = 0; k <= Integer.bitCount(flags & (HAS_GRID | HAS_BITMAP)); k++) {
      at += new Section(bytes.slice(at, 3)).unsigned(1, 3);
    }
    long excess = new Section(bytes.slice(at, 3)).unsigned(1, 3);
    return excess < LARGE_UNIT ? (declared - LARGE) * LARGE_UNIT - excess + 4 : declared;
  }

  static void read(ByteBuffer message, GribFile file) {
    Section product = GribFile.take(message.position(8), 3);
    Optional<Parameter> parameter = parameter(product);
    if (parameter.isEmpty()) {
      file.addOther(product.octet(9) + " of table " + product.octet(4));
      return;
    }
    if ((product.octet(8) & HAS_GRID) == 0) {
      throw new BadInputException(
          "it only names its grid, number " + product.octet(7) + ", and does not describe it");
    }
    Section grid = GribFile.take(message, 3);
    Section bitmap = (product.octet(8) & HAS_BITMAP) == 0 ? null : GribFile.take(message, 3);
    if (bitmap != null && bitmap.twoOctets(5) != 0) {
      throw new BadInputException("it names a predefined bitmap, and does not hold it");
    }
    Section data = new Section(message.slice());
    Instant issued =
        LocalDateTime.of(
                (product.octet(25) - 1) * 100 + product.octet(13),
                product.octet(14),
                product.octet(15),
                product.octet(16),
                product.octet(17))
            .toInstant(ZoneOffset.UTC);
    Instant valid = issued.plusSeconds(leadS(product));
    file.add(
        new GribField(
            new GribField.Header(
                parameter.get(), level(product), issued, valid, member(product), grid.content()),
            () -> grid(grid),
            bitmap == null ? null : bitmap.from(7),
            values -> unpack(product, data, values)));
  }

  /** By the WMO's table 2, and by the local tables of ECMWF and of the HIRLAM models. */
  private static Optional<Parameter> parameter(Section product) {
    int table = product.octet(4);
    int code = product.octet(9);
    if (table >= 128 && table != 253) {
      code =
          switch (usesEcmwfTables(product) ? table * 1000 + code : 0) {
            case 128_131, 128_165, 228_246 -> 33;
            case 128_132, 128_166, 228_247 -> 34;
            case 151_131 -> 49;
            case 151_132 -> 50;
            default -> 0;
          };
    }
    Medium medium = code >= 47 || product.octet(10) == DEPTH_BELOW_SEA ? Medium.WATER : Medium.AIR;
    return switch (code) {
      case 31, 47 -> Optional.of(new Parameter(medium, Quantity.DIRECTION));
      case 32, 48 -> Optional.of(new Parameter(medium, Quantity.SPEED));
      case 33, 49 -> Optional.of(new Parameter(medium, Quantity.U));
      case 34, 50 -> Optional.of(new Parameter(medium, Quantity.V));
      default -> Optional.empty();
    };
  }

  private static boolean usesEcmwfTables(Section product) {
    return product.octet(5) == ECMWF || product.octet(26) == ECMWF;
  }

  /** ECMWF's local definition 1 numbers the members of an ensemble. */
  private static int member(Section product) {
    return usesEcmwfTables(product) && product.length() >= 50 && product.octet(41) == 1
        ? product.octet(50)
        : 0;
  }

  private static Level level(Section product) {
    int type = product.octet(10);
    int value = product.twoOctets(11);
    // ECMWF puts the height in the parameter, and calls the level the surface.
    if (type == 1 && product.octet(4) == 128) {
      return new Level(Surface.HEIGHT_M, 105, 10);
    }
    if (type == 1 && product.octet(4) == 228) {
      return new Level(Surface.HEIGHT_M, 105, 100);
    }
    return switch (type) {
      case 1, 102 -> new Level(Surface.SEA_OR_GROUND, type, 0);
      case 100 -> new Level(Surface.PRESSURE_HPA, type, value);
      case 103, 105 -> new Level(Surface.HEIGHT_M, type, value);
      case DEPTH_BELOW_SEA -> new Level(Surface.DEPTH_M, type, value);
      default -> new Level(Surface.OTHER, type, value);
    };
  }

  /** By code table 5. What holds for a period counts as valid at its end. */
  private static long leadS(Section product) {
    int units =
        switch (product.octet(21)) {
          case 0 -> product.octet(19);
          case 1 -> 0;
          case 2, 3, 4, 5 -> product.octet(20);
          case 10 -> product.twoOctets(19);
          default ->
              throw new BadInputException(
                  "its GRIB time range indicator, " + product.octet(21) + ", is not read");
        };
    return units
        * switch (product.octet(18)) {
          case 13 -> 900;
          case 14 -> 1800;
          case 254 -> 1;
          default -> GribFile.unitS(product.octet(18));
        };
  }

  private static void unpack(Section product, Section data, float[] values) {
    if ((data.octet(4) & 0xc0) != 0) {
      throw new BadInputException(
          "its GRIB 1 packing is spectral or second-order, which is not read;"
              + " repack it with `grib_set -r -s packingType=grid_simple`");
    }
    Scaling.of(data.ibmFloat(7), data.signed(5, 2), product.signed(27, 2), data.octet(11))
        .unpack(data.from(12), values);
  }

  private static GribGrid grid(Section grid) {
    int type = grid.octet(6);
    if (!Set.of(0, 1, 3, 4, 5, 10).contains(type)) {
      throw new BadInputException("its GRIB 1 grid, of type " + type + ", is not read");
    }
    int flags = grid.octet(17);
    var scan =
        new GribGrid.Scan(grid.twoOctets(7), grid.twoOctets(9), grid.octet(28) & 0xe0, flags);
    Point first = new Point(degrees(grid, 14), degrees(grid, 11));
    Figure figure =
        (flags & 0x40) == 0 ? Figure.sphere(6_367_470) : Figure.ellipsoid(6_378_160, 6_356_775);
    if (type == 1) {
      var mercator = new Projection.Mercator(figure, degrees(grid, 24));
      return GribGrid.projected(
          "Mercator", scan, mercator, first, grid.signed(29, 3), grid.signed(32, 3));
    }
    if (type == 3 || type == 5) {
      Cone cone =
          type == 3
              ? Cone.lambert(figure, degrees(grid, 29), degrees(grid, 32), degrees(grid, 18))
              : Cone.polar(figure, (grid.octet(27) & 0x80) != 0, 60, degrees(grid, 18));
      String kind = type == 3 ? "Lambert conformal" : "polar stereographic";
      return GribGrid.projected(
          kind, scan, cone, first, Math.abs(grid.signed(21, 3)), Math.abs(grid.signed(24, 3)));
    }
    double[] lons = scan.longitudes(first.x(), degrees(grid, 21));
    if (type == 4) {
      double[] lats = scan.gaussianLatitudes(first.y(), degrees(grid, 18), grid.twoOctets(26));
      return new GribGrid("Gaussian", scan, lons, lats, null);
    }
    double[] lats = scan.latitudes(first.y(), degrees(grid, 18));
    if (type == 0) {
      return new GribGrid("lon/lat", scan, lons, lats, null);
    }
    if (grid.ibmFloat(39) != 0) {
      throw new BadInputException("its grid is also turned about its pole, which is not read");
    }
    var pole = new Projection.Rotated(new RotatedPole(degrees(grid, 33), degrees(grid, 36)));
    return new GribGrid("rotated pole", scan, lons, lats, pole);
  }

  private static double degrees(Section grid, int octet) {
    return grid.signed(octet, 3) / 1e3;
  }
}
