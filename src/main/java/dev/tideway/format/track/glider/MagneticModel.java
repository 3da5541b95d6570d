package dev.tideway.format.track.glider;

import static java.nio.charset.StandardCharsets.US_ASCII;
import static java.util.Objects.requireNonNull;

import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.NavigableMap;
import java.util.OptionalDouble;
import java.util.TreeMap;

/** Magnetic declination at sea level, by the World Magnetic Models of 2015, 2020 and 2025. */
public final class MagneticModel {
  private static final int DEGREE = 12;
  private static final double REFERENCE_RADIUS_M = 6_371_200;
  private static final double EQUATOR_RADIUS_M = 6_378_137;
  private static final double ECCENTRICITY_SQUARED = 6.69437999014e-3;
  private static final double SECONDS_PER_YEAR = 365.2425 * 86_400;

  /** The models cover 2015 to 2030, and are extrapolated by ten years at either end. */
  private static final int FIRST_YEAR = 2005;

  private static final int LAST_YEAR = 2040;

  /** The model's blackout zone round each magnetic pole, where a compass is of no use. */
  private static final double LEAST_HORIZONTAL_NT = 2000;

  private record Term(int n, int m, double g, double h, double gPerYear, double hPerYear) {}

  private static final NavigableMap<Double, List<Term>> BY_EPOCH = load();

  private MagneticModel() {}

  /** Degrees east of true north; empty near a magnetic pole, before 2005 and after 2039. */
  public static OptionalDouble declinationDeg(Position place, Instant time) {
    double year = 1970 + Times.seconds(time) / SECONDS_PER_YEAR;
    return year < FIRST_YEAR || year >= LAST_YEAR
        ? OptionalDouble.empty()
        : declinationDeg(place, year);
  }

  static OptionalDouble declinationDeg(Position place, double year) {
    double lat = Math.toRadians(place.lat());
    double primeVerticalM =
        EQUATOR_RADIUS_M / Math.sqrt(1 - ECCENTRICITY_SQUARED * Math.pow(Math.sin(lat), 2));
    double fromAxisM = primeVerticalM * Math.cos(lat);
    double fromEquatorM = primeVerticalM * (1 - ECCENTRICITY_SQUARED) * Math.sin(lat);
    double geocentricLat = Math.atan2(fromEquatorM, fromAxisM);
    double radiusRatio = REFERENCE_RADIUS_M / Math.hypot(fromAxisM, fromEquatorM);
    double sin = Math.sin(geocentricLat);
    double cos = Math.cos(geocentricLat);
    double[][] p = legendre(sin, cos);

    var model = requireNonNull(BY_EPOCH.floorEntry(Math.max(year, BY_EPOCH.firstKey())));
    double years = year - model.getKey();
    double north = 0;
    double east = 0;
    double down = 0;
    for (Term term : model.getValue()) {
      int n = term.n();
      int m = term.m();
      double g = term.g() + years * term.gPerYear();
      double h = term.h() + years * term.hPerYear();
      double angle = m * Math.toRadians(place.lon());
      double scale = Math.pow(radiusRatio, n + 2);
      double inPhase = scale * (g * Math.cos(angle) + h * Math.sin(angle));
      double slope = (Math.sqrt(n * n - m * m) * p[n - 1][m] - n * sin * p[n][m]) / cos;
      north -= inPhase * slope;
      east += scale * m * (g * Math.sin(angle) - h * Math.cos(angle)) * p[n][m] / cos;
      down -= (n + 1) * inPhase * p[n][m];
    }
    double tilt = geocentricLat - lat;
    north = north * Math.cos(tilt) - down * Math.sin(tilt);
    return Math.hypot(north, east) < LEAST_HORIZONTAL_NT
        ? OptionalDouble.empty()
        : OptionalDouble.of(Math.toDegrees(Math.atan2(east, north)));
  }

  /** Schmidt's semi-normalised associated Legendre functions of a latitude's sine, by [n][m]. */
  private static double[][] legendre(double sin, double cos) {
    double[][] p = new double[DEGREE + 1][DEGREE + 1];
    p[0][0] = 1;
    for (int n = 1; n <= DEGREE; n++) {
      p[n][n] = p[n - 1][n - 1] * cos * (n == 1 ? 1 : Math.sqrt(1 - 0.5 / n));
      for (int m = 0; m < n; m++) {
        double twoBack = n == 1 ? 0 : Math.sqrt((n - 1) * (n - 1) - m * m) * p[n - 2][m];
        p[n][m] = ((2 * n - 1) * sin * p[n - 1][m] - twoBack) / Math.sqrt(n * n - m * m);
      }
    }
    return p;
  }

  private static NavigableMap<Double, List<Term>> load() {
    NavigableMap<Double, List<Term>> models = new TreeMap<>();
    try (InputStream in = requireNonNull(MagneticModel.class.getResourceAsStream("wmm.txt"))) {
      new String(in.readAllBytes(), US_ASCII)
          .lines()
          .filter(line -> !line.startsWith("#"))
          .map(line -> line.split(" ", -1))
          .forEach(
              row ->
                  models
                      .computeIfAbsent(Double.valueOf(row[0]), epoch -> new ArrayList<>())
                      .add(
                          new Term(
                              Integer.parseInt(row[1]),
                              Integer.parseInt(row[2]),
                              Double.parseDouble(row[3]),
                              Double.parseDouble(row[4]),
                              Double.parseDouble(row[5]),
                              Double.parseDouble(row[6]))));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return models;
  }
}
