package dev.tideway.chart;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.geo.Earth;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import java.util.List;
import java.util.Random;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Geometry;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;
import org.locationtech.jts.geom.util.AffineTransformation;

/** Holds each question against JTS's plain answer, on jagged islands astride the date line. */
class LandTest {
  private static final GeometryFactory JTS = new GeometryFactory();
  private static final Accuracy FINE = new Accuracy(10, 10);

  private record Archipelago(Random random, Geometry plain, Land land) {
    static Archipelago of(long seed) {
      Random random = new Random(seed);
      Polygon[] islands = new Polygon[12];
      for (int k = 0; k < islands.length; k++) {
        Coordinate centre = anywhere(random);
        double size = Math.pow(10, -2.5 * random.nextDouble());
        Coordinate[] ring = new Coordinate[41];
        for (int p = 0; p < 40; p++) {
          double radius = size * (0.2 + 0.6 * random.nextDouble());
          double angle = p * Math.PI / 20;
          ring[p] =
              new Coordinate(
                  centre.x + radius * Math.cos(angle), centre.y + radius * Math.sin(angle));
        }
        ring[40] = ring[0];
        islands[k] = JTS.createPolygon(ring);
      }
      return new Archipelago(
          random,
          JTS.buildGeometry(List.of(islands)).union(),
          TestCharts.islands(FINE, islands).land(0));
    }
  }

  private static Coordinate anywhere(Random random) {
    return new Coordinate(178.5 + 3 * random.nextDouble(), 58.5 + 3 * random.nextDouble());
  }

  @Property(tries = 10, seed = "1")
  void placesAndLegs(@ForAll long seed) {
    Archipelago sea = Archipelago.of(seed);
    for (int k = 0; k < 300; k++) {
      Coordinate a = anywhere(sea.random);
      Coordinate b = anywhere(sea.random);
      if (k % 10 == 0) {
        a.x = Math.rint(a.x);
        b.x = a.x;
      } else if (k % 10 == 1) {
        a.y = Math.rint(a.y);
        b.y = a.y;
      }
      assertThat(sea.land.contains(a.y, a.x - 360))
          .isEqualTo(sea.plain.intersects(JTS.createPoint(a)));
      assertThat(sea.land.touches(new Position(a.y, a.x), new Position(b.y, b.x)))
          .isEqualTo(sea.plain.intersects(JTS.createLineString(new Coordinate[] {a, b})));
    }
  }

  @Property(tries = 10, seed = "2")
  void cells(@ForAll long seed) {
    Archipelago sea = Archipelago.of(seed);
    double step = 0.02 + 0.3 * sea.random.nextDouble();
    Grid grid = new Grid(179.013, 59.017, step, step / 2, 20, 20);
    LandRaster raster = sea.land.rasterise(grid);
    for (int cell = 0; cell < grid.cells(); cell++) {
      int i = cell % grid.nx();
      int j = cell / grid.nx();
      Polygon box =
          TestCharts.box(grid.lat(j - .5), grid.lon(i - .5), grid.lat(j + .5), grid.lon(i + .5));
      assertThat(raster.anyLand(cell)).isEqualTo(sea.plain.intersects(box));
      assertThat(raster.allLand(cell)).isEqualTo(sea.plain.covers(box));
    }
  }

  @Property(tries = 10, seed = "3")
  void distances(@ForAll long seed) {
    Archipelago sea = Archipelago.of(seed);
    for (int k = 0; k < 50; k++) {
      Coordinate at = anywhere(sea.random);
      AffineTransformation toMetres =
          AffineTransformation.scaleInstance(
              Earth.metresPerLonDegree(at.y), Earth.METRES_PER_DEGREE);
      double plainM =
          toMetres
              .transform(sea.plain.getBoundary())
              .distance(toMetres.transform(JTS.createPoint(at)));
      assertThat(sea.land.shoreDistanceM(at.y, at.x, 30_000))
          .isCloseTo(Math.min(30_000, plainM), within(0.05));
      Position place = new Position(at.y, at.x);
      Position water = sea.land.nearestWater(place, 200_000).orElseThrow();
      assertThat(sea.land.contains(water)).isFalse();
      assertThat(place.distanceM(water))
          .isCloseTo(sea.land.contains(place) ? plainM : 0, within(20 + plainM / 100));
    }
  }

  @Example
  void aShoreMayLieOnAWholeDegree() {
    Land land = TestCharts.islands(FINE, TestCharts.box(0, 179, 1.5, 180)).land(0);
    double[][] offByAHundredth = {
      {0.5, 179.01}, {0.5, 178.99}, {0.5, 179.99}, {0.5, -179.99}, {0.01, 179.5}, {-0.01, 179.5}
    };
    for (double[] at : offByAHundredth) {
      assertThat(land.shoreDistanceM(at[0], at[1], 1e5)).isCloseTo(1112, within(1.0));
    }
    assertThat(land.shoreDistanceM(1, 179.5, 1e5)).isGreaterThan(55_000);
    assertThat(land.nearestWater(new Position(0.01, 179.5), 2000).orElseThrow().lat())
        .isBetween(-1e-4, 0.0);
    assertThat(land.touches(0.5, 178.9, 0.5, 179.001)).isTrue();
    assertThat(land.touches(0.5, 178.9, 0.5, 178.999)).isFalse();
  }

  @Example
  void aRockOfOneMetreStopsALegAndMarksItsCell() {
    Land land = TestCharts.islands(FINE, TestCharts.box(10.5, 20.5, 10.50001, 20.50001)).land(0);
    assertThat(land.touches(10.500005, 15, 10.500005, 25)).isTrue();
    assertThat(land.touches(10.50002, 15, 10.50002, 25)).isFalse();
    assertThat(land.rasterise(new Grid(20, 10, 5, 5, 1, 1)).anyLand(0)).isTrue();
  }
}
