package dev.tideway.fetch.subset;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.netcdf.Attributes;
import dev.tideway.format.forecast.netcdf.Storage;
import dev.tideway.format.forecast.netcdf.ValueType;
import dev.tideway.format.forecast.netcdf.Variable;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Views of a variable at chosen indexes along each of its dimensions. */
final class Selections {
  /**
   * Indexes that follow each other in the variable, and where they start in a block of the view.
   */
  private record Run(int from, int to, int length) {}

  private Selections() {}

  static Variable of(Variable whole, List<int[]> indexes, String name, Attributes attributes) {
    int[] shape = indexes.stream().mapToInt(along -> along.length).toArray();
    Storage storage = (origin, count, into) -> read(whole, indexes, origin, count, into);
    return new Variable(name, whole.dimensions(), shape, attributes, whole.type(), storage, null);
  }

  /** Reads each box of indexes that lies in one piece with one call. */
  private static void read(
      Variable whole, List<int[]> indexes, int[] origin, int[] count, double[] into) {
    int rank = origin.length;
    List<List<Run>> runs =
        IntStream.range(0, rank).mapToObj(d -> runs(indexes.get(d), origin[d], count[d])).toList();
    int[] runCounts = runs.stream().mapToInt(List::size).toArray();
    int[] which = new int[rank];
    do {
      List<Run> box = IntStream.range(0, rank).mapToObj(d -> runs.get(d).get(which[d])).toList();
      int[] lengths = box.stream().mapToInt(Run::length).toArray();
      double[] values = whole.stored(box.stream().mapToInt(Run::from).toArray(), lengths);
      Storage.forEachRun(
          box.stream().mapToInt(Run::to).toArray(),
          lengths,
          new int[rank],
          count,
          (from, to, length) -> System.arraycopy(values, (int) from, into, to, length));
    } while (Storage.advance(which, new int[rank], runCounts, rank));
  }

  private static List<Run> runs(int[] indexes, int first, int count) {
    List<Run> runs = new ArrayList<>();
    for (int start = 0, k = 1; k <= count; k++) {
      if (k == count || indexes[first + k] != indexes[first + k - 1] + 1) {
        runs.add(new Run(indexes[first + start], start, k - start));
        start = k;
      }
    }
    return runs;
  }

  /** A string or a list of strings as rows of characters, which is all that classic NetCDF has. */
  static Variable ofStrings(Variable whole, List<int[]> indexes, Attributes attributes) {
    List<String> all = whole.strings();
    List<byte[]> rows =
        Arrays.stream(indexes.isEmpty() ? new int[1] : indexes.get(0))
            .mapToObj(k -> all.get(k).getBytes(UTF_8))
            .toList();
    int width = Math.max(1, rows.stream().mapToInt(row -> row.length).max().orElse(0));
    ByteBuffer characters = ByteBuffer.allocate(rows.size() * width);
    rows.forEach(row -> characters.put(Arrays.copyOf(row, width)));
    int[] shape = indexes.isEmpty() ? new int[] {width} : new int[] {rows.size(), width};
    return new Variable(
        whole.name(),
        Stream.concat(whole.dimensions().stream(), Stream.of("characters_" + width)).toList(),
        shape,
        attributes,
        ValueType.CHAR,
        Storage.contiguous(
            Bytes.of(characters.array()), 0, ByteOrder.BIG_ENDIAN, ValueType.CHAR, shape),
        null);
  }
}
