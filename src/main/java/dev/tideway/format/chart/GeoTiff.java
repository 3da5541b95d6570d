package dev.tideway.format.chart;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Heights in a GeoTIFF: where its image lies, and what its numbers mean. */
final class GeoTiff {
  private static final int PIXEL_SCALE = 33_550;
  private static final int TIE_POINTS = 33_922;
  private static final int TRANSFORMATION = 34_264;
  private static final int KEY_DIRECTORY = 34_735;
  private static final int KEY_TEXTS = 34_737;
  private static final int GDAL_METADATA = 42_112;
  private static final int GDAL_NO_DATA = 42_113;

  // Keys of the directory, and some of their values.
  private static final int MODEL = 1024;
  private static final int RASTER_TYPE = 1025;
  private static final int GEOGRAPHIC_CRS = 2048;
  private static final int PROJECTED_CRS = 3072;
  private static final int VERTICAL_UNIT = 4099;
  private static final int PROJECTED = 1;
  private static final int PIXEL_IS_POINT = 2;
  private static final int USER_DEFINED = 32_767;
  private static final Map<Integer, String> UNITS = Map.of(9002, "ft", 9003, "ft", 9014, "fathom");

  private final TiffFile file;
  private final Map<Integer, Integer> keys = new HashMap<>();

  private GeoTiff(TiffFile file) {
    this.file = file;
    for (int at = 4; at + 3 < Math.min(4096, file.count(KEY_DIRECTORY)); at += 4) {
      if (file.number(KEY_DIRECTORY, at + 1) == 0) {
        keys.put((int) file.number(KEY_DIRECTORY, at), (int) file.number(KEY_DIRECTORY, at + 3));
      }
    }
  }

  static ChartFile read(ChartInput input) {
    GeoTiff tiff = new GeoTiff(new TiffFile(input.content()));
    String unit =
        tiff.item("unittype")
            .orElse(UNITS.getOrDefault(tiff.keys.getOrDefault(VERTICAL_UNIT, 0), ""));
    return tiff.raster()
        .toChart(input, "GeoTIFF", -NetCdfBathymetry.metresPerUnit(unit.toLowerCase(Locale.ROOT)));
  }

  private Raster raster() {
    TiffBand band = new TiffBand(file);
    double[] place = placement();
    double toCentre = keys.getOrDefault(RASTER_TYPE, 1) == PIXEL_IS_POINT ? 0 : 0.5;
    float missing = (float) Numbers.tryParse(file.text(GDAL_NO_DATA)).orElse(Double.NaN);
    double scale = item("scale").map(Numbers::parse).orElse(1.0);
    double offset = item("offset").map(Numbers::parse).orElse(0.0);
    return new Raster(
        crs(),
        place[0] + toCentre * place[2],
        place[1] + toCentre * place[3],
        place[2],
        place[3],
        band.width,
        band.height,
        (column, row, columns, rows) -> {
          float[] values = band.read(column, row, columns, rows);
          for (int k = 0; k < values.length; k++) {
            values[k] = values[k] == missing ? Float.NaN : (float) (values[k] * scale + offset);
          }
          return values;
        });
  }

  /** The x and y of the image's origin, and their steps along a row and a column. */
  private double[] placement() {
    if (file.count(PIXEL_SCALE) > 0 && file.count(TIE_POINTS) > 0) {
      double dx = file.number(PIXEL_SCALE, 0);
      double dy = -file.number(PIXEL_SCALE, 1);
      return new double[] {
        file.number(TIE_POINTS, 3) - dx * file.number(TIE_POINTS, 0),
        file.number(TIE_POINTS, 4) - dy * file.number(TIE_POINTS, 1),
        dx,
        dy
      };
    }
    if (file.count(TRANSFORMATION) == 0) {
      throw new BadInputException("it is a TIFF that does not say where on Earth it lies");
    }
    if (file.number(TRANSFORMATION, 1) != 0 || file.number(TRANSFORMATION, 4) != 0) {
      throw Crs.unknown("a rotated grid");
    }
    return new double[] {
      file.number(TRANSFORMATION, 3),
      file.number(TRANSFORMATION, 7),
      file.number(TRANSFORMATION, 0),
      file.number(TRANSFORMATION, 5)
    };
  }

  private Crs crs() {
    boolean projected = keys.getOrDefault(MODEL, 0) == PROJECTED;
    int code =
        projected
            ? keys.getOrDefault(PROJECTED_CRS, USER_DEFINED)
            : keys.getOrDefault(GEOGRAPHIC_CRS, 4326);
    return code == USER_DEFINED
        ? Crs.ofText((projected ? "" : "GEOG ") + file.text(KEY_TEXTS))
        : Crs.ofEpsg(code);
  }

  /** What GDAL has noted of the first band. */
  private Optional<String> item(String role) {
    Matcher item =
        Pattern.compile("sample=\"0\" role=\"" + role + "\">([^<]{1,40})<")
            .matcher(file.text(GDAL_METADATA));
    return item.find() ? Optional.of(item.group(1)) : Optional.empty();
  }
}
