package dev.tideway.format.forecast.grib;

import dev.tideway.format.forecast.gridded.RotatedPole;
import dev.tideway.geo.Earth;

/** A map projection, between degrees and a plane whose x runs rightwards and whose y upwards. */
interface Projection {
  record Point(double x, double y) {}

  /** The longitude and latitude of a point of the plane, as x and y. */
  Point toDegrees(double x, double y);

  /** A sphere or an ellipsoid, with the functions that its conformal projections share. */
  record Figure(double equatorM, double eccentricity) {
    static Figure sphere(double radiusM) {
      return new Figure(radiusM, 0);
    }

    static Figure ellipsoid(double majorM, double minorM) {
      return new Figure(majorM, Math.sqrt(1 - minorM * minorM / (majorM * majorM)));
    }

    /** The radius of a parallel. */
    double parallelM(double lat) {
      double sine = eccentricity * Math.sin(Math.toRadians(lat));
      return equatorM * Math.cos(Math.toRadians(lat)) / Math.sqrt(1 - sine * sine);
    }

    /** The isometric latitude: Mercator's northing on a unit equator. */
    double isometric(double lat) {
      double phi = Math.toRadians(Math.max(-89.999999, Math.min(89.999999, lat)));
      return Math.log(Math.tan(Math.PI / 4 + phi / 2)) - flattening(phi);
    }

    double latitude(double isometric) {
      double phi = Math.atan(Math.sinh(isometric));
      for (int round = 0; eccentricity > 0 && round < 4; round++) {
        phi = Math.atan(Math.sinh(isometric + flattening(phi)));
      }
      return Math.toDegrees(phi);
    }

    private double flattening(double phi) {
      double sine = eccentricity * Math.sin(phi);
      return eccentricity / 2 * Math.log((1 + sine) / (1 - sine));
    }
  }

  /** A projection in metres, whose grids are placed by the position of their first point. */
  interface Conformal extends Projection {
    Point toPlane(double lat, double lon);
  }

  /**
   * Lambert's conformal cone with its apex at the origin (Snyder, 1987, chapter 15). A cone
   * constant of 1 or -1 makes it the polar stereographic projection.
   */
  record Cone(Figure figure, double constant, double trueLat, double centralLon)
      implements Conformal {
    static Cone lambert(Figure figure, double lat1, double lat2, double centralLon) {
      double constant =
          Math.abs(lat1 - lat2) < 1e-6
              ? Math.sin(Math.toRadians(lat1))
              : Math.log(figure.parallelM(lat1) / figure.parallelM(lat2))
                  / (figure.isometric(lat2) - figure.isometric(lat1));
      return new Cone(figure, constant, lat1, centralLon);
    }

    static Cone polar(Figure figure, boolean south, double trueLat, double centralLon) {
      int sign = south ? -1 : 1;
      return new Cone(figure, sign, sign * Math.min(89.999, Math.abs(trueLat)), centralLon);
    }

    @Override
    public Point toPlane(double lat, double lon) {
      double radius =
          trueRadius() * Math.exp(constant * (figure.isometric(trueLat) - figure.isometric(lat)));
      double angle = constant * Math.toRadians(Earth.wrapLon(lon - centralLon));
      return new Point(radius * Math.sin(angle), -radius * Math.cos(angle));
    }

    @Override
    public Point toDegrees(double x, double y) {
      double sign = Math.signum(constant);
      double shrink = Math.log(Math.hypot(x, y) / Math.abs(trueRadius())) / constant;
      return new Point(
          centralLon + Math.toDegrees(Math.atan2(sign * x, -sign * y)) / constant,
          figure.latitude(figure.isometric(trueLat) - shrink));
    }

    private double trueRadius() {
      return figure.parallelM(trueLat) / constant;
    }
  }

  record Mercator(Figure figure, double trueLat) implements Conformal {
    @Override
    public Point toPlane(double lat, double lon) {
      double radius = figure.parallelM(trueLat);
      return new Point(radius * Math.toRadians(lon), radius * figure.isometric(lat));
    }

    @Override
    public Point toDegrees(double x, double y) {
      double radius = figure.parallelM(trueLat);
      return new Point(Math.toDegrees(x / radius), figure.latitude(y / radius));
    }
  }

  record Rotated(RotatedPole pole) implements Projection {
    @Override
    public Point toDegrees(double x, double y) {
      double[] place = pole.toDegrees(x, y);
      return new Point(place[0], place[1]);
    }
  }
}
