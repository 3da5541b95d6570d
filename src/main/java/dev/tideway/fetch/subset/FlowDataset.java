package dev.tideway.fetch.subset;

import dev.tideway.flow.FlowQuery;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Mesh;
import dev.tideway.flow.Window;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Storage;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.geo.Times;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** A flow of one level as a CF dataset, so that GRIB can be cut and written as the others are. */
public final class FlowDataset {
  private FlowDataset() {}

  public static NetCdf of(GriddedFlow flow) {
    Mesh mesh = flow.mesh();
    String quantity = flow.medium() == Medium.AIR ? "wind" : "sea_water_velocity";
    Variable time =
        variable(
            "time",
            List.of("time"),
            new int[] {flow.times().size()},
            Map.of("standard_name", "time", "units", "seconds since 1970-01-01 00:00:00"),
            ValueType.DOUBLE,
            (origin, count, into) ->
                Arrays.setAll(into, k -> Times.seconds(flow.times().get(origin[0] + k))));
    return new NetCdf(
        "",
        new Attributes().with(Map.of("Conventions", "CF-1.8")),
        List.of(
            time,
            coordinate(mesh, true),
            coordinate(mesh, false),
            component(flow, "u", "eastward_" + quantity),
            component(flow, "v", "northward_" + quantity)));
  }

  private static List<String> axes(Mesh mesh) {
    return mesh.isRectilinear() ? List.of("lat", "lon") : List.of("y", "x");
  }

  private static Variable coordinate(Mesh mesh, boolean isLon) {
    String name = isLon ? "lon" : "lat";
    Map<String, String> units = Map.of("units", isLon ? "degrees_east" : "degrees_north");
    if (mesh.isRectilinear()) {
      return variable(
          name,
          List.of(name),
          new int[] {isLon ? mesh.nx() : mesh.ny()},
          units,
          ValueType.DOUBLE,
          (origin, count, into) ->
              Arrays.setAll(
                  into, k -> isLon ? mesh.lon(origin[0] + k, 0) : mesh.lat(0, origin[0] + k)));
    }
    return variable(
        name,
        axes(mesh),
        new int[] {mesh.ny(), mesh.nx()},
        units,
        ValueType.FLOAT,
        (origin, count, into) ->
            Arrays.setAll(
                into,
                k -> {
                  int i = origin[1] + k % count[1];
                  int j = origin[0] + k / count[1];
                  return isLon ? mesh.lon(i, j) : mesh.lat(i, j);
                }));
  }

  private static Variable component(GriddedFlow flow, String name, String standardName) {
    Mesh mesh = flow.mesh();
    return variable(
        name,
        Stream.concat(Stream.of("time"), axes(mesh).stream()).toList(),
        new int[] {flow.times().size(), mesh.ny(), mesh.nx()},
        Map.of("standard_name", standardName, "units", "m s-1", "coordinates", "lon lat"),
        ValueType.FLOAT,
        (origin, count, into) -> {
          Window window = new Window(origin[2], origin[1], count[2], count[1]);
          float[] east = new float[window.size()];
          float[] north = new float[window.size()];
          float[] wanted = name.equals("u") ? east : north;
          for (int step = 0; step < count[0]; step++) {
            flow.source().read(origin[0] + step, FlowQuery.SURFACE, window, east, north);
            for (int k = 0; k < wanted.length; k++) {
              into[step * wanted.length + k] = wanted[k];
            }
          }
        });
  }

  private static Variable variable(
      String name,
      List<String> dimensions,
      int[] shape,
      Map<String, String> attributes,
      ValueType type,
      Storage storage) {
    return new Variable(
        name, dimensions, shape, new Attributes().with(attributes), type, storage, null);
  }
}
