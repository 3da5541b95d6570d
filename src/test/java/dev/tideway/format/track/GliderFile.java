package dev.tideway.format.track;

import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import ucar.ma2.Array;
import ucar.ma2.DataType;
import ucar.ma2.InvalidRangeException;
import ucar.nc2.Attribute;
import ucar.nc2.NetcdfFileWriter;
import ucar.nc2.Variable;

/** Writes a small NetCDF-3 file of the glider g7. */
final class GliderFile {
  static final double FILL = -999;

  private final Path path;
  private final NetcdfFileWriter writer;
  private final Map<Variable, Array> contents = new LinkedHashMap<>();

  GliderFile(Path path) throws IOException {
    this.path = path;
    writer = NetcdfFileWriter.createNew(NetcdfFileWriter.Version.netcdf3, path.toString());
    writer.addDimension(null, "letters", 2);
    Variable name = writer.addVariable(null, "trajectory", DataType.CHAR, "letters");
    contents.put(name, Array.factory("g7".toCharArray()));
  }

  GliderFile with(String name, String dimension, String units, double... values) {
    if (!dimension.isEmpty() && !writer.hasDimension(null, dimension)) {
      writer.addDimension(null, dimension, values.length);
    }
    Variable variable = writer.addVariable(null, name, DataType.DOUBLE, dimension);
    List.of(new Attribute("units", units), new Attribute("_FillValue", FILL))
        .forEach(attribute -> writer.addVariableAttribute(variable, attribute));
    contents.put(variable, Array.factory(DataType.DOUBLE, variable.getShape(), values));
    return this;
  }

  Path write() throws IOException, InvalidRangeException {
    writer.create();
    for (Map.Entry<Variable, Array> content : contents.entrySet()) {
      writer.write(content.getKey(), content.getValue());
    }
    writer.close();
    return path;
  }
}
