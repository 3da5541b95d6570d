package dev.tideway.format.forecast.cf;

import dev.tideway.flow.mesh.Faces;
import dev.tideway.flow.mesh.TriangleMesh;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.gridded.FlowBuilder;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Where a file keeps an unstructured mesh, by the UGRID conventions or by the names that FVCOM,
 * ADCIRC, SCHISM, SELFE and D-Flow FM use without them.
 *
 * @param connectivity lists the nodes of each face
 * @param x the nodes' longitudes, or their x on a projection
 */
record MeshTopology(
    NetCdf file, Variable connectivity, String faceDimension, Variable x, Variable y) {
  private static final String ROLE = "face_node_connectivity";
  private static final Pattern CONNECTIVITY =
      Pattern.compile("(?i)nv|ele|elements?|element_index|tris|triangles|NetElemNode|.*face_nodes");
  private static final Pattern CORNER_DIMENSION =
      Pattern.compile("(?i).*(three|vert|max|corner).*");
  private static final Pattern X = Pattern.compile("(?i)x|.*node_?x");
  private static final Pattern Y = Pattern.compile("(?i)y|.*node_?y");
  private static final int MAX_CORNERS = 16;

  /** The mesh that a variable lies on, from the first file that has one. */
  static Optional<MeshTopology> of(Variable variable, List<NetCdf> files) {
    return files.stream()
        .flatMap(MeshTopology::in)
        .filter(mesh -> mesh.dimensionOf(variable).isPresent())
        .findFirst();
  }

  static Stream<MeshTopology> in(NetCdf file) {
    return file.variables().stream()
        .filter(
            v ->
                !v.isText() && Set.copyOf(v.dimensions()).size() == 2 && v.dimensions().size() == 2)
        .flatMap(
            v -> {
              Optional<Attributes> declared =
                  file.variables().stream()
                      .map(Variable::attributes)
                      .filter(about -> about.text(ROLE).equals(v.name()))
                      .findFirst();
              boolean isNamed =
                  CONNECTIVITY.matcher(v.name()).matches()
                      || Stream.of("cf_role", "standard_name", "name")
                          .map(v.attributes()::word)
                          .anyMatch(ROLE::equals);
              return declared.isPresent() || isNamed
                  ? around(file, v, declared.orElseGet(Attributes::new)).stream()
                  : Stream.empty();
            });
  }

  private static Optional<MeshTopology> around(
      NetCdf file, Variable connectivity, Attributes declared) {
    // Of two dimensions that could count corners, the name tells; failing that the usual order.
    Optional<String> corners =
        connectivity.dimensions().stream()
            .filter(d -> !d.equals(declared.text("face_dimension")))
            .filter(d -> connectivity.length(d) >= 3 && connectivity.length(d) <= MAX_CORNERS)
            .max(
                Comparator.comparing((String d) -> CORNER_DIMENSION.matcher(d).matches())
                    .thenComparing(d -> connectivity.length(d) == 3)
                    .thenComparing(connectivity.dimensions()::indexOf));
    if (corners.isEmpty()) {
      return Optional.empty();
    }
    String faces =
        connectivity.dimensions().get(1 - connectivity.dimensions().indexOf(corners.get()));
    List<String> named = List.of(declared.text("node_coordinates").split("\\s+", -1));
    List<Variable> lists =
        file.variables().stream()
            .filter(
                v ->
                    !v.isText()
                        && v.dimensions().size() == 1
                        && !connectivity.dimensions().containsAll(v.dimensions()))
            .sorted(
                Comparator.comparing((Variable v) -> !named.contains(v.name()))
                    .thenComparing(
                        v -> !v.dimensions().get(0).toLowerCase(Locale.ROOT).contains("node")))
            .toList();
    Optional<List<Variable>> onPlane =
        pair(lists, v -> isOnPlane(v, "x", X, named, 0), v -> isOnPlane(v, "y", Y, named, 1));
    return pair(lists, GridCoordinates::isLongitude, GridCoordinates::isLatitude)
        .filter(
            degrees ->
                onPlane.isEmpty()
                    || (degrees.get(0).dimensions().equals(onPlane.get().get(0).dimensions())
                        && varies(degrees.get(0))))
        .or(() -> onPlane)
        .map(xy -> new MeshTopology(file, connectivity, faces, xy.get(0), xy.get(1)));
  }

  private static boolean isOnPlane(
      Variable variable, String axis, Pattern name, List<String> named, int place) {
    return variable.attributes().word("standard_name").equals("projection_" + axis + "_coordinate")
        || name.matcher(variable.name()).matches()
        || named.indexOf(variable.name()) == place;
  }

  private static Optional<List<Variable>> pair(
      List<Variable> lists, Predicate<Variable> isX, Predicate<Variable> isY) {
    return lists.stream()
        .filter(isX)
        .flatMap(
            x ->
                lists.stream()
                    .filter(isY)
                    .filter(
                        y ->
                            !y.equals(x)
                                && y.dimensions().equals(x.dimensions())
                                && y.size() == x.size())
                    .map(y -> List.of(x, y)))
        .findFirst();
  }

  /** FVCOM on a plane writes zeros for the longitudes and latitudes. */
  private static boolean varies(Variable degrees) {
    double[] first =
        degrees.coordinates(new int[1], new int[] {(int) Math.min(1024, degrees.size())});
    return Arrays.stream(first).distinct().count() > 1;
  }

  /** The dimension along which a variable counts this mesh's nodes or faces, if it has one. */
  Optional<String> dimensionOf(Variable variable) {
    return variable.dimensions().stream()
        .filter(
            d ->
                isOfFaces(d)
                    ? variable.length(d) == connectivity.length(faceDimension)
                    : x.dimensions().contains(d) && variable.length(d) == x.size())
        .findFirst();
  }

  /** D-Flow FM's older files count the same faces under two names. */
  boolean isOfFaces(String dimension) {
    return dimension.equals(faceDimension)
        || (dimension.equals("nFlowElem") && faceDimension.equals("nNetElem"));
  }

  /** The plane of x and y; empty if they are degrees. */
  Optional<GridMapping> mapping(Variable flow, FlowBuilder builder) {
    if (GridCoordinates.isLongitude(x)) {
      return Optional.empty();
    }
    Optional<GridMapping> mapping =
        GridMapping.of(file.attributes(), x)
            .or(
                () ->
                    GridMapping.describing(x, List.of(file))
                        .flatMap(crs -> GridMapping.of(crs.attributes(), x)))
            .or(
                () ->
                    GridMapping.describing(flow, List.of(file))
                        .flatMap(crs -> GridMapping.of(crs.attributes(), x)));
    if (mapping.isEmpty()) {
      boolean mayBeDegrees =
          x.attributes().word("units").matches("|deg.*")
              && Arrays.stream(x.coordinates()).noneMatch(lon -> Math.abs(lon) > 360)
              && Arrays.stream(y.coordinates()).noneMatch(lat -> Math.abs(lat) > 90);
      if (!mayBeDegrees) {
        throw new BadInputException(
            ("the nodes of its mesh, %s and %s, lie on a projection that it does not name; add its"
                    + " EPSG code with `ncatted -a epsg,global,o,i,CODE FILE`")
                .formatted(x.name(), y.name()));
      }
      builder.assume(
          "nothing says what %s and %s are, so longitude and latitude are assumed"
              .formatted(x.name(), y.name()));
    }
    return mapping;
  }

  Faces faces(Optional<GridMapping> mapping) {
    int count = connectivity.length(faceDimension);
    if (count > TriangleMesh.MAX_TRIANGLES
        || connectivity.size() > 4L * TriangleMesh.MAX_TRIANGLES) {
      throw new BadInputException(
          "its mesh has %,d faces; the limit is %,d triangles"
              .formatted(count, TriangleMesh.MAX_TRIANGLES));
    }
    double[] lons = mapping.map(plane -> plane.read(x)).orElseGet(() -> GridCoordinates.degrees(x));
    double[] lats = mapping.map(plane -> plane.read(y)).orElseGet(() -> GridCoordinates.degrees(y));
    for (int node = 0; mapping.isPresent() && node < lons.length; node++) {
      double[] place = mapping.get().toDegrees(lons[node], lats[node]);
      lons[node] = place[0];
      lats[node] = place[1];
    }
    int[][] corners = corners(count);
    int first = firstNumber(corners, lons.length);
    int[] starts = new int[count + 1];
    IntStream.Builder nodes = IntStream.builder();
    for (int face = 0; face < count; face++) {
      starts[face + 1] = starts[face];
      for (int[] corner : corners) {
        if (corner[face] - first >= lons.length) {
          throw new BadInputException(
              "%s names node %,d, but there are %,d; a subset of a mesh must number its nodes anew"
                  .formatted(connectivity.name(), corner[face], lons.length));
        }
        if (corner[face] >= first) {
          nodes.add(corner[face] - first);
          starts[face + 1]++;
        }
      }
    }
    return new Faces(lons, lats, starts, nodes.build().toArray());
  }

  /** By corner and then by face; -1 where a face has fewer corners than others. */
  private int[][] corners(int faces) {
    boolean facesFirst = connectivity.dimensions().indexOf(faceDimension) == 0;
    int[][] corners = new int[connectivity.shape()[facesFirst ? 1 : 0]][];
    Arrays.setAll(
        corners,
        corner ->
            Arrays.stream(
                    facesFirst
                        ? connectivity.coordinates(new int[] {0, corner}, new int[] {faces, 1})
                        : connectivity.coordinates(new int[] {corner, 0}, new int[] {1, faces}))
                .mapToInt(node -> node >= 0 ? (int) node : -1)
                .toArray());
    return corners;
  }

  /** UGRID counts from 0 unless it says otherwise; the models count from 1 and seldom say so. */
  private int firstNumber(int[][] corners, int nodes) {
    boolean namesZero =
        Stream.of(corners).limit(3).flatMapToInt(Arrays::stream).anyMatch(node -> node == 0);
    boolean namesLast =
        Stream.of(corners).flatMapToInt(Arrays::stream).anyMatch(node -> node == nodes);
    OptionalDouble stated = connectivity.attributes().number("start_index");
    if (stated.isPresent()) {
      return stated.getAsDouble() > 0 ? 1 : 0;
    }
    boolean isUgrid = connectivity.attributes().word("cf_role").equals(ROLE);
    return namesLast || !(namesZero || isUgrid) ? 1 : 0;
  }
}
