package dev.tideway.format.track;

import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A cursor over NetCDF variables of one shape and their quality flags, a block at a time. */
final class NetCdfCursor {
  private static final long MAX_RECORDS = 100_000_000;
  private static final int BLOCK = 65_536;
  private static final int MAX_BLOCK = 2_000_000;

  /** The flag for bad data, in QARTOD's scheme and in that of OceanGliders. */
  private static final double BAD = 4;

  private final List<Variable> variables;
  private final List<Optional<Variable>> flags;
  private final int[] shape;
  private final long size;
  private final long perStep;
  private final double[][] values;
  private final double[][] flagValues;
  private long number;
  private int inBlock;

  NetCdfCursor(NetCdf file, List<Variable> variables) {
    this.variables = variables;
    Variable first = variables.get(0);
    shape = first.shape();
    size = first.size();
    perStep = shape.length == 0 || size == 0 ? 1 : size / shape[0];
    if (size > MAX_RECORDS || perStep > MAX_BLOCK) {
      throw new BadInputException(
          "%s has %d values; a track has at most %d, and %d for one index of its first dimension"
              .formatted(first, size, MAX_RECORDS, MAX_BLOCK));
    }
    flags = variables.stream().map(variable -> flagOf(file, variable)).toList();
    values = new double[variables.size()][0];
    flagValues = new double[variables.size()][0];
  }

  /** Whether any record has a value of every variable. */
  static boolean anyComplete(NetCdf file, List<Variable> variables) {
    NetCdfCursor row = new NetCdfCursor(file, variables);
    while (row.next()) {
      if (IntStream.range(0, variables.size()).noneMatch(row::isMissing)) {
        return true;
      }
    }
    return false;
  }

  private static Optional<Variable> flagOf(NetCdf file, Variable variable) {
    return Stream.concat(
            Stream.of(variable.name() + "_qc"),
            Arrays.stream(variable.attributes().word("ancillary_variables").split("[ ,]+", -1)))
        .filter(name -> name.endsWith("_qc"))
        .flatMap(name -> file.variable(name).stream())
        .filter(flag -> !flag.isText() && flag.dimensions().equals(variable.dimensions()))
        .findFirst();
  }

  /** Moves on to the next record, if there is one. */
  boolean next() {
    if (number == size) {
      return false;
    }
    if (++inBlock >= values[0].length) {
      readBlock();
    }
    number++;
    return true;
  }

  private void readBlock() {
    int[] origin = new int[shape.length];
    int[] count = shape.clone();
    if (shape.length > 0) {
      origin[0] = (int) (number / perStep);
      count[0] = (int) Math.min(shape[0] - origin[0], Math.max(1, BLOCK / perStep));
    }
    for (int k = 0; k < values.length; k++) {
      values[k] = variables.get(k).values(origin, count);
      flagValues[k] = flags.get(k).map(flag -> flag.values(origin, count)).orElse(flagValues[k]);
    }
    inBlock = 0;
  }

  /** The record's number, from 1. */
  long number() {
    return number;
  }

  double value(int variable) {
    return values[variable][inBlock];
  }

  boolean isMissing(int variable) {
    return Double.isNaN(value(variable));
  }

  boolean isBad(int variable) {
    return flagValues[variable].length > 0 && flagValues[variable][inBlock] == BAD;
  }
}
