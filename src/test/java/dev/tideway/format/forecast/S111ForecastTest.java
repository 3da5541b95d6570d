package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.KnownSea.assertClose;
import static dev.tideway.format.forecast.KnownSea.assertRefused;
import static dev.tideway.format.forecast.KnownSea.at;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.flow.Forecast;
import dev.tideway.geo.Velocity;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** S-111 files that the NetCDF library's ncgen writes. */
class S111ForecastTest {
  private static final double KNOT = 1852 / 3600.0;
  private static final String GRID =
      ":gridOriginLongitude = -76.; :gridOriginLatitude = 37.; :gridSpacingLongitudinal = 0.1;"
          + " :gridSpacingLatitudinal = 0.2; :numPointsLongitudinal = 3; :numPointsLatitudinal = 2;";

  @TempDir Path folder;

  private byte[] file(int coding, String instance) throws Exception {
    Files.writeString(
        folder.resolve("s111.cdl"),
        """
        netcdf s111 {
        types:
          compound current { float surfaceCurrentSpeed; double surfaceCurrentDirection; };
          compound place { double longitude; double latitude; };
        dimensions: y = 2; x = 3; n = 6;
        :productSpecification = "INT.IHO.S-111.2.0"; :horizontalCRS = 4326;
        group: SurfaceCurrent { :dataCodingFormat = %d; group: SurfaceCurrent.01 { %s } }
        }
        """
            .formatted(coding, instance));
    KnownSea.run("ncgen", "-4", "-o", folder.resolve("s111.h5"), folder.resolve("s111.cdl"));
    return Files.readAllBytes(folder.resolve("s111.h5"));
  }

  /** The first point flows north, the second east, and the last is land. */
  private static String step(int number, int hour, String shape, String storage) {
    return """
        group: Group_00%d { variables: current values(%s); %s :timePoint = "20240101T0%d0000Z";
          data: values = {%d, 0}, {2, 90}, {1, 180}, {1, 270}, {0, -9999}, {-9999, -9999}; }
        """
        .formatted(number, shape, storage, hour, number);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "",
        "values:_ChunkSizes = 1, 2; values:_DeflateLevel = 1; values:_Shuffle = \"true\";"
      })
  void readsARegularGridFromTheSouthWest(String storage) throws Exception {
    byte[] file = file(2, GRID + step(1, 0, "y, x", storage) + step(2, 1, "y, x", storage));
    Forecast forecast = new ForecastReader().read(file);
    assertClose(at(forecast, 37, -76, 0.5), new Velocity(0, 1.5 * KNOT));
    assertClose(at(forecast, 37, -75.9, 0), new Velocity(2 * KNOT, 0));
    assertClose(at(forecast, 37.2, -76, 0), new Velocity(-KNOT, 0));
    assertClose(at(forecast, 37.2, -75.9, 0), Velocity.ZERO);
    assertThat(at(forecast, 37.2, -75.8, 0)).isEmpty();
    Mutations.assertResultOrRefusal(file, 40);
  }

  @Test
  void triangulatesPointsThatAreOnNoLattice() throws Exception {
    String positions =
        """
        group: Positioning { variables: place geometryValues(n); data: geometryValues =
          {-76, 37}, {-75.91, 37.013}, {-75.8, 37.02}, {-76.013, 37.08}, {-75.9, 37.09}, {-75.817, 37.1}; }
        """;
    Forecast forecast = new ForecastReader().read(file(3, step(1, 0, "n", "") + positions));
    assertClose(at(forecast, 37.0065, -75.955, 0), new Velocity(KNOT, KNOT / 2));
    assertThat(at(forecast, 37.1, -75.817, 0)).isEmpty();
  }

  @Test
  void aGroupThatRepeatsATimeReplacesTheEarlierAndIsNamed() throws Exception {
    Forecast forecast =
        new ForecastReader().read(file(2, GRID + step(1, 0, "y, x", "") + step(2, 0, "y, x", "")));
    assertClose(at(forecast, 37, -76, 0), new Velocity(0, 2 * KNOT));
    assertThat(forecast.assumptions()).singleElement().asString().contains("Group_002");
  }

  @Test
  void namesWhatItDoesNotRead() throws Exception {
    assertRefused(file(8, step(1, 0, "n", "")), "S-111 at stations");
    assertRefused(file(2, GRID + step(1, 0, "x, y", "")), "S-111", "[3, 2]");
    assertRefused(new NcFile().about("productSpecification", "INT.IHO.S-104.1.0").bytes(), "S-104");
  }
}
