package dev.tideway.solver.coastal;

import dev.tideway.chart.Chart;
import dev.tideway.chart.Land;
import dev.tideway.chart.LandRaster;
import dev.tideway.flow.ChartedField;
import dev.tideway.flow.FlowField;
import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.ForecastSet;
import dev.tideway.flow.Interpolation;
import dev.tideway.flow.Medium;
import dev.tideway.format.forecast.ForecastReader;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Position;
import dev.tideway.model.Goal;
import dev.tideway.model.Mission;
import dev.tideway.model.Uncertainty;
import dev.tideway.model.Vehicle;
import dev.tideway.model.Waypoint;
import java.nio.charset.StandardCharsets;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A stretch of the built-in shoreline, with a made-up forecast that draws its coast on cells of 4
 * km, and random trips between its waters.
 */
final class RealShore {
  /** Where the shores are: fjords, atolls, the date line, lakes and archipelagos. */
  static final Map<String, Position> PLACES = new LinkedHashMap<>();

  static {
    PLACES.put("Sognefjord", new Position(61.0, 5.3));
    PLACES.put("Chilean fjords", new Position(-45.2, -73.9));
    PLACES.put("Fiordland", new Position(-45.6, 166.7));
    PLACES.put("Maldives", new Position(3.9, 73.2));
    PLACES.put("Tuamotus", new Position(-15.3, -147.2));
    PLACES.put("Fiji", new Position(-16.7, 179.95));
    PLACES.put("Georgian Bay", new Position(45.8, -81.7));
    PLACES.put("Aland", new Position(60.1, 20.6));
    PLACES.put("Bermuda", new Position(32.3, -64.75));
    PLACES.put("Svalbard", new Position(78.3, 14.5));
  }

  static final Instant T0 = Instant.parse("2025-03-01T00:00:00Z");
  static final Land LAND = Chart.builtIn().land(0);

  private static final double HALF_SIDE_M = 55_000;
  private static final double FORECAST_CELL_M = 4000;
  private static final int FORECAST_HOURS = 8 * 24;
  private static final double TIDE_S = 44_712;
  private static final double[] SPEEDS_MPS = {2, 1, 0.35};

  final FlowField forecast;
  final ChartedField field;

  private final Grid grid;
  private final int[] water;

  RealShore(Position middle) {
    GeoBox area = GeoBox.spanning(middle, middle).widened(HALF_SIDE_M);
    forecast =
        ForecastSet.empty(Interpolation.LINEAR)
            .with("sweep", new ForecastReader().read(forecast(area.widened(HALF_SIDE_M))))
            .field(FlowQuery.SURFACE)
            .orElseThrow();
    field = ChartedField.of(forecast, Chart.builtIn(), FlowQuery.SURFACE, Medium.WATER);
    grid = Grid.covering(area, 550 * 550);
    water = largestWater(LAND.rasterise(grid));
  }

  /** A tide of up to 0.25 m/s, on eddies of 0.1 m/s. */
  private static byte[] forecast(GeoBox area) {
    Grid cells = Grid.covering(area, (int) Math.pow(4 * HALF_SIDE_M / FORECAST_CELL_M, 2));
    List<String> components = new ArrayList<>();
    for (int north = 0; north < 2; north++) {
      double[] tide = north == 0 ? new double[] {0.25, 0} : new double[] {0.12, 1.3};
      components.add(
          list(
              FORECAST_HOURS,
              hour ->
                  list(
                      cells.ny(),
                      j ->
                          list(
                              cells.nx(),
                              i -> {
                                double mps =
                                    tide[0]
                                            * Math.sin(
                                                2 * Math.PI * hour * 3600 / TIDE_S
                                                    + tide[1]
                                                    + 0.03 * i)
                                        + 0.1
                                            * Math.sin(0.5 * (tide[1] == 0 ? j : i) + 0.01 * hour);
                                return LAND.contains(cells.lat(j), cells.lon(i))
                                    ? null
                                    : Math.rint(100 * mps) / 100;
                              }))));
    }
    return "{\"lons\": %s, \"lats\": %s, \"times\": %s, \"eastMps\": %s, \"northMps\": %s}"
        .formatted(
            list(cells.nx(), cells::lon),
            list(cells.ny(), cells::lat),
            list(FORECAST_HOURS, hour -> T0.getEpochSecond() + 3600L * hour),
            components.get(0),
            components.get(1))
        .getBytes(StandardCharsets.UTF_8);
  }

  private static String list(int count, IntFunction<Object> item) {
    return IntStream.range(0, count)
        .mapToObj(item)
        .map(String::valueOf)
        .collect(Collectors.joining(",", "[", "]"));
  }

  /** The cells of the largest body of water, by a plain flood over cells with no land in them. */
  private int[] largestWater(LandRaster raster) {
    boolean[] seen = new boolean[grid.cells()];
    int[] body = new int[grid.cells()];
    int[] largest = {};
    for (int seed = 0; seed < seen.length; seed++) {
      int count = 0;
      if (!seen[seed] && !raster.anyLand(seed)) {
        seen[seed] = true;
        body[count++] = seed;
      }
      for (int k = 0; k < count; k++) {
        int cell = body[k];
        int west = cell % grid.nx() > 0 ? cell - 1 : cell;
        int east = cell % grid.nx() < grid.nx() - 1 ? cell + 1 : cell;
        for (int next : new int[] {west, east, cell - grid.nx(), cell + grid.nx()}) {
          if (next >= 0 && next < seen.length && !seen[next] && !raster.anyLand(next)) {
            seen[next] = true;
            body[count++] = next;
          }
        }
      }
      largest = count > largest.length ? Arrays.copyOf(body, count) : largest;
    }
    return largest;
  }

  /** A trip of 10 to 90 km with land on its direct line. Each end is near a shore, or anywhere. */
  Mission draw(SplittableRandom random) {
    double speedMps = SPEEDS_MPS[random.nextInt(SPEEDS_MPS.length)];
    while (true) {
      Position start = place(random);
      Position goal = place(random);
      double tripM = start.distanceM(goal);
      if (tripM > 10_000 && tripM < 90_000 && LAND.touches(start, goal)) {
        return Mission.to(new Goal(goal, 300), Vehicle.withSpeed(speedMps))
            .uncertainty(new Uncertainty(0.05 * speedMps, 0.075 * speedMps, 600, 0))
            .start(new Waypoint(start, T0.plusSeconds(random.nextInt(86_400))))
            .build();
      }
    }
  }

  private Position place(SplittableRandom random) {
    boolean inshore = random.nextInt(3) > 0;
    while (true) {
      Position place = grid.centre(water[random.nextInt(water.length)]);
      if (!inshore || LAND.shoreDistanceM(place.lat(), place.lon(), 500) < 500) {
        return place;
      }
    }
  }
}
