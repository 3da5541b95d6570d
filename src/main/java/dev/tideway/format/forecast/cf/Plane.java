package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.stream.Stream;

/** A variable seen as a horizontal plane, whatever the order of its dimensions. */
record Plane(Variable variable, String xDimension, String yDimension) {
  /** The variables of some files that lie on the same nodes as this one. */
  Stream<Plane> alike(List<NetCdf> files) {
    return on(files, xDimension, nx(), yDimension, ny());
  }

  static Stream<Plane> on(
      List<NetCdf> files, String xDimension, int nx, String yDimension, int ny) {
    return files.stream()
        .flatMap(file -> file.variables().stream())
        .filter(v -> !v.isText() && v.dimensions().containsAll(List.of(xDimension, yDimension)))
        .map(v -> new Plane(v, xDimension, yDimension))
        .filter(plane -> plane.nx() == nx && plane.ny() == ny);
  }

  int nx() {
    return variable.length(xDimension);
  }

  int ny() {
    return variable.length(yDimension);
  }

  String name() {
    return variable.name();
  }

  /** The values in a window, row by row, at the first index of every other dimension. */
  float[] read(Window window) {
    return read(Map.of(), window, variable::values);
  }

  /** As {@link #read(Window)}, at given indexes of the other dimensions. */
  float[] read(Map<String, Integer> at, Window window) {
    return read(at, window, variable::values);
  }

  float[] readCoordinates(Window window) {
    return read(Map.of(), window, variable::coordinates);
  }

  private float[] read(
      Map<String, Integer> at, Window window, BiFunction<int[], int[], double[]> block) {
    List<String> dimensions = variable.dimensions();
    int[] shape = variable.shape();
    if (variable.size() == 0) {
      throw new BadInputException(name() + " holds no values");
    }
    int[] origin = new int[shape.length];
    int[] count = new int[shape.length];
    Arrays.setAll(origin, d -> Math.min(shape[d] - 1, at.getOrDefault(dimensions.get(d), 0)));
    Arrays.fill(count, 1);
    int x = dimensions.indexOf(xDimension);
    int y = dimensions.indexOf(yDimension);
    origin[x] = window.x0();
    origin[y] = window.y0();
    count[x] = window.nx();
    count[y] = window.ny();
    double[] stored = block.apply(origin, count);
    int xStride = x > y ? 1 : window.ny();
    int yStride = x > y ? window.nx() : 1;
    float[] values = new float[window.size()];
    for (int j = 0, k = 0; j < window.ny(); j++) {
      for (int i = 0; i < window.nx(); i++) {
        values[k++] = (float) stored[i * xStride + j * yStride];
      }
    }
    return values;
  }

  /** Up to 512 nodes each way, from the middle. */
  Window middle() {
    int width = Math.min(512, nx());
    int height = Math.min(512, ny());
    return new Window((nx() - width) / 2, (ny() - height) / 2, width, height);
  }
}
