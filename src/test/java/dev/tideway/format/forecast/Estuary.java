package dev.tideway.format.forecast;

import static dev.tideway.format.forecast.NcFile.Type.DOUBLE;
import static dev.tideway.format.forecast.NcFile.Type.INT;

import dev.tideway.geo.Position;
import java.util.stream.IntStream;

/**
 * A small mesh for files of many models: 6 by 4 squares of a hundredth of a degree, less one that
 * is an island. The water is 20 m deep, and flows east at 1 m/s less 0.01 for each metre of depth.
 */
final class Estuary {
  static final int NODES = 35;
  static final double DEPTH_M = 20;
  static final Position ISLAND = new Position(52.015, 4.025);

  /** In the first square, which the files mark dry at their second step. */
  static final Position FLAT = new Position(52.001, 4.002);

  static final Position CHANNEL = new Position(52.032, 4.047);

  /** The south-western node of each square. */
  private static final int[] SQUARES =
      IntStream.range(0, 24).map(k -> k + k / 6).filter(node -> node != 9).toArray();

  private Estuary() {}

  static double lon(int node) {
    return 4 + 0.01 * (node % 7);
  }

  static double lat(int node) {
    return 52 + 0.01 * Math.floorDiv(node, 7);
  }

  static double eastMps(double depthM) {
    return 1 - 0.01 * depthM;
  }

  /** Times, and the nodes' positions under two names. */
  static NcFile nodes(String dimension, String x, String y, Object... attributes) {
    return times()
        .dimension(dimension, NODES)
        .variable(x, DOUBLE, dimension, at -> lon(at.applyAsInt(dimension)), attributes)
        .variable(y, DOUBLE, dimension, at -> lat(at.applyAsInt(dimension)), attributes);
  }

  static NcFile times() {
    return new NcFile().axis("time", new double[] {0, 1, 2, 3}, "units", KnownSea.SINCE_START);
  }

  /** Adds two triangles for each square, with nodes counted from 1. */
  static NcFile triangles(
      NcFile file, String name, String dimensions, String faces, String corners) {
    int[][] offsets = {{0, 1, 8}, {0, 8, 7}};
    return file.dimension(faces, 2 * SQUARES.length)
        .dimension(corners, 3)
        .variable(
            name,
            INT,
            dimensions,
            at ->
                1
                    + SQUARES[at.applyAsInt(faces) / 2]
                    + offsets[at.applyAsInt(faces) % 2][at.applyAsInt(corners)]);
  }

  /** Adds the squares, each padded to five corners, with nodes counted from {@code first}. */
  static NcFile squares(NcFile file, String name, String faces, int first, Object... attributes) {
    int[] offsets = {0, 1, 8, 7};
    return file.dimension(faces, SQUARES.length)
        .dimension("nMax", 5)
        .variable(
            name,
            INT,
            faces + " nMax",
            at ->
                at.applyAsInt("nMax") == 4
                    ? -999
                    : first + SQUARES[at.applyAsInt(faces)] + offsets[at.applyAsInt("nMax")],
            attributes);
  }

  /** One value for the first node or face at the second step, and another for all else. */
  static NcFile.Values whenDry(String points, double dry, double wet) {
    return at -> at.applyAsInt("time") == 1 && at.applyAsInt(points) == 0 ? dry : wet;
  }
}
