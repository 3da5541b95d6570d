package dev.tideway.format.forecast.netcdf;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.bytes.Bytes;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** An open NetCDF file: classic, 64-bit offset, CDF-5 or NetCDF-4. Any thread may read it. */
public final class NetCdf {
  /** The most variables, dimensions or attributes of one owner that a file may declare. */
  static final int MAX_NAMES = 10_000;

  static final int MAX_RANK = 16;

  private final String format;
  private final Attributes attributes;
  private final List<Variable> variables;

  @Internal
  public NetCdf(String format, Attributes attributes, List<Variable> variables) {
    this.format = format;
    this.attributes = attributes;
    this.variables = List.copyOf(variables);
  }

  public static boolean recognises(Bytes bytes) {
    return ClassicFile.recognises(bytes) || Hdf5File.recognises(bytes);
  }

  /**
   * Reads the header. Values are read when they are asked for.
   *
   * @throws BadInputException if the file is truncated or damaged
   */
  public static NetCdf open(Bytes bytes) {
    if (!recognises(bytes)) {
      throw new BadInputException("it is not a NetCDF file");
    }
    return ClassicFile.recognises(bytes) ? ClassicFile.read(bytes) : Hdf5File.read(bytes);
  }

  /** The version of the format, for a person. */
  public String format() {
    return format;
  }

  public Attributes attributes() {
    return attributes;
  }

  public List<Variable> variables() {
    return variables;
  }

  /** The variable with a name: in that case if there is one, and otherwise in any. */
  public Optional<Variable> variable(String name) {
    return variables.stream()
        .filter(variable -> variable.name().equalsIgnoreCase(name))
        .min(Comparator.comparing(variable -> !variable.name().equals(name)));
  }
}
