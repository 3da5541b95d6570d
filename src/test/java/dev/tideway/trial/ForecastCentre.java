package dev.tideway.trial;

import dev.tideway.flow.AnalyticField;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Storage;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.geo.Grid;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.testing.GlobalOcean;
import dev.tideway.testing.ScriptedServer;
import dev.tideway.testing.ScriptedServer.Reply;
import java.time.Duration;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Serves the newest run of the {@link IslandSea}'s model, as NetCDF with its land on 4 km cells.
 */
final class ForecastCentre implements AutoCloseable {
  private static final Grid CELLS = Grid.covering(IslandSea.AREA, 65 * 65);
  private static final int STEP_H = 2;
  private static final int STEPS = 5 * 24 / STEP_H + 1;
  private static final List<String> AXES = List.of("time", "lat", "lon");
  private static final int[] SHAPE = {STEPS, CELLS.ny(), CELLS.nx()};
  private static final int FILL = -30_000;

  private final ScriptedServer server = new ScriptedServer(request -> Reply.of(404, "no run yet"));
  private final IslandSea sea;
  private final Instant epoch;

  ForecastCentre(IslandSea sea, Instant epoch) {
    this.sea = sea;
    this.epoch = epoch;
  }

  String url() {
    return server.url("latest.nc");
  }

  /** Puts out the run of a day, and gives the time that it reaches. */
  Instant issue(int day) {
    Instant start = epoch.plus(Duration.ofDays(day));
    Reply reply = Reply.of(file(sea.run(day), start)).with("ETag", "\"" + day + "\"");
    server.play(request -> reply);
    return start.plus(Duration.ofHours((STEPS - 1L) * STEP_H));
  }

  /** Answers with an error until the next run. */
  void breakDown() {
    server.play(request -> Reply.of(503, "down for maintenance"));
  }

  private static byte[] file(AnalyticField.Formula run, Instant start) {
    Velocity[] flows = new Velocity[STEPS * CELLS.cells()];
    for (int cell = 0; cell < CELLS.cells(); cell++) {
      var place = CELLS.centre(cell);
      for (int step = 0; step < STEPS && !IslandSea.LAND.contains(place); step++) {
        flows[step * CELLS.cells() + cell] =
            run.at(place.lat(), place.lon(), Times.seconds(start) + 3600.0 * STEP_H * step);
      }
    }
    return GlobalOcean.file(
        new NetCdf(
            "",
            new Attributes(),
            List.of(
                axis(0, "hours since " + start, k -> STEP_H * k),
                axis(1, "degrees_north", CELLS::lat),
                axis(2, "degrees_east", CELLS::lon),
                field("water_u", flows, Velocity::eastMps),
                field("water_v", flows, Velocity::northMps))));
  }

  private static Variable axis(int d, String units, IntToDoubleFunction value) {
    return new Variable(
        AXES.get(d),
        List.of(AXES.get(d)),
        new int[] {SHAPE[d]},
        new Attributes().with(Map.of("units", units)),
        ValueType.DOUBLE,
        (origin, count, into) -> Arrays.setAll(into, k -> value.applyAsDouble(origin[0] + k)),
        null);
  }

  private static Variable field(String name, Velocity[] flows, ToDoubleFunction<Velocity> part) {
    Attributes attributes = new Attributes().with(Map.of("units", "m/s"));
    attributes.put("scale_factor", new double[] {1e-3}, false);
    attributes.put("_FillValue", new double[] {FILL}, true);
    Storage storage =
        (origin, count, into) -> {
          int[] at = origin.clone();
          int[] end = IntStream.range(0, 3).map(d -> origin[d] + count[d]).toArray();
          for (int k = 0; k < into.length; k++, Storage.advance(at, origin, end, 3)) {
            Velocity flow = flows[at[0] * CELLS.cells() + at[1] * CELLS.nx() + at[2]];
            into[k] = flow == null ? FILL : Math.rint(part.applyAsDouble(flow) / 1e-3);
          }
        };
    return new Variable(name, AXES, SHAPE, attributes, ValueType.SHORT, storage, null);
  }

  @Override
  public void close() {
    server.close();
  }
}
