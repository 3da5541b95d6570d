package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.List;

/**
 * Points joined by legs that are straight in longitude and latitude. One point alone is a place.
 */
@Internal
public final class Polyline {
  private final List<Position> points;

  /** How far along the line each point is. */
  private final double[] alongM;

  public Polyline(List<Position> points) {
    this.points = List.copyOf(points);
    alongM = new double[points.size()];
    for (int k = 1; k < alongM.length; k++) {
      alongM[k] = alongM[k - 1] + points.get(k - 1).distanceM(points.get(k));
    }
  }

  public List<Position> points() {
    return points;
  }

  public Position first() {
    return points.get(0);
  }

  public Position last() {
    return points.get(points.size() - 1);
  }

  public double lengthM() {
    return alongM[alongM.length - 1];
  }

  public double offsetM(Position place) {
    return offsetM(place.lat(), place.lon(), Earth.metresPerLonDegree(place.lat()));
  }

  /** The distance to the line's nearest point, from a place where a degree east is so long. */
  public double offsetM(double lat, double lon, double metresPerLon) {
    double leastM2 = Double.POSITIVE_INFINITY;
    for (int k = 0; k < Math.max(1, points.size() - 1); k++) {
      leastM2 = Math.min(leastM2, squaredM2(k, lat, lon, metresPerLon));
    }
    return Math.sqrt(leastM2);
  }

  /** How far along the line its nearest point to a place is. */
  public double alongM(Position place) {
    double metresPerLon = Earth.metresPerLonDegree(place.lat());
    double leastM2 = Double.POSITIVE_INFINITY;
    double foundM = 0;
    for (int k = 0; k < points.size() - 1; k++) {
      double squaredM2 = squaredM2(k, place.lat(), place.lon(), metresPerLon);
      if (squaredM2 < leastM2) {
        leastM2 = squaredM2;
        double share = share(k, place.lat(), place.lon(), metresPerLon);
        foundM = alongM[k] + share * (alongM[k + 1] - alongM[k]);
      }
    }
    return foundM;
  }

  /** The point so far along the line, or its nearer end. */
  public Position at(double distanceM) {
    for (int k = 1; k < alongM.length; k++) {
      if (alongM[k] > distanceM) {
        double share = (distanceM - alongM[k - 1]) / (alongM[k] - alongM[k - 1]);
        return points.get(k - 1).towards(points.get(k), Math.max(0, share));
      }
    }
    return last();
  }

  private double squaredM2(int leg, double lat, double lon, double metresPerLon) {
    Position from = points.get(leg);
    Position to = points.get(Math.min(leg + 1, points.size() - 1));
    double share = share(leg, lat, lon, metresPerLon);
    double eastDeg = Earth.wrapLon(lon - from.lon() - share * Earth.wrapLon(to.lon() - from.lon()));
    double eastM = eastDeg * metresPerLon;
    double northM = (lat - from.lat() - share * (to.lat() - from.lat())) * Earth.METRES_PER_DEGREE;
    return eastM * eastM + northM * northM;
  }

  /** The share of a leg that lies before its nearest point to a place. */
  private double share(int leg, double lat, double lon, double metresPerLon) {
    Position from = points.get(leg);
    Position to = points.get(Math.min(leg + 1, points.size() - 1));
    double legDeg = Earth.wrapLon(to.lon() - from.lon());
    double legEastM = legDeg * metresPerLon;
    double legNorthM = (to.lat() - from.lat()) * Earth.METRES_PER_DEGREE;
    double eastM = (Earth.wrapLon(lon - from.lon() - legDeg / 2) + legDeg / 2) * metresPerLon;
    double northM = (lat - from.lat()) * Earth.METRES_PER_DEGREE;
    double lengthM2 = legEastM * legEastM + legNorthM * legNorthM;
    return lengthM2 == 0
        ? 0
        : Math.max(0, Math.min(1, (eastM * legEastM + northM * legNorthM) / lengthM2));
  }

  Polyline reversed() {
    List<Position> back = new ArrayList<>(points);
    Collections.reverse(back);
    return new Polyline(back);
  }

  /** The same line, less the points that it can do without to within a tolerance. */
  Polyline simplified(double toleranceM) {
    List<Position> kept = new ArrayList<>(List.of(first()));
    cutAtCorners(toleranceM).forEach(part -> kept.add(part.last()));
    return new Polyline(kept);
  }

  /**
   * The line in parts that each keep within a tolerance of their chord, by Douglas and Peucker's
   * rule. Running back along the chord counts as leaving it.
   */
  List<Polyline> cutAtCorners(double toleranceM) {
    List<Polyline> parts = new ArrayList<>();
    Deque<Integer> ends = new ArrayDeque<>(List.of(points.size() - 1));
    for (int from = 0; !ends.isEmpty(); ) {
      int corner = corner(from, ends.element(), toleranceM);
      if (corner < 0) {
        parts.add(new Polyline(points.subList(from, ends.element() + 1)));
        from = ends.pop();
      } else {
        ends.push(corner);
      }
    }
    return parts;
  }

  /** The point between two others that departs most from their chord; -1 if none does by much. */
  private int corner(int from, int to, double toleranceM) {
    Polyline chord = new Polyline(List.of(points.get(from), points.get(to)));
    int widest = -1;
    double widestM = toleranceM;
    int turnsBack = -1;
    int furthest = from;
    double furthestM = 0;
    for (int k = from + 1; k < to; k++) {
      double offsetM = chord.offsetM(points.get(k));
      if (offsetM > widestM) {
        widest = k;
        widestM = offsetM;
      }
      double aheadM = chord.alongM(points.get(k));
      if (aheadM > furthestM) {
        furthest = k;
        furthestM = aheadM;
      } else if (turnsBack < 0 && furthestM - aheadM > toleranceM) {
        turnsBack = furthest;
      }
    }
    return widest >= 0 ? widest : turnsBack;
  }
}
