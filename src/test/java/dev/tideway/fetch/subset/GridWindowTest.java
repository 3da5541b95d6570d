package dev.tideway.fetch.subset;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.cf.FlowAxes;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;

class GridWindowTest {
  @Property(tries = 200, seed = "1")
  void aWindowOnAGlobalGridHasEachColumnNearTheAreaFromWestToEastAndNoOther(
      @ForAll @DoubleRange(min = -180, max = 180) double west,
      @ForAll @DoubleRange(min = 0.01, max = 300) double width,
      @ForAll boolean fromGreenwich) {
    int first = fromGreenwich ? 0 : -180;
    FlowAxes.Horizontal grid =
        new FlowAxes.Horizontal(
            Map.of("x", 360),
            Map.of("y", 3),
            true,
            List.of(),
            window -> {
              float[] lons = new float[360];
              IntStream.range(0, 360).forEach(i -> lons[i] = first + i);
              return lons;
            },
            window -> new float[] {1, 0, -1});

    int[] columns = GridWindow.of(grid, new GeoBox(0, west, 0.5, west + width)).indexes().get("x");

    double before = Earth.wrapTurn(west - (first + columns[0]));
    assertThat(before).isBetween(1.0, 2.03);
    assertThat(columns.length - 1 - before - width).isBetween(1.0, 2.03);
    assertThat(IntStream.range(0, columns.length))
        .allMatch(k -> columns[k] == (columns[0] + k) % 360);
  }

  @Example
  void anAreaIsReadAsPeopleTypeIt() {
    GeoBox gulf = new GeoBox(21, -98, 23.5, -96);

    assertThat(
            List.of(
                "21,-98,23.5,-96", " 21N, 98W, 23°30'N, 96W", "21 262 23.5 264", "21;−98;23,5;−96"))
        .allMatch(text -> Areas.parse(text).equals(gulf));
    assertThat(Areas.parse("0,170,1,-170").widthDeg()).isEqualTo(20);
    for (String wrong :
        List.of("-98,21,-96,23", "23,-98,21,-96", "21,-96,23,-98", "21,-98,23", "1,2,3,2")) {
      assertThatThrownBy(() -> Areas.parse(wrong), wrong).isInstanceOf(BadInputException.class);
    }
  }
}
