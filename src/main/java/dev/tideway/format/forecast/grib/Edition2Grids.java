package dev.tideway.format.forecast.grib;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.grib.Projection.Cone;
import dev.tideway.format.forecast.grib.Projection.Figure;
import dev.tideway.format.forecast.grib.Projection.Point;
import dev.tideway.format.forecast.gridded.RotatedPole;

/** The grid definition templates of GRIB edition 2. */
final class Edition2Grids {
  private static final long MISSING = 0xffff_ffffL;

  private Edition2Grids() {}

  static GribGrid read(Section grid) {
    int template = grid.twoOctets(13);
    return switch (template) {
      case 0, 1, 40 -> inDegrees(grid, template);
      case 10 ->
          projected(
              grid, "Mercator", new Projection.Mercator(figure(grid), degrees(grid, 48)), 60, 65);
      case 20 -> {
        boolean south = (grid.octet(64) & 0x80) != 0;
        Cone plane = Cone.polar(figure(grid), south, degrees(grid, 48), degrees(grid, 52));
        yield projected(grid, "polar stereographic", plane, 65, 56);
      }
      case 30 -> {
        Cone cone =
            Cone.lambert(figure(grid), degrees(grid, 66), degrees(grid, 70), degrees(grid, 52));
        yield projected(grid, "Lambert conformal", cone, 65, 56);
      }
      default ->
          throw new BadInputException(
              "its GRIB 2 grid, template 3.%d, is not read; ask for a lon/lat grid"
                  .formatted(template));
    };
  }

  private static GribGrid inDegrees(Section grid, int template) {
    GribGrid.Scan scan = scan(grid, 72, 55);
    long basicAngle = grid.unsigned(39, 4);
    double unit =
        basicAngle == 0 || basicAngle == MISSING
            ? 1e-6
            : (double) basicAngle / grid.unsigned(43, 4);
    double[] lons = scan.longitudes(grid.signed(51, 4) * unit, grid.signed(60, 4) * unit);
    double firstLat = grid.signed(47, 4) * unit;
    double lastLat = grid.signed(56, 4) * unit;
    if (template == 40) {
      double[] lats = scan.gaussianLatitudes(firstLat, lastLat, grid.unsigned(68, 4));
      return new GribGrid("Gaussian", scan, lons, lats, null);
    }
    double[] lats = scan.latitudes(firstLat, lastLat);
    if (template == 0) {
      return new GribGrid("lon/lat", scan, lons, lats, null);
    }
    if (grid.signed(81, 4) != 0) {
      throw new BadInputException("its grid is also turned about its pole, which is not read");
    }
    var pole =
        new Projection.Rotated(
            new RotatedPole(grid.signed(73, 4) * unit, grid.signed(77, 4) * unit));
    return new GribGrid("rotated pole", scan, lons, lats, pole);
  }

  private static GribGrid projected(
      Section grid, String kind, Projection.Conformal projection, int scanOctet, int stepOctet) {
    return GribGrid.projected(
        kind,
        scan(grid, scanOctet, 47),
        projection,
        new Point(degrees(grid, 43), degrees(grid, 39)),
        Math.abs(grid.signed(stepOctet, 4)) / 1e3,
        Math.abs(grid.signed(stepOctet + 4, 4)) / 1e3);
  }

  private static GribGrid.Scan scan(Section grid, int modeOctet, int flagsOctet) {
    return new GribGrid.Scan(
        grid.unsigned(31, 4), grid.unsigned(35, 4), grid.octet(modeOctet), grid.octet(flagsOctet));
  }

  /** By code table 3.2. */
  private static Figure figure(Section grid) {
    return switch (grid.octet(15)) {
      case 0 -> Figure.sphere(6_367_470);
      case 1 -> Figure.sphere(grid.scaled(16));
      case 2 -> Figure.ellipsoid(6_378_160, 6_356_775);
      case 3 -> Figure.ellipsoid(1000 * grid.scaled(21), 1000 * grid.scaled(26));
      case 4, 5, 10 -> Figure.ellipsoid(6_378_137, 6_356_752.314);
      case 6 -> Figure.sphere(6_371_229);
      case 7 -> Figure.ellipsoid(grid.scaled(21), grid.scaled(26));
      case 8 -> Figure.sphere(6_371_200);
      case 9 -> Figure.ellipsoid(6_377_563.396, 6_356_256.909);
      default ->
          throw new BadInputException(
              "its shape of the Earth, " + grid.octet(15) + ", is not read");
    };
  }

  private static double degrees(Section grid, int octet) {
    return grid.signed(octet, 4) / 1e6;
  }
}
