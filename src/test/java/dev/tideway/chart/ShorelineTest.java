package dev.tideway.chart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.geo.GeoBox;
import java.awt.geom.Path2D;
import java.util.Random;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.locationtech.jts.geom.Coordinate;

class ShorelineTest {
  private final Land land = Chart.builtIn().land(0);

  @ParameterizedTest
  @CsvSource({
    "Bermuda,              32.30,  -64.76, true",
    "the Sargasso Sea,     30,     -60,    false",
    "Lake Superior,        47.6,   -87.5,  false",
    "Isle Royale,          47.98,  -88.9,  true",
    "Lake Manitou,         45.78,  -81.99, false",
    "the Caspian,          42,     50.5,   false",
    "the Sahara,           23,     10,     true",
    "Taveuni,              -16.85, 180,    true",
    "the Ross Ice Shelf,   -81,    -175,   true",
    "the Ross Sea,         -75,    -175,   false",
    "the North Pole,       90,     0,      false",
    "the South Pole,       -90,    0,      true",
  })
  void knowsPlaces(String name, double lat, double lon, boolean isLand) {
    assertThat(land.contains(lat, lon)).as(name).isEqualTo(isLand);
  }

  @ParameterizedTest
  @CsvSource({"-17.2, 179.4, 1, 30", "50, -12, 20, 2000"})
  void outlinesEncloseTheLand(double south, double west, double sideDeg, double toleranceM) {
    Path2D drawn = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    GeoBox box = new GeoBox(south, west, south + sideDeg, west + sideDeg);
    for (Coordinate[] ring : Chart.builtIn().outlines(box, toleranceM, 0).rings()) {
      drawn.moveTo(ring[0].x, ring[0].y);
      for (Coordinate point : ring) {
        drawn.lineTo(point.x, point.y);
      }
    }
    Random random = new Random(1);
    for (int k = 0; k < 500; k++) {
      double lat = south + sideDeg * random.nextDouble();
      double lon = west + sideDeg * random.nextDouble();
      if (drawn.contains(lon, lat) != land.contains(lat, lon)) {
        assertThat(land.shoreDistanceM(lat, lon, 1e5)).isLessThan(2 * toleranceM);
      }
    }
  }

  @Test
  void aLoneIslandShowsOnAMapOfTheOcean() {
    assertThat(Chart.builtIn().outlines(new GeoBox(25, -70, 38, -50), 20_000, 0).rings())
        .isNotEmpty()
        .allSatisfy(
            ring -> assertThat(ring[0].distance(new Coordinate(-64.8, 32.3))).isLessThan(1));
  }
}
