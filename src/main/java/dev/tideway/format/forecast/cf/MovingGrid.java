package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One place at which a grid rests. A WRF nest that follows a storm moves between its steps, and is
 * read as a flow for each place.
 *
 * @param file the file, with the positions of that place
 * @param steps accepts the indexes of the steps that the grid has there
 */
record MovingGrid(NetCdf file, Predicate<Map<String, Integer>> steps) {
  private static final int MAX_PLACES = 1000;

  /** The places of a component's grid: one, with the file as it is, unless the grid moves. */
  static List<MovingGrid> places(Component component) {
    NetCdf file = component.file();
    List<MovingGrid> still = List.of(new MovingGrid(file, at -> true));
    Optional<GridCoordinates> positions = GridCoordinates.of(component.variable(), List.of(file));
    Optional<String> time = positions.flatMap(GridCoordinates::timeDimension);
    if (time.isEmpty()) {
      return still;
    }
    int steps = positions.orElseThrow().lon().length(time.get());
    FlowBuilder.requireSteps(steps);
    List<List<Double>> middles =
        IntStream.range(0, steps)
            .mapToObj(step -> middle(positions.get(), time.get(), step))
            .toList();
    int[] moves =
        IntStream.rangeClosed(0, steps)
            .filter(k -> k == 0 || k == steps || !middles.get(k).equals(middles.get(k - 1)))
            .toArray();
    if (moves.length - 1 > MAX_PLACES) {
      throw new BadInputException(
          "its grid moves more often than the limit of %,d".formatted(MAX_PLACES));
    }
    return moves.length == 2
        ? still
        : IntStream.range(1, moves.length)
            .mapToObj(k -> resting(file, time.get(), moves[k - 1], moves[k]))
            .toList();
  }

  private static List<Double> middle(GridCoordinates positions, String time, int step) {
    Window node = new Window(positions.nx() / 2, positions.ny() / 2, 1, 1);
    return Stream.of(positions.lon(), positions.lat())
        .map(degrees -> new Plane(degrees, positions.xDimension(), positions.yDimension()))
        .map(plane -> (double) plane.read(Map.of(time, step), node)[0])
        .toList();
  }

  private static MovingGrid resting(NetCdf file, String time, int from, int to) {
    List<Variable> variables =
        file.variables().stream()
            .map(
                v ->
                    v.dimensions().contains(time)
                            && (GridCoordinates.isLongitude(v) || GridCoordinates.isLatitude(v))
                        ? DerivedVariables.slice(v, time, from, v.name())
                        : v)
            .toList();
    return new MovingGrid(
        new NetCdf(file.format(), file.attributes(), variables),
        at -> at.getOrDefault(time, 0) >= from && at.getOrDefault(time, 0) < to);
  }

  /** A component as it is read at this place. */
  Component of(Component component, NetCdf original) {
    return component.file().equals(original)
        ? new Component(file, component.variable(), component.role())
        : component;
  }
}
