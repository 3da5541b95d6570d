package dev.tideway.model;

import dev.tideway.Internal;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A line to follow, at the least integral over time of 1 + (offset / width)². Immutable.
 *
 * <p>It is sailed as legs, from corner to corner, and a leg ends within the width of its corner. A
 * point is a corner if leaving it out would move the line by more than half the width.
 */
public final class Transect {
  public static final int MAX_POINTS = 2000;

  /** Of all laps together. */
  public static final int MAX_LEGS = 10_000;

  /** A point that has been through another program may have been rounded by this much. */
  private static final double SAME_PLACE_M = 1;

  private static final double CORNER_WIDTHS = 0.5;
  private static final double DETAIL_WIDTHS = 0.02;

  /** A vehicle within so many widths of a leg is on it. */
  private static final double ON_LEG_WIDTHS = 2;

  private final List<Position> line;
  private final double widthM;
  private final int laps;
  private final int legsPerLap;

  /** The legs of the first lap and, if the line is open, then those of the way back. */
  private final List<Polyline> cycle = new ArrayList<>();

  /**
   * A line that ends where it began is closed, and each lap goes round it. Any other is sailed to
   * its end in the first lap, back in the second, and so on.
   */
  public Transect(List<Position> line, double widthM, int laps) {
    if (line.size() < 2 || line.size() > MAX_POINTS) {
      throw new IllegalArgumentException(
          "a line has from 2 to " + MAX_POINTS + " points, not " + line.size());
    }
    this.line = List.copyOf(line);
    this.widthM = Require.within("widthM", widthM, 0.1, 2_000_000);
    this.laps = (int) Require.within("laps", laps, 1, MAX_LEGS);
    // On a smaller line, one place would be within the width of every corner, and end all laps.
    double leastM = laps > 1 || isClosed() ? 2 * widthM : widthM;
    if (line.stream().allMatch(point -> point.distanceM(line.get(0)) <= leastM)) {
      throw new IllegalArgumentException(
          "the line never gets more than %d m from its first point; narrow widthM, or use a hold"
              .formatted(Math.round(leastM)));
    }
    for (Polyline leg : new Polyline(line).cutAtCorners(CORNER_WIDTHS * widthM)) {
      cycle.add(leg.simplified(DETAIL_WIDTHS * widthM));
    }
    legsPerLap = cycle.size();
    for (int leg = legsPerLap - 1; leg >= 0 && !isClosed(); leg--) {
      cycle.add(cycle.get(leg).reversed());
    }
    if (legs() > MAX_LEGS) {
      throw new IllegalArgumentException(
          "%d laps of %d legs are more than the limit of %d legs"
              .formatted(laps, legsPerLap, MAX_LEGS));
    }
  }

  public List<Position> line() {
    return line;
  }

  public double widthM() {
    return widthM;
  }

  public int laps() {
    return laps;
  }

  public boolean isClosed() {
    return isSamePlace(line.get(0), line.get(line.size() - 1));
  }

  /** How many legs all laps have. */
  public int legs() {
    return laps * legsPerLap;
  }

  /** A leg, counted from 0 through all laps, in the direction in which it is sailed. */
  @Internal
  public Polyline leg(int leg) {
    return cycle.get(leg % cycle.size());
  }

  /** The lap that a leg belongs to, counted from 1. */
  @Internal
  public int lapOf(int leg) {
    return 1 + leg / legsPerLap;
  }

  /** The share of its lap that lies behind a vehicle on a leg. */
  @Internal
  public double progress(int leg, Position place) {
    int first = leg - leg % legsPerLap;
    return (lengthM(first, leg) + leg(leg).alongM(place)) / lengthM(first, first + legsPerLap);
  }

  /** The length of the legs from one up to another. */
  @Internal
  public double lengthM(int from, int to) {
    return IntStream.range(from, to).mapToDouble(leg -> leg(leg).lengthM()).sum();
  }

  @Internal
  public boolean isOnLeg(int leg, Position place) {
    return leg(leg).offsetM(place) <= ON_LEG_WIDTHS * widthM;
  }

