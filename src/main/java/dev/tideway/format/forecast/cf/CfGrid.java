package dev.tideway.format.forecast.cf;

import dev.tideway.flow.Window;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.gridded.GridLayout;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import dev.tideway.geo.Earth;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The nodes at which a NetCDF flow is given out, and where its two variables lie among them. On a
 * staggered grid, as of ROMS or NEMO, those nodes are the centres of the cells.
 *
 * @param centres their positions, unless {@code shift} moves them along x
 * @param shift the columns by which the centres lie before {@code centres}, where a file has only
 *     the positions of its cells' faces
 */
record CfGrid(
    Plane first,
    StaggerOffset firstOffset,
    Plane second,
    StaggerOffset secondOffset,
    GridCoordinates centres,
    double shift,
    String xDimension,
    int nx) {

  private static final List<List<String>> CENTRE_NAMES =
      List.of(
          List.of("lon_rho", "lat_rho"),
          List.of("nav_lon_grid_T", "nav_lat_grid_T"),
          List.of("XLONG", "XLAT"),
          List.of("glamt", "gphit"));

  static CfGrid of(Component u, Component v, List<NetCdf> files) {
    Optional<GridCoordinates> atU = positions(u, files);
    Optional<GridCoordinates> atV = positions(v, files);
    Optional<StaggerOffset> apart = atU.flatMap(a -> atV.flatMap(b -> StaggerOffset.between(a, b)));
    if (atU.isPresent()
        && atV.isPresent()
        && areAlike(atU.get(), atV.get())
        && apart.orElse(StaggerOffset.NONE).isNone()
        && !isRomsFace(atU.get())) {
      GridCoordinates at = atU.get();
      return new CfGrid(
          plane(u, atU),
          StaggerOffset.NONE,
          plane(v, atV),
          StaggerOffset.NONE,
          at,
          0,
          at.xDimension(),
          at.nx());
    }
    Optional<GridCoordinates> centres = centres(files);
    if (centres.isPresent()) {
      GridCoordinates at = centres.get();
      Plane first = plane(u, atU);
      Plane second = plane(v, atV);
      return new CfGrid(
          first,
          faceOffset(first, atU, at, true),
          second,
          faceOffset(second, atV, at, false),
          at,
          0,
          at.xDimension(),
          at.nx());
    }
    if (atU.isEmpty() || atV.isEmpty()) {
      throw new BadInputException(
          ("no longitudes and latitudes were found for %s, nor a mesh, nor a grid_mapping with its"
                  + " x and y; if they are in a file of the grid or mesh, give that as well")
              .formatted((atU.isEmpty() ? u : v).variable()));
    }
    StaggerOffset offset =
        apart
            .filter(found -> !isWhole(found.x()) && !isWhole(found.y()))
            .filter(
                found ->
                    Math.abs(atU.get().nx() - atV.get().nx())
                            + Math.abs(atU.get().ny() - atV.get().ny())
                        <= 4)
            .orElseThrow(
                () ->
                    new BadInputException(
                        "%s and %s are on different grids".formatted(u.variable(), v.variable())));
    // The centres have the rows of u and the columns of v.
    return new CfGrid(
        plane(u, atU),
        new StaggerOffset(offset.x(), 0),
        plane(v, atV),
        new StaggerOffset(0, -offset.y()),
        atU.get(),
        offset.x(),
        atV.get().xDimension(),
        atV.get().nx());
  }

  /** Stored positions come first: a grid mapping is often a little wrong. */
  private static Optional<GridCoordinates> positions(Component component, List<NetCdf> files) {
    List<NetCdf> ownFirst =
        Stream.concat(Stream.of(component.file()), files.stream()).distinct().toList();
    return GridCoordinates.of(component.variable(), ownFirst)
        .or(() -> DerivedVariables.positions(component.variable(), ownFirst));
  }

  private static boolean areAlike(GridCoordinates a, GridCoordinates b) {
    return a.nx() == b.nx() && a.ny() == b.ny();
  }

  private static boolean isRomsFace(GridCoordinates positions) {
    return positions.xDimension().equals("xi_u");
  }

  private static boolean isWhole(double cells) {
    return cells == Math.rint(cells);
  }

  private static Optional<GridCoordinates> centres(List<NetCdf> files) {
    for (NetCdf file : files) {
      for (List<String> names : CENTRE_NAMES) {
        Optional<Variable> lon = file.variable(names.get(0));
        Optional<Variable> lat = file.variable(names.get(1));
        if (lon.isPresent() && lat.isPresent()) {
          return Optional.of(GridCoordinates.of(lon.get(), lat.get(), file));
        }
      }
    }
    return Optional.empty();
  }

  private static Plane plane(Component component, Optional<GridCoordinates> positions) {
    Variable variable = component.variable();
    if (positions.isPresent()) {
      return new Plane(variable, positions.get().xDimension(), positions.get().yDimension());
    }
    List<String> all = variable.dimensions();
    List<String> named = all.stream().filter(name -> name.matches("(xi|eta)_.*")).toList();
    List<String> two =
        named.size() == 2 ? named : all.subList(Math.max(0, all.size() - 2), all.size());
    if (Set.copyOf(two).size() != 2) {
      throw new BadInputException(variable + " does not have two horizontal dimensions");
    }
    boolean xFirst = GridCoordinates.comesXFirst(two, component.file());
    return new Plane(variable, two.get(xFirst ? 0 : 1), two.get(xFirst ? 1 : 0));
  }

  /** By the positions where they are usable. Otherwise a face follows its centre, as in ROMS. */
  private static StaggerOffset faceOffset(
      Plane face, Optional<GridCoordinates> positions, GridCoordinates centres, boolean alongX) {
    int extraX = face.nx() - centres.nx();
    int extraY = face.ny() - centres.ny();
    Optional<StaggerOffset> shown =
        positions
            .flatMap(at -> StaggerOffset.between(at, centres))
            .filter(found -> isWhole(found.x()) != alongX && isWhole(found.y()) == alongX);
    int slack = shown.isPresent() ? 2 : 0;
    if (Math.abs(alongX ? extraX : extraY) > 1 + slack
        || Math.abs(alongX ? extraY : extraX) > slack) {
      throw new BadInputException(
          "%s has %d by %d nodes, which do not fit between the %d by %d of %s"
              .formatted(face.name(), face.nx(), face.ny(), centres.nx(), centres.ny(), centres));
    }
    return shown.orElse(
        alongX
            ? new StaggerOffset(extraX > 0 ? -0.5 : 0.5, 0)
            : new StaggerOffset(0, extraY > 0 ? -0.5 : 0.5));
  }

  boolean isStaggered() {
    return !firstOffset.isNone();
  }

  int ny() {
    return centres.ny();
  }

  /** The variables that lie on the centres. */
  Stream<Plane> planes(List<NetCdf> files) {
    return Plane.on(files, xDimension, nx, centres.yDimension(), ny());
  }

  GridLayout layout() {
    GridLayout.requireSize(
        Math.min(nx, centres.nx()),
        ny(),
        centres.arePlanes() ? GridCoordinates.MAX_CURVILINEAR_NODES : GridLayout.MAX_NODES);
    if (!centres.arePlanes()) {
      double[] lons = centres.lons();
      return GridLayout.rectilinear(
          IntStream.range(0, nx).mapToDouble(i -> shifted(k -> lons[k], i)).toArray(),
          centres.lats());
    }
    Window all = new Window(0, 0, centres.nx(), ny());
    float[] lons = shifted(centres.lons(all));
    float[] lats = shifted(centres.lats(all));
    if (!isMeridiansAndParallels(lons, lats)) {
      return GridLayout.curvilinear(nx, ny(), lons, lats);
    }
    return GridLayout.rectilinear(
        IntStream.range(0, nx).mapToDouble(i -> lons[i]).toArray(),
        IntStream.range(0, ny()).mapToDouble(j -> lats[j * nx]).toArray());
  }

  private float[] shifted(float[] degrees) {
    if (shift == 0) {
      return degrees;
    }
    float[] moved = new float[nx * ny()];
    for (int k = 0; k < moved.length; k++) {
      int row = k / nx * centres.nx();
      moved[k] = (float) shifted(i -> degrees[row + i], k % nx);
    }
    return moved;
  }

  private double shifted(IntToDoubleFunction row, int column) {
    if (shift == 0) {
      return row.applyAsDouble(column);
    }
    int left = (int) Math.max(0, Math.min(centres.nx() - 2, column - shift));
    double start = row.applyAsDouble(left);
    return start + (column - shift - left) * Earth.wrapLon(row.applyAsDouble(left + 1) - start);
  }

  /** Many files spell out a plain lon/lat grid as two planes; it is quicker to sample as axes. */
  private boolean isMeridiansAndParallels(float[] lons, float[] lats) {
    double lonTolerance = 1e-3 * Earth.wrapLon(lons[1] - lons[0]);
    double latTolerance = 1e-3 * Math.abs(lats[nx] - lats[0]);
    for (int k = 0; k < lons.length; k++) {
      if (!(Math.abs(lons[k] - lons[k % nx]) < lonTolerance
          && Math.abs(lats[k] - lats[k - k % nx]) < latTolerance)) {
        return false;
      }
    }
    return true;
  }
}
