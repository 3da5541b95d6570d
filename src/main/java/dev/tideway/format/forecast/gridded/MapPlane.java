package dev.tideway.format.forecast.gridded;

/** The plane on which a model lays out its nodes. */
public interface MapPlane {
  /** The longitude and the latitude of a point; NaN if the point is on no part of the earth. */
  double[] toDegrees(double x, double y);

  /** The angle at a place from east to the plane's x axis, anticlockwise and in radians. */
  double xAxisAngle(double lat, double lon);
}
