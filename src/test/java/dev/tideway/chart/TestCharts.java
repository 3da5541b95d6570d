package dev.tideway.chart;

import dev.tideway.chart.PolygonLayer.Area;
import dev.tideway.chart.PolygonLayer.Kind;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.Polygon;

/** Made-up charts, with no shoreline beneath them. */
public final class TestCharts {
  private TestCharts() {}

  public static Polygon box(double south, double west, double north, double east) {
    return (Polygon) new GeometryFactory().toGeometry(new Envelope(west, east, south, north));
  }

  /** A chart of the whole world in which only these are land. */
  public static Chart islands(Accuracy accuracy, Polygon... islands) {
    List<Area> areas =
        Stream.concat(
                Stream.of(area(Kind.COVERAGE, box(-90, -180, 90, 180))),
                Arrays.stream(islands).map(island -> area(Kind.LAND, island)))
            .toList();
    return Chart.NONE.with("islands", List.of(PolygonLayer.of(areas, accuracy)), List.of());
  }

  public static Area area(Kind kind, Polygon polygon) {
    return new Area(kind, polygon, Double.NaN);
  }
}
