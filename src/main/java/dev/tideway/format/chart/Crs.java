package dev.tideway.format.chart;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;
import org.locationtech.proj4j.proj.Projection;

/**
 * What a chart's x and y are: degrees, Web Mercator or UTM, on a datum within a few metres of
 * WGS84. Any other is refused, since an old datum moves a shore by hundreds of metres.
 */
final class Crs {
  static final Crs DEGREES = new Crs("WGS84 degrees", null, 0);

  private static final Pattern MODERN_DATUM =
      Pattern.compile("wgs(19)?84|grs(19)?80|nad83|northamerican1983|etrs");
  private static final Pattern WEB_MERCATOR =
      Pattern.compile("webmercator|pseudomercator|auxiliarysphere|popularvisualisation");
  private static final Pattern UTM = Pattern.compile("(?:utm|mga)zone(\\d{1,2})([ns]?)");
  private static final int POINTS_A_SIDE = 8;

  private final String name;
  private final @Nullable Projection projection;
  private final double middleLon;

  private Crs(String name, @Nullable String definition, double middleLon) {
    this.name = name;
    this.projection =
        definition == null
            ? null
            : new CRSFactory().createFromParameters(name, definition).getProjection();
    this.middleLon = middleLon;
  }

  private static Crs webMercator() {
    return new Crs("Web Mercator", "+proj=merc +a=6378137 +b=6378137", 0);
  }

  private static Crs utm(int zone, boolean south) {
    return new Crs(
        "UTM zone " + zone + (south ? "S" : "N"),
        "+proj=utm +ellps=WGS84 +zone=" + zone + (south ? " +south" : ""),
        6 * zone - 183);
  }

  static Crs ofEpsg(int code) {
    return switch (code) {
      case 4326, 4979, 4269, 4258, 4283, 4617, 6318, 7844, 4167 -> DEGREES;
      case 3857, 3785, 900913, 102100 -> webMercator();
      default -> {
        if (code >= 32601 && code <= 32760 && code % 100 >= 1 && code % 100 <= 60) {
          yield utm(code % 100, code > 32700);
        }
        if ((code >= 26901 && code <= 26923) || (code >= 25828 && code <= 25838)) {
          yield utm(code % 100, false);
        }
        throw unknown("EPSG:" + code);
      }
    };
  }

  /** From the well-known text of a {@code .prj} file. */
  static Crs ofText(String wkt) {
    // A shift to WGS84 is how an old datum is described, and no sign of a modern one.
    String plain = wkt.toLowerCase(Locale.ROOT).replaceAll("towgs84|[^a-z0-9]", "");
    if (MODERN_DATUM.matcher(plain).find()) {
      if (plain.startsWith("geog") || plain.startsWith("projectiongeographic")) {
        return DEGREES;
      }
      if (WEB_MERCATOR.matcher(plain).find()) {
        return webMercator();
      }
      Matcher utm = UTM.matcher(plain);
      if (utm.find() && !plain.contains("foot")) {
        return utm(Integer.parseInt(utm.group(1)), !utm.group(2).equals("n"));
      }
    }
    String[] quoted = wkt.split("\"", 3);
    throw unknown(Text.quote(quoted.length > 1 ? quoted[1] : wkt));
  }

  static BadInputException unknown(String what) {
    return new BadInputException(
        ("its coordinates are in %s, and not in WGS84 degrees, Web Mercator or UTM; convert it with"
                + " ogr2ogr or gdalwarp, and -t_srs EPSG:4326")
            .formatted(what));
  }

  boolean isDegrees() {
    return projection == null;
  }

  /** Longitude as x. It runs on past 180 in a zone at the date line. */
  Coordinate toDegrees(double x, double y) {
    ProjCoordinate place = new ProjCoordinate(x, y);
    try {
      if (projection != null && Double.isFinite(x + y)) {
        place = projection.inverseProject(place, new ProjCoordinate());
        place.x += middleLon == 0 ? 0 : 360 * Math.rint((middleLon - place.x) / 360);
      }
    } catch (Proj4jException e) {
      throw new BadInputException("%s, %s is no place in %s".formatted(x, y, name), e);
    }
    if (!(Math.abs(place.x) <= 540 && Math.abs(place.y) <= 90.001)) {
      throw new BadInputException(
          "%s, %s is no longitude and latitude; if the file is in metres, it must name its projection"
              .formatted(x, y));
    }
    return new Coordinate(place.x, Math.max(-90, Math.min(90, place.y)));
  }

  Envelope toDegrees(Envelope box) {
    Envelope degrees = new Envelope();
    // Only in UTM does a side of the box bulge.
    int steps = middleLon == 0 ? 1 : POINTS_A_SIDE;
    for (int i = 0; i <= steps; i++) {
      for (int j = 0; j <= steps; j++) {
        degrees.expandToInclude(
            toDegrees(
                box.getMinX() + box.getWidth() * i / steps,
                box.getMinY() + box.getHeight() * j / steps));
      }
    }
    return degrees;
  }

  Coordinate fromDegrees(double lon, double lat) {
    ProjCoordinate place = new ProjCoordinate(Math.IEEEremainder(lon, 360), lat);
    place = projection == null ? place : projection.project(place, new ProjCoordinate());
    return new Coordinate(place.x, place.y);
  }

  @Override
  public String toString() {
    return name;
  }
}
