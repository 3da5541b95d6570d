package dev.tideway.format.forecast.gridded;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Earth;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.locationtech.proj4j.CRSFactory;
import org.locationtech.proj4j.CoordinateReferenceSystem;
import org.locationtech.proj4j.CoordinateTransform;
import org.locationtech.proj4j.CoordinateTransformFactory;
import org.locationtech.proj4j.Proj4jException;
import org.locationtech.proj4j.ProjCoordinate;

/** A map projection whose plane is in metres, by Proj4J. Any thread may use it. */
public final class MapProjection implements MapPlane {
  private static final Pattern CODE =
      Pattern.compile("(?i)(?:\\+?init=)?(epsg|esri|nad83|nad27):+(\\d{1,6})");

  /** Parameters that change no position. */
  private static final Pattern IDLE = Pattern.compile("no_defs|wktext|type=.*|e=0|nadgrids=@null");

  /** Those that Proj4J heeds, less any that names a file. */
  private static final Pattern KNOWN =
      Pattern.compile(
          "south|(proj|ellps|datum|units|pm)=[\\w-]+|(a|b|R|f|rf|es|k|k_0|lat_[012]|lat_ts|lon_0"
              + "|lonc|alpha|gamma|x_0|y_0|zone|to_meter|towgs84)=[-+.,\\deE]+");

  private static final double STEP_M = 10;

  private final CoordinateTransform toEarth;
  private final CoordinateTransform toPlane;
  private final double unitsPerMetre;

  private MapProjection(CoordinateReferenceSystem system) {
    CoordinateReferenceSystem earth =
        new CRSFactory().createFromParameters("WGS 84", "+proj=longlat +datum=WGS84");
    toEarth = new CoordinateTransformFactory().createTransform(system, earth);
    toPlane = new CoordinateTransformFactory().createTransform(earth, system);
    unitsPerMetre = system.getProjection().getFromMetres();
  }

  /**
   * The projection of a code such as {@code EPSG:32631}, or of PROJ's parameters; empty if they are
   * those of plain longitudes and latitudes.
   *
   * @throws BadInputException if it is not known
   */
  public static Optional<MapProjection> of(String definition) {
    Matcher code = CODE.matcher(definition.strip());
    CoordinateReferenceSystem system;
    try {
      system =
          code.matches()
              ? new CRSFactory().createFromName(code.group(1) + ":" + code.group(2))
              : new CRSFactory().createFromParameters("", parameters(definition));
      system = withScaleStated(system);
    } catch (RuntimeException e) {
      // The library reports what it cannot parse by exceptions of many kinds.
      throw new BadInputException("its projection " + Text.quote(definition) + " is not known", e);
    }
    return system.isGeographic() ? Optional.empty() : Optional.of(new MapProjection(system));
  }

  /**
   * Proj4J passes over a Mercator's latitude of true scale, and takes that of a polar stereographic
   * projection for the equator if none is given. Both would put a grid hundreds of kilometres off.
   */
  private static CoordinateReferenceSystem withScaleStated(CoordinateReferenceSystem system) {
    List<String> parameters = new ArrayList<>(List.of(system.getParameters()));
    boolean hasTrueLatitude = parameters.stream().anyMatch(p -> p.startsWith("+lat_ts="));
    double trueLat = system.getProjection().getTrueScaleLatitude();
    if (parameters.contains("+proj=stere") && !hasTrueLatitude) {
      parameters.add("+lat_ts=90");
    } else if (parameters.contains("+proj=merc") && trueLat != 0) {
      double flattened =
          system.getProjection().getEllipsoid().getEccentricitySquared()
              * Math.pow(Math.sin(trueLat), 2);
      parameters.removeIf(p -> p.matches("\\+k(_0)?=.*"));
      parameters.add("+k_0=" + Math.cos(trueLat) / Math.sqrt(1 - flattened));
    } else {
      return system;
    }
    return new CRSFactory().createFromParameters("", parameters.toArray(String[]::new));
  }

  private static String[] parameters(String definition) {
    List<String> parameters = new ArrayList<>();
    for (String word : definition.strip().split("\\s+", -1)) {
      String parameter = word.replaceFirst("^\\+", "");
      if (KNOWN.matcher(parameter).matches()) {
        parameters.add("+" + parameter);
      } else if (!IDLE.matcher(parameter).matches()) {
        throw new IllegalArgumentException(word);
      }
    }
    return parameters.toArray(String[]::new);
  }

  /** The length of the unit that the projection's definition gives its plane. */
  public double unitM() {
    return 1 / unitsPerMetre;
  }

  @Override
  public double[] toDegrees(double x, double y) {
    return transformed(toEarth, x * unitsPerMetre, y * unitsPerMetre);
  }

  @Override
  public double xAxisAngle(double lat, double lon) {
    double[] point = transformed(toPlane, lon, lat);
    double[] here = transformed(toEarth, point[0], point[1]);
    double[] next = transformed(toEarth, point[0] + STEP_M * unitsPerMetre, point[1]);
    return Math.atan2(
        next[1] - here[1], Earth.wrapLon(next[0] - here[0]) * Math.cos(Math.toRadians(lat)));
  }

  private synchronized double[] transformed(CoordinateTransform transform, double x, double y) {
    try {
      if (Double.isFinite(x + y)) {
        ProjCoordinate result = transform.transform(new ProjCoordinate(x, y), new ProjCoordinate());
        return new double[] {result.x, result.y};
      }
    } catch (Proj4jException | IllegalStateException offTheEarth) {
      // The corners of a wide grid may be; they get no position, as a point without one does.
    }
    return new double[] {Double.NaN, Double.NaN};
  }
}
