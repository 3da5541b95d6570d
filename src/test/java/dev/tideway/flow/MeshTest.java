package dev.tideway.flow;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.flow.mesh.MeshPoint;
import dev.tideway.geo.Position;
import java.util.Random;
import java.util.function.IntPredicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MeshTest {
  private static double x(long spot) {
    return MeshPoint.floor(MeshPoint.x(spot)) + MeshPoint.fraction(MeshPoint.x(spot));
  }

  private static double y(long spot) {
    return MeshPoint.floor(MeshPoint.y(spot)) + MeshPoint.fraction(MeshPoint.y(spot));
  }

  @Test
  void anUnevenAxisAgreesWithASearch() {
    Random random = new Random(1);
    double[] lons = random.doubles(200).map(r -> 300 * r * r * r).sorted().toArray();
    Mesh mesh = Mesh.rectilinear(lons, new double[] {0, 1});
    for (int i = 0; i < lons.length - 1; i++) {
      double share = random.nextDouble();
      assertThat(x(mesh.locate(0.5, lons[i] + share * (lons[i + 1] - lons[i]))))
          .isCloseTo(i + share, within(1e-3));
    }
  }

  /** A polar stereographic grid of 25 km cells, whose first node is so far from the pole. */
  private static Position polar(double offsetKm, double centralLon, double i, double j) {
    double x = offsetKm + 25 * i;
    double y = offsetKm + 25 * j;
    return new Position(
        90 - 2 * Math.toDegrees(Math.atan(Math.hypot(x, y) / 12_742)),
        centralLon + Math.toDegrees(Math.atan2(x, -y)));
  }

  private static Mesh polarMesh(double offsetKm, double centralLon, IntPredicate hasNoPosition) {
    float[] lons = new float[40 * 30];
    float[] lats = new float[lons.length];
    for (int k = 0; k < lons.length; k++) {
      int row = k / 40;
      Position node = polar(offsetKm, centralLon, k % 40, row);
      lons[k] = hasNoPosition.test(k) ? Float.NaN : (float) node.lon();
      lats[k] = hasNoPosition.test(k) ? Float.NaN : (float) node.lat();
    }
    return Mesh.curvilinear(40, 30, lons, lats);
  }

  @ParameterizedTest(name = "{0}")
  @CsvSource({"turned, -3000, 0", "across the date line, -3000, -132", "around the pole, -410, 58"})
  void aCurvilinearMeshFindsEveryPlaceInsideAndNoneOutside(
      String kind, double offsetKm, double centralLon) {
    Mesh mesh = polarMesh(offsetKm, centralLon, k -> false);
    Random random = new Random(2);
    for (int trial = 0; trial < 3000; trial++) {
      double i = random.nextDouble(-5, 44);
      double j = random.nextDouble(-5, 34);
      Position place = polar(offsetKm, centralLon, i, j);
      long spot = mesh.locate(place.lat(), place.lon());
      double inside = Math.min(Math.min(i, 39 - i), Math.min(j, 29 - j));
      if (inside > 0) {
        assertThat(mesh.bounds().widened(1000).contains(place)).as(kind).isTrue();
        assertThat(Math.hypot(x(spot) - i, y(spot) - j)).as("%s, %s", i, j).isLessThan(0.03);
      } else if (inside < -0.05) {
        assertThat(spot).as("%s, %s", i, j).isEqualTo(MeshPoint.NOWHERE);
      }
    }
  }

  @Test
  void nodesWithoutPositionsLeaveAHole() {
    Mesh mesh =
        polarMesh(-3000, 0, k -> k % 40 >= 10 && k % 40 <= 20 && k / 40 >= 10 && k / 40 <= 20);
    Position inHole = polar(-3000, 0, 15, 15);
    Position beside = polar(-3000, 0, 8.5, 12.5);
    assertThat(mesh.locate(inHole.lat(), inHole.lon())).isEqualTo(MeshPoint.NOWHERE);
    assertThat(x(mesh.locate(beside.lat(), beside.lon()))).isCloseTo(8.5, within(0.03));
  }
}
