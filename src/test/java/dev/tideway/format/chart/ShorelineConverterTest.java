package dev.tideway.format.chart;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.chart.Shoreline;
import dev.tideway.chart.Shoreline.Level;
import dev.tideway.chart.Tile;
import dev.tideway.testing.Prerequisites;
import java.awt.geom.Path2D;
import java.io.IOException;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** Holds the built-in shoreline against its source: one tile in 37, or with -Dtiles=all each. */
class ShorelineConverterTest {
  private static final double WITHIN_M = 50;
  private static final double INSIDE = 1e-7;

  private final Land land = Chart.builtIn().land(0);
  private final Random random = new Random(1);

  @Test
  void theShorelineIsWhatTheConverterMakesAndIsTrueToItsSource() throws IOException {
    GshhgFile source =
        new GshhgFile(
            Prerequisites.installed("/usr/share/gmt-gshhg/binned_GSHHS_f.nc", "gmt-gshhg-full"));
    int stride = "all".equals(System.getProperty("tiles")) ? 1 : 37;
    double worstM = 0;
    long points = 0;
    for (int number = 0; number < 180 * 360; number += stride) {
      Tile tile = new Tile(number / 360 - 90, number % 360);
      List<float[]> rings = source.rings(tile);
      for (Level level : Level.values()) {
        assertThat(Shoreline.rings(level, tile).toArray(float[][]::new))
            .isDeepEqualTo(ShorelineConverter.convert(rings, tile, level).toArray(float[][]::new));
      }
      assertThat(Shoreline.rings(Level.FULL, tile)).as("islands of %s", tile).hasSameSizeAs(rings);
      for (float[] ring : rings) {
        worstM = Math.max(worstM, farthestFromShoreM(tile, ring));
        points += ring.length / 2;
      }
      cornersAgree(source, tile);
      placesAgree(tile, rings);
    }
    System.out.printf("%,d points, at most %.1f m from the shoreline%n", points, worstM);
    assertThat(points).isGreaterThan(100_000);
    assertThat(worstM).isLessThan(WITHIN_M);
  }

  private double farthestFromShoreM(Tile tile, float[] ring) {
    double farthestM = 0;
    for (int k = 0; k < ring.length; k += 2) {
      if (ring[k] % 1 != 0 && ring[k + 1] % 1 != 0) {
        double lat = tile.south() + (double) ring[k + 1];
        double lon = tile.west() + (double) ring[k];
        farthestM = Math.max(farthestM, land.shoreDistanceM(lat, lon, 1000));
      }
    }
    return farthestM;
  }

  /** The converter takes only the first corner from the source, so the others check its rings. */
  private void cornersAgree(GshhgFile source, Tile tile) {
    for (int corner = 0; corner < 4; corner++) {
      double x = corner == 1 || corner == 2 ? 1 - INSIDE : INSIDE;
      double y = corner >= 2 ? 1 - INSIDE : INSIDE;
      agrees(tile, x, y, source.isLand(tile, corner));
    }
  }

  private void placesAgree(Tile tile, List<float[]> rings) {
    Path2D plain = new Path2D.Double(Path2D.WIND_EVEN_ODD);
    for (float[] ring : rings) {
      plain.moveTo(ring[0], ring[1]);
      for (int k = 2; k < ring.length; k += 2) {
        plain.lineTo(ring[k], ring[k + 1]);
      }
    }
    for (int k = 0; k < 20; k++) {
      double x = random.nextDouble();
      double y = random.nextDouble();
      agrees(tile, x, y, plain.contains(x, y));
    }
  }

  private void agrees(Tile tile, double x, double y, boolean isLand) {
    double lat = tile.south() + y;
    double lon = tile.west() + x;
    if (land.contains(lat, lon) != isLand) {
      assertThat(land.shoreDistanceM(lat, lon, 1000)).as("%s, %s", lat, lon).isLessThan(WITHIN_M);
    }
  }
}
