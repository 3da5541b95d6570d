package dev.tideway.format.forecast.grib;

import dev.tideway.Internal;
import dev.tideway.flow.FlowSource;
import dev.tideway.flow.GriddedFlow;
import dev.tideway.flow.Medium;
import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.ReadSettings;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.grib.GribField.Header;
import dev.tideway.format.forecast.grib.GribField.Level;
import dev.tideway.format.forecast.grib.GribField.Quantity;
import dev.tideway.format.forecast.gridded.DepthSource;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.gridded.GridLayout;
import dev.tideway.format.forecast.gridded.Levels;
import dev.tideway.format.forecast.gridded.Members;
import dev.tideway.format.forecast.gridded.RotatedPole;
import dev.tideway.format.forecast.gridded.RotatedSource;
import dev.tideway.format.forecast.gridded.SpeedAndDirection;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** The flows of a GRIB file: one for each medium and grid, from its fields in any order. */
@Internal
public final class GribDocument implements Document {
  private static final int MAX_FLOWS = 16;

  private final Bytes bytes;
  private final ReadSettings settings;
  private final GribFile file;

  public GribDocument(Bytes bytes, ReadSettings settings) {
    this.bytes = bytes;
    this.settings = settings;
    this.file = GribFile.read(bytes);
  }

  @Override
  public Holding holding() {
    Holding components = Holding.of(mediaWith(Quantity.U), mediaWith(Quantity.V));
    Holding polar = Holding.of(mediaWith(Quantity.SPEED), mediaWith(Quantity.DIRECTION));
    return components == Holding.NEITHER ? polar : components;
  }

  private Set<Medium> mediaWith(Quantity quantity) {
    return file.fields().stream()
        .map(field -> field.header().parameter())
        .filter(parameter -> parameter.quantity() == quantity)
        .map(GribField.Parameter::medium)
        .collect(Collectors.toSet());
  }

  @Override
  public Object pairingKey() {
    return file.fields().stream()
        .map(GribField::header)
        .map(
            h ->
                List.of(
                    h.parameter().medium(), h.level(), h.valid(), h.member(), h.gridDefinition()))
        .collect(Collectors.toSet());
  }

  @Override
  public OptionalInt member() {
    return file.fields().stream().mapToInt(field -> field.header().member()).min();
  }

  @Override
  public long heapBytes() {
    return bytes.heapBytes();
  }

  @Override
  public List<GriddedFlow> flows(List<Document> others) {
    List<GribField> fields = new ArrayList<>(file.fields());
    for (Document other : others) {
      if (other instanceof GribDocument grib) {
        fields.addAll(grib.file.fields());
      }
    }
    if (fields.isEmpty()) {
      throw new BadInputException(
          "it holds no wind or current, only the GRIB parameters "
              + String.join(", ", file.otherParameters()));
    }
    Map<List<Object>, List<GribField>> groups = new LinkedHashMap<>();
    for (GribField field : fields) {
      Header header = field.header();
      List<Object> key = List.of(header.parameter().medium(), header.gridDefinition());
      groups.computeIfAbsent(key, unseen -> new ArrayList<>()).add(field);
    }
    // A speed that comes without a direction is some other product, such as a wave model's wind.
    if (groups.values().stream().anyMatch(GribDocument::givesDirection)) {
      groups.values().removeIf(group -> !givesDirection(group));
    }
    if (groups.size() > MAX_FLOWS) {
      throw new BadInputException(
          "it has %d grids; the limit is %d".formatted(groups.size(), MAX_FLOWS));
    }
    return groups.values().stream().map(this::ensemble).toList();
  }

  private GriddedFlow ensemble(List<GribField> fields) {
    List<List<GribField>> members =
        List.copyOf(
            fields.stream()
                .collect(
                    Collectors.groupingBy(
                        field -> field.header().member(), TreeMap::new, Collectors.toList()))
                .values());
    int[] numbers = members.stream().mapToInt(own -> own.get(0).header().member()).toArray();
    return Members.read(flow(fields), numbers, k -> List.of(flow(members.get(k))));
  }

  private static boolean givesDirection(List<GribField> fields) {
    Set<Quantity> held = GribSteps.quantities(fields);
    return held.size() > 1 || held.contains(Quantity.U) || held.contains(Quantity.V);
  }

  private GriddedFlow flow(List<GribField> fields) {
    FlowBuilder builder =
        new FlowBuilder(
            fields.get(0).header().parameter().medium(), bytes.heapBytes() > 0, settings.missing());
    builder.fact(
        "Format",
        "GRIB "
            + file.editions().stream().map(String::valueOf).collect(Collectors.joining(" and ")));
    GribSteps steps = GribSteps.of(fields, builder);
    boolean polar = steps.isPolar();
    builder.fact(
        "Variables", polar ? "speed and direction, in m/s and degrees" : "u and v, in m/s");
    GribGrid grid = fields.get(0).grid();
    builder.fact("Projection", grid.kind());
    GridLayout layout = layout(grid);
    Levels depths = new Levels.Fixed(steps.levels().stream().map(Level::value).toList());
    FlowSource source =
        layout.arranged(new DepthSource(depths, reader(steps, grid, builder.medium()), null));
    if (grid.hasComponentsAlongAxes() && !grid.isRectilinear() && !polar) {
      Optional<RotatedPole> pole = grid.pole();
      source =
          pole.isPresent()
              ? RotatedSource.byPlane(source, layout.mesh(), pole.get(), builder)
              : RotatedSource.byPositions(source, layout.mesh(), grid.runsAgainstX(), builder);
    }
    return builder.finish(layout.mesh(), steps.times(), source);
  }

  private static DepthSource.LevelReader reader(GribSteps steps, GribGrid grid, Medium medium) {
    return (step, level, window, east, north) -> {
      GribSteps.Pair pair = steps.pairs().get(step).get(level);
      cut(pair.first().values(grid), grid.nx(), window, east);
      cut(pair.second().values(grid), grid.nx(), window, north);
      if (pair.isPolar()) {
        SpeedAndDirection.toComponents(east, north, medium == Medium.AIR);
      }
    };
  }

  /** Copies a window out of a field. Some encoders write 9999 for land, and give no bitmap. */
  private static void cut(float[] field, int nx, Window window, float[] into) {
    for (int j = 0, to = 0; j < window.ny(); j++) {
      for (int from = (window.y0() + j) * nx + window.x0(), end = from + window.nx();
          from < end;
          from++) {
        into[to++] = Math.abs(field[from]) < 900 ? field[from] : Float.NaN;
      }
    }
  }

  private static GridLayout layout(GribGrid grid) {
    if (grid.isRectilinear()) {
      return GridLayout.rectilinear(
          IntStream.range(0, grid.nx()).mapToDouble(i -> grid.lonLat(i, 0)[0]).toArray(),
          IntStream.range(0, grid.ny()).mapToDouble(j -> grid.lonLat(0, j)[1]).toArray());
    }
    GridLayout.requireSize(grid.nx(), grid.ny(), GribGrid.MAX_POINTS);
    return GridLayout.curvilinear(grid.nx(), grid.ny(), grid::lonLat);
  }
}
