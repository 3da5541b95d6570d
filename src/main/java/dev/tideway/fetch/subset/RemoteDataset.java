package dev.tideway.fetch.subset;

import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.netcdf.Variable;
import java.util.List;

/** A dataset whose values are asked of a server when they are read. */
public interface RemoteDataset {
  NetCdf dataset();

  /** What it costs to take some indexes along each dimension of a variable, before compression. */
  double transferBytes(Variable variable, List<int[]> indexes);

  /** What its server says of its last update, if anything. */
  default String updated() {
    return "";
  }

  /** Throws if what was read of a variable, whose first dimension is time, was partly unwritten. */
  default void requireWritten(Variable variable) {}
}
