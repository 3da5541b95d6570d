package dev.tideway.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.tideway.flow.AnalyticField;
import dev.tideway.geo.Contours;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Waypoint;
import dev.tideway.web.map.CoastOutlines;
import dev.tideway.web.map.MapLattice;
import dev.tideway.web.map.VisitMap;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.locationtech.jts.algorithm.PointLocation;
import org.locationtech.jts.geom.Coordinate;

/** Contours, and the two pictures made of them, against shapes whose answers are known. */
class OutlinesTest {
  @Property(tries = 50, seed = "1")
  void ringsEncloseExactlyThePointsAboveTheLevel(@ForAll long seed) {
    int side = 12;
    Random random = new Random(seed);
    float[] values = new float[side * side];
    for (int j = 1; j < side - 1; j++) {
      for (int i = 1; i < side - 1; i++) {
        values[j * side + i] = random.nextInt(2);
      }
    }

    List<Coordinate[]> rings = Contours.of(values, side, 0.5);

    for (int k = 0; k < values.length; k++) {
      int row = k / side;
      Coordinate point = new Coordinate(k % side, row);
      long around = rings.stream().filter(ring -> PointLocation.isInRing(point, ring)).count();
      assertThat(around % 2).isEqualTo((long) values[k]);
    }
  }

  @Test
  void anIslandOnTheDateLineIsOneRingOfTheRightSize() {
    Position middle = new Position(0, 180);
    AnalyticField sea =
        new AnalyticField(
            new GeoBox(-1, 179, 1, 181),
            5000,
            (lat, lon, time) -> Velocity.ZERO,
            (lat, lon) -> middle.distanceM(new Position(lat, lon)) < 50_000);

    JsonNode coast = CoastOutlines.json(sea, new MapLattice(-2, 178, 2, 182, 401, 401));

    assertThat(coast.get("land")).hasSize(1);
    assertThat(coast.at("/land/0"))
        .hasSizeGreaterThan(12)
        .allSatisfy(p -> assertThat(middle.distanceM(place(p))).isCloseTo(50_000, within(1200.0)));
    assertThat(coast.at("/covered/0"))
        .isNotEmpty()
        .allSatisfy(p -> assertThat(p.get(1).asDouble()).isBetween(178.98, 181.02));
  }

  @Test
  void anIsletOfOneCellSurvivesTheRoundingAtEveryZoom() {
    AnalyticField sea =
        new AnalyticField(
            new GeoBox(-1, -1, 1, 1),
            11_120,
            (lat, lon, time) -> Velocity.ZERO,
            (lat, lon) -> lat >= 0.013 && lat < 0.113 && lon >= 0.013 && lon < 0.113);

    for (int points = 22; points < 160; points += 3) {
      JsonNode coast =
          CoastOutlines.json(sea, new MapLattice(-0.99, -0.99, 0.99, 0.99, points, points));
      assertThat(coast.get("land")).as("%d points", points).hasSize(1);
    }
  }

  @Test
  void flightsThatFanOutAtOneSpeedHaveCirclesForContours() {
    Position start = new Position(60, 179.95);
    List<List<Waypoint>> flights =
        IntStream.range(0, 200).mapToObj(k -> flight(start, 80 + 0.1 * k)).toList();

    JsonNode contours = new VisitMap(flights).json().get("contours");

    assertThat(contours.findValues("afterS")).map(JsonNode::asInt).startsWith(1800, 3600, 5400);
    for (JsonNode contour : contours) {
      assertThat(contour.at("/lines/0"))
          .isNotEmpty()
          .allSatisfy(
              p ->
                  assertThat(start.distanceM(place(p)))
                      .isCloseTo(contour.get("afterS").asDouble(), within(60.0)));
    }
  }

  @Test
  void flightsThatSplitOneToThreeAreVisitedOneToThree() {
    Position start = new Position(0, 0);
    List<List<Waypoint>> flights =
        IntStream.range(0, 40).mapToObj(k -> flight(start, k < 10 ? 0 : 90)).toList();

    JsonNode visits = new VisitMap(flights).json().get("visitProbability");

    assertThat(visits.valueStream().map(JsonNode::asDouble)).containsOnly(0.0, 0.25, 0.75, 1.0);
  }

  /** Four hours at 1 m/s. */
  private static List<Waypoint> flight(Position start, double headingDeg) {
    return IntStream.rangeClosed(0, 24)
        .mapToObj(
            k -> {
              Velocity run = Velocity.onHeading(headingDeg, 600.0 * k);
              return new Waypoint(
                  start.moved(run.eastMps(), run.northMps()),
                  ServedFleet.START.plusSeconds(600L * k));
            })
        .toList();
  }

  private static Position place(JsonNode point) {
    return new Position(point.get(0).asDouble(), point.get(1).asDouble());
  }
}
