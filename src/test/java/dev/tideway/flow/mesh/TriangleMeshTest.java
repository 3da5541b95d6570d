package dev.tideway.flow.mesh;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.Forecast;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Terrain;
import dev.tideway.geo.Earth;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.awt.geom.Path2D;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class TriangleMeshTest {
  /** Squares of two triangles, ever wider to the east, of which some are left out. */
  private static Faces squares(double west, int side, IntPredicate isWater) {
    int nodes = side + 1;
    double[] lons =
        IntStream.range(0, nodes * nodes)
            .mapToDouble(k -> Earth.wrapLon(west + Math.pow((double) (k % nodes) / side, 3)))
            .toArray();
    double[] lats =
        IntStream.range(0, nodes * nodes)
            .mapToDouble(k -> 50 + Math.floor((double) k / nodes) / side)
            .toArray();
    return Faces.triangles(
        lons,
        lats,
        IntStream.range(0, side * side)
            .filter(isWater)
            .map(square -> square + square / side)
            .flatMap(k -> IntStream.of(k, k + 1, k + nodes + 1, k, k + nodes + 1, k + nodes))
            .toArray());
  }

  private static FlowField field(TriangleMesh mesh) {
    FlowSource positions =
        (step, query, window, east, north) -> {
          for (int k = 0; k < window.size(); k++) {
            east[k] =
                (float)
                    Earth.wrapLon(
                        mesh.lon(window.x0() + k % window.nx(), window.y0() + k / window.nx())
                            - mesh.bounds().west());
            north[k] =
                (float) mesh.lat(window.x0() + k % window.nx(), window.y0() + k / window.nx()) - 50;
          }
        };
    GriddedFlow flow =
        new GriddedFlow(
            Medium.WATER, mesh, List.of(Instant.EPOCH), positions, false, Map.of(), List.of());
    return ForecastSet.empty(Interpolation.LINEAR)
        .with("a", new Forecast("id", List.of(flow), 0))
        .field(FlowQuery.SURFACE)
        .orElseThrow();
  }

  @Property(tries = 12, seed = "1")
  void findsWhatASearchOfAllTrianglesFindsAndIsExactForALinearFlow(
      @ForAll long seed, @ForAll boolean onAntimeridian) {
    Random random = new Random(seed);
    double west = onAntimeridian ? 179.5 : -4;
    Faces faces = squares(west, 40, square -> square == 0 || random.nextInt(4) > 0);
    FlowField field = field(TriangleMesh.of(faces, false));
    Path2D water = new Path2D.Double();
    for (int k = 0; k < faces.nodes().length; k++) {
      double x = Earth.wrapLon(faces.lons()[faces.nodes()[k]] - west);
      if (k % 3 == 0) {
        water.moveTo(x, faces.lats()[faces.nodes()[k]]);
      } else {
        water.lineTo(x, faces.lats()[faces.nodes()[k]]);
      }
    }
    for (int k = 0; k < 200; k++) {
      double x = Math.pow((random.nextInt(40) + 0.02 + 0.96 * random.nextDouble()) / 40, 3);
      double y = (random.nextInt(40) + 0.02 + 0.96 * random.nextDouble()) / 40;
      Optional<Velocity> flow =
          field.velocity(new Position(50 + y, Earth.wrapLon(west + x)), Instant.EPOCH);
      assertThat(flow.isPresent()).isEqualTo(water.contains(x, 50 + y));
      flow.ifPresent(
          found -> assertThat(found.minus(new Velocity(x, y)).speedMps()).isLessThan(3e-4));
    }
  }

  @Test
  void aBayIsBoundedByLandAndItsMouthByTheOutside() {
    // A headland reaches in from the north, to within a row of the southern side.
    FlowField field =
        field(TriangleMesh.of(squares(0, 10, square -> square % 10 != 7 || square < 10), true));
    assertThat(field.terrain(50.5, 0.4)).isEqualTo(Terrain.LAND);
    assertThat(field.terrain(50.05, 0.4)).isEqualTo(Terrain.OPEN);
    assertThat(field.terrain(49.99, 0.4)).isEqualTo(Terrain.OUTSIDE);
    assertThat(field.terrain(Double.NaN, 0.4)).isEqualTo(Terrain.OUTSIDE);
    assertThat(field.resolutionM(50.5, 0.015)).isLessThan(field.resolutionM(50.5, 0.9) / 4);
  }

  @Test
  void aMeshAroundTheGlobeHasNoSeam() {
    double[] lons = IntStream.range(0, 72).mapToDouble(k -> 5 + 10 * (k % 36)).toArray();
    double[] lats = IntStream.range(0, 72).mapToDouble(k -> k < 36 ? -10 : 10).toArray();
    int[] corners =
        IntStream.range(0, 36)
            .flatMap(
                k -> IntStream.of(k, (k + 1) % 36, 36 + k, (k + 1) % 36, 36 + (k + 1) % 36, 36 + k))
            .toArray();
    FlowField field = field(TriangleMesh.of(Faces.triangles(lons, lats, corners), true));
    for (double lon = -180; lon <= 180; lon += 1.5) {
      assertThat(field.terrain(3, lon)).isEqualTo(Terrain.OPEN);
    }
  }
}