  /**
   * The leg that a vehicle begins with: the first that it is on. From anywhere else, and from the
   * line's far end, it begins with the first of all, so that no survey is skipped by accident.
   */
  @Internal
  public int joinedAt(Position place) {
    return leg(legsPerLap - 1).last().distanceM(place) <= ON_LEG_WIDTHS * widthM
        ? 0
        : IntStream.range(0, legsPerLap).filter(leg -> isOnLeg(leg, place)).findFirst().orElse(0);
  }

  /**
   * How many of this line's legs are done, for a vehicle that had done some of the line that it was
   * edited from. The lap stands. A line that has no point of the old one is a new one.
   */
  @Internal
  public int carriedOver(Transect old, int oldDone, @Nullable Position place) {
    if (line.stream().noneMatch(point -> old.line.stream().anyMatch(p -> isSamePlace(p, point)))) {
      return 0;
    }
    int first = (old.lapOf(oldDone) - 1) * legsPerLap;
    if (oldDone == old.legs() && laps == old.laps) {
      // A finished line goes on only if it was extended past its end.
      int lastLap = legs() - legsPerLap;
      Position end = old.leg(oldDone - 1).last();
      return isSamePlace(end, leg(legs() - 1).last()) ? legs() : nearestLeg(lastLap, end, oldDone);
    }
    if (first >= legs() || oldDone == old.legs()) {
      return Math.min(first, legs());
    }
    Polyline was = old.leg(oldDone);
    Comparator<Integer> byNumber =
        Comparator.comparingInt(leg -> Math.abs(leg - first - oldDone % old.legsPerLap));
    List<Integer> lap =
        IntStream.range(first, first + legsPerLap).boxed().sorted(byNumber).toList();
    return lap.stream()
        .filter(leg -> isSamePlace(leg(leg).first(), was.first()))
        .findFirst()
        .map(leg -> pastNewCorners(leg, first + legsPerLap, was, place))
        .or(() -> lap.stream().filter(leg -> isSamePlace(leg(leg).last(), was.last())).findFirst())
        .orElseGet(() -> nearestLeg(first, place == null ? was.first() : place, oldDone));
  }

  /** Corners that were added to a leg behind the vehicle are not gone back for. */
  private int pastNewCorners(int from, int lapEnd, Polyline was, @Nullable Position place) {
    int last = from;
    while (last < lapEnd && !isSamePlace(leg(last).last(), was.last())) {
      last++;
    }
    int leg = from;
    while (place != null
        && last < lapEnd
        && leg < last
        && was.alongM(leg(leg).last()) < was.alongM(place)) {
      leg++;
    }
    return leg;
  }

  /** Of the legs of one lap that are as near as the nearest, the closest in number to a guess. */
  private int nearestLeg(int first, Position place, int guess) {
    Comparator<Integer> nearest =
        Comparator.comparingLong(leg -> Math.round(leg(leg).offsetM(place) / widthM));
    return IntStream.range(first, first + legsPerLap)
        .boxed()
        .min(nearest.thenComparingInt(leg -> Math.abs(leg - guess)))
        .orElseThrow();
  }

  private static boolean isSamePlace(Position a, Position b) {
    return Math.abs(a.lat() - b.lat()) * Earth.METRES_PER_DEGREE <= SAME_PLACE_M
        && a.distanceM(b) <= SAME_PLACE_M;
  }

  /** Where each leg ends. */
  List<Goal> corners() {
    List<Goal> ends = cycle.stream().map(leg -> new Goal(leg.last(), widthM)).toList();
    return IntStream.range(0, legs()).mapToObj(leg -> ends.get(leg % ends.size())).toList();
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof Transect that
        && line.equals(that.line)
        && widthM == that.widthM
        && laps == that.laps;
  }

  @Override
  public int hashCode() {
    return Objects.hash(line, widthM, laps);
  }

  @Override
  public String toString() {
    return "Transect" + List.of(line, widthM, laps);
  }
}
