package dev.tideway.testing;

import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.ClassicWriter;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Storage;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.geo.Velocity;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * A run of a model that is laid out as HYCOM is: packed, from 0° to 360°, with other variables
 * beside the flow. It has 12 steps, 6 hours apart, at 0, 10, 50 and 200 m, on a 1° grid from 30° S
 * to 30° N. Its flow is {@link ZarrStores#flow}, and all that is north of 25° N is land.
 */
public final class GlobalOcean {
  private static final double[] DEPTHS_M = {0, 10, 50, 200};
  private static final int[] SHAPE = {12, DEPTHS_M.length, 61, 360};
  private static final List<String> AXES = List.of("time", "depth", "lat", "lon");
  private static final int FILL = -30_000;

  private GlobalOcean() {}

  public static NetCdf run(Instant start) {
    String since = "hours since " + start;
    return new NetCdf(
        "",
        new Attributes(),
        List.of(
            axis(0, since, k -> 6.0 * k),
            axis(1, "m", k -> DEPTHS_M[k]),
            axis(2, "degrees_north", k -> k - 30),
            axis(3, "degrees_east", k -> k),
            along(
                0,
                "time_run",
                Map.of("units", since, "standard_name", "forecast_reference_time"),
                k -> 0),
            along(
                0,
                "time_offset",
                Map.of("units", since, "standard_name", "forecast_period"),
                k -> 6.0 * k),
            along(0, "tau", Map.of("units", "hours since analysis"), k -> 6.0 * k),
            field("water_temp", "degC", flow -> 2),
            field("water_u", "m/s", Velocity::eastMps),
            field("water_v", "m/s", Velocity::northMps)));
  }

  public static byte[] file(NetCdf dataset) {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try {
      ClassicWriter.write(dataset, bytes, written -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return bytes.toByteArray();
  }

  private static Variable axis(int d, String units, IntToDoubleFunction value) {
    return along(d, AXES.get(d), Map.of("units", units), value);
  }

  private static Variable along(
      int d, String name, Map<String, String> attributes, IntToDoubleFunction value) {
    return new Variable(
        name,
        List.of(AXES.get(d)),
        new int[] {SHAPE[d]},
        new Attributes().with(attributes),
        ValueType.DOUBLE,
        (origin, count, into) -> Arrays.setAll(into, k -> value.applyAsDouble(origin[0] + k)),
        null);
  }

  private static Variable field(String name, String units, ToDoubleFunction<Velocity> part) {
    Attributes attributes = new Attributes().with(Map.of("units", units));
    attributes.put("scale_factor", new double[] {1e-4}, false);
    attributes.put("_FillValue", new double[] {FILL}, true);
    Storage storage =
        (origin, count, into) -> {
          int[] at = origin.clone();
          int[] end = IntStream.range(0, 4).map(d -> origin[d] + count[d]).toArray();
          for (int k = 0; k < into.length; k++, Storage.advance(at, origin, end, 4)) {
            Velocity flow = ZarrStores.flow(at[2] - 30, at[3], 6.0 * at[0], DEPTHS_M[at[1]]);
            into[k] = at[2] > 55 ? FILL : Math.rint(part.applyAsDouble(flow) / 1e-4);
          }
        };
    return new Variable(name, AXES, SHAPE, attributes, ValueType.SHORT, storage, null);
  }
}
