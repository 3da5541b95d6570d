package dev.tideway.format.forecast.netcdf;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import java.util.List;

/**
 * A group of an HDF5 file, for formats whose meaning lies in the groups. Each number in a compound
 * type is a variable of its own, under the member's name.
 */
@Internal
public record Hdf5Group(
    String name, Attributes attributes, List<Variable> variables, List<Hdf5Group> groups) {
  /**
   * Reads the structure of a file. Values are read when they are asked for.
   *
   * @throws BadInputException if the file is truncated or damaged, or is not HDF5
   */
  public static Hdf5Group root(Bytes bytes) {
    if (!Hdf5File.recognises(bytes)) {
      throw new BadInputException("it is not an HDF5 file");
    }
    return Hdf5File.readGroups(bytes);
  }

  /** The groups in this one whose names match a pattern. */
  public List<Hdf5Group> groups(String pattern) {
    return groups.stream().filter(group -> group.name.matches(pattern)).toList();
  }
}
