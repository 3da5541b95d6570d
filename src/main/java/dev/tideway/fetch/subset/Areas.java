package dev.tideway.fetch.subset;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Degrees;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Waypoint;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Areas as people type them, and the area that a mission needs. */
public final class Areas {
  private static final double LEAST_MARGIN_M = 20_000;

  private Areas() {}

  /** Reads SOUTH,WEST,NORTH,EAST. An east that is less than west lies across the date line. */
  public static GeoBox parse(String text) {
    String[] sides =
        Text.trim(text).split(text.contains(";") ? ";" : text.contains(",") ? "," : "\\s+", -1);
    if (sides.length != 4) {
      throw new BadInputException(
          "an area is four numbers, SOUTH,WEST,NORTH,EAST, and not " + Text.quote(text));
    }
    double south = Degrees.latitude(sides[0]);
    double west = Degrees.longitude(sides[1]);
    double north = Degrees.latitude(sides[2]);
    double east = Degrees.longitude(sides[3]);
    if (!(-90 <= south && south < north && north <= 90)) {
      throw new BadInputException(
          "an area is SOUTH,WEST,NORTH,EAST, with south below north and both within ±90, and not "
              + Text.quote(text));
    }
    double width = east > west ? east - west : Earth.wrapTurn(east - west);
    if (width == 0 || (east < west && width > 180)) {
      throw new BadInputException(
          "the west of an area comes before its east, unlike in " + Text.quote(text));
    }
    return new GeoBox(south, west, north, west + width);
  }

  public static String describe(GeoBox area) {
    return String.format(
        Locale.ROOT,
        "lat %.2f to %.2f, lon %.2f to %.2f",
        area.south(),
        area.north(),
        area.west(),
        area.east() > 180 && area.widthDeg() < 360 ? area.east() - 360 : area.east());
  }

  public static boolean holds(GeoBox outer, GeoBox inner) {
    double rounding = 1e-9;
    return outer.south() <= inner.south() + rounding
        && outer.north() >= inner.north() - rounding
        && (outer.widthDeg() >= 360
            || Earth.wrapTurn(inner.west() - outer.west() + rounding) + inner.widthDeg()
                <= outer.widthDeg() + 2 * rounding);
  }

  /** The box of a mission's goals and of where its vehicle is, if that is known. */
  public static GeoBox of(Mission mission, @Nullable Position vehicle) {
    Position last =
        vehicle != null
            ? vehicle
            : mission.start().map(Waypoint::position).orElse(mission.goal().position());
    GeoBox box = GeoBox.spanning(last, last);
    for (Goal goal : mission.goals()) {
      box = box.union(GeoBox.spanning(last, goal.position()));
      last = goal.position();
    }
    return box;
  }

  /** How far beyond such a box a route may well go: half its diagonal. */
  public static double marginM(GeoBox trip) {
    double diagonalM =
        Math.hypot(
            trip.heightDeg() * Earth.METRES_PER_DEGREE,
            trip.widthDeg() * Earth.metresPerLonDegree(trip.centre().lat()));
    return Math.max(LEAST_MARGIN_M, diagonalM / 2);
  }
}
