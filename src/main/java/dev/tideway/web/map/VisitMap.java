package dev.tideway.web.map;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.tideway.geo.Contours;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.model.Waypoint;
import dev.tideway.web.http.ApiJson;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.CoordinateArrays;
import org.locationtech.jts.geom.Envelope;

/**
 * Where noisy flights from one start go, and when: for each point of a lattice, the share of them
 * that pass near it, and the mean time at which those are nearest to it on their first pass. These
 * are the visit probability and the transition time of Liu and Sukhatme, by Monte Carlo.
 */
public final class VisitMap {
  /** Points along the longer side of the area flown. */
  private static final int SIDE = 150;

  /** How near counts as a visit, in points. */
  private static final int NEAR = 2;

  /** Where fewer of the flights pass, their mean time is mostly noise. */
  private static final double LEAST_SHARE = 0.05;

  private static final int MAX_CONTOURS = 12;
  private static final double[] ROUND_STEPS_S = {
    10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10_800, 21_600, 43_200, 86_400, 172_800,
    432_000, 864_000, 2_592_000
  };

  private final Waypoint start;
  private final int flights;
  private final MapLattice lattice;
  private final int[] visits;
  private final double[] sumOfTimesS;

  /** For the flight being traced: its least squared distance to each point, and when that was. */
  private final float[] nearest;

  private final float[] nearestAtS;
  private final int[] lastStepNear;

  public VisitMap(List<List<Waypoint>> tracks) {
    start = tracks.get(0).get(0);
    flights = tracks.size();
    lattice = around(tracks);
    int points = lattice.nx() * lattice.ny();
    visits = new int[points];
    sumOfTimesS = new double[points];
    nearest = new float[points];
    nearestAtS = new float[points];
    lastStepNear = new int[points];
    tracks.forEach(this::trace);
  }

  private double unwrapped(Position place) {
    return start.position().lon() + Earth.wrapLon(place.lon() - start.position().lon());
  }

  private MapLattice around(List<List<Waypoint>> tracks) {
    Envelope area = new Envelope();
    for (List<Waypoint> track : tracks) {
      for (Waypoint point : track) {
        area.expandToInclude(
            unwrapped(point.position()), MapLattice.mercator(point.position().lat()));
      }
    }
    double step = Math.max(1e-6, area.maxExtent() / SIDE);
    area.expandBy((NEAR + 2) * step);
    return new MapLattice(
        MapLattice.latitude(area.getMinY()),
        area.getMinX(),
        MapLattice.latitude(area.getMaxY()),
        area.getMaxX(),
        (int) Math.round(area.getWidth() / step) + 1,
        (int) Math.round(area.getHeight() / step) + 1);
  }

  private void trace(List<Waypoint> track) {
    Arrays.fill(nearest, Float.POSITIVE_INFINITY);
    int step = 0;
    Coordinate from = onLattice(track.get(0));
    for (Waypoint point : track) {
      Coordinate to = onLattice(point);
      int parts = 1 + (int) (2 * from.distance(to));
      for (int part = 1; part <= parts; part++) {
        double share = (double) part / parts;
        passBy(
            from.x + share * (to.x - from.x),
            from.y + share * (to.y - from.y),
            from.z + share * (to.z - from.z),
            step++);
      }
      from = to;
    }
    for (int point = 0; point < visits.length; point++) {
      if (nearest[point] < Float.POSITIVE_INFINITY) {
        visits[point]++;
        sumOfTimesS[point] += nearestAtS[point];
      }
    }
  }

  /** Column, row, and seconds from the start. */
  private Coordinate onLattice(Waypoint point) {
    return new Coordinate(
        lattice.x(unwrapped(point.position())),
        lattice.y(point.position().lat()),
        Times.seconds(point.time()) - Times.seconds(start.time()));
  }

  private void passBy(double x, double y, double afterS, int step) {
    int lastRow = Math.min(lattice.ny() - 1, (int) (y + NEAR));
    int lastColumn = Math.min(lattice.nx() - 1, (int) (x + NEAR));
    for (int j = Math.max(0, (int) Math.ceil(y - NEAR)); j <= lastRow; j++) {
      for (int i = Math.max(0, (int) Math.ceil(x - NEAR)); i <= lastColumn; i++) {
        int point = j * lattice.nx() + i;
        float squared = (float) ((i - x) * (i - x) + (j - y) * (j - y));
        boolean firstPass =
            nearest[point] == Float.POSITIVE_INFINITY || lastStepNear[point] == step - 1;
        if (squared <= NEAR * NEAR && firstPass) {
          lastStepNear[point] = step;
          if (squared < nearest[point]) {
            nearest[point] = squared;
            nearestAtS[point] = (float) afterS;
          }
        }
      }
    }
  }

  public ObjectNode json() {
    ObjectNode json =
        ApiJson.object().put("flights", flights).put("fixTime", start.time().toString());
    json.put(
        "nearM",
        ApiJson.round(NEAR * lattice.dLon() * Earth.metresPerLonDegree(start.position().lat()), 1));
    json.putObject("lattice")
        .put("south", lattice.lat(0))
        .put("west", lattice.lon(0))
        .put("north", lattice.lat(lattice.ny() - 1))
        .put("east", lattice.lon(lattice.nx() - 1))
        .put("nx", lattice.nx())
        .put("ny", lattice.ny());
    ArrayNode probability = json.putArray("visitProbability");
    Arrays.stream(visits)
        .forEach(count -> probability.add(ApiJson.round(1.0 * count / flights, 3)));
    json.set("contours", contours());
    return json;
  }

  private ArrayNode contours() {
    float[] meanS = new float[visits.length];
    double longestS = 0;
    for (int point = 0; point < visits.length; point++) {
      boolean known = visits[point] >= LEAST_SHARE * flights;
      meanS[point] = known ? (float) (sumOfTimesS[point] / visits[point]) : Float.NaN;
      longestS = known ? Math.max(longestS, meanS[point]) : longestS;
    }
    double leastStepS = longestS / MAX_CONTOURS;
    double stepS =
        DoubleStream.of(ROUND_STEPS_S).filter(s -> s >= leastStepS).findFirst().orElse(leastStepS);
    ArrayNode contours = ApiJson.array();
    for (int k = 1; k * stepS < longestS; k++) {
      ArrayNode lines = contours.addObject().put("afterS", k * stepS).putArray("lines");
      for (Coordinate[] line : Contours.of(meanS, lattice.nx(), k * stepS)) {
        if (CoordinateArrays.envelope(line).getDiameter() >= NEAR) {
          lines.add(ApiJson.line(lattice.onEarth(line)));
        }
      }
    }
    return contours;
  }
}
