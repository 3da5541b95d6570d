package dev.tideway.format.forecast;

import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.cf.CfDocument;
import dev.tideway.format.forecast.grib.GribDocument;
import dev.tideway.format.forecast.grib.GribFile;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.forecast.json.JsonDocument;
import dev.tideway.format.forecast.netcdf.NetCdf;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells the format of a plain file by its content. A new format is added here. */
final class ForecastFormats {
  private ForecastFormats() {}

  /** Whether a file that starts so may be a forecast. */
  static boolean recognises(Bytes start) {
    return NetCdf.recognises(start) || GribFile.recognises(start) || JsonDocument.recognises(start);
  }

  /** Opens a file; empty if it is in no format of forecasts. */
  static Optional<Document> open(Bytes bytes, ReadSettings settings) {
    if (NetCdf.recognises(bytes)) {
      return Optional.of(new CfDocument(NetCdf.open(bytes), bytes.heapBytes(), settings));
    }
    if (GribFile.recognises(bytes)) {
      return Optional.of(new GribDocument(bytes, settings));
    }
    return JsonDocument.recognises(bytes) ? Optional.of(new JsonDocument(bytes)) : Optional.empty();
  }

  /** What a file is that {@link #open} does not take. */
  static String whyNot(Bytes bytes) {
    if (bytes.size() == 0) {
      return "it is empty";
    }
    if (Stream.of("<!DOCTYPE html", "<!DOCTYPE HTML", "<!doctype html", "<html", "<HTML")
        .anyMatch(start -> bytes.hasAt(0, start))) {
      return "it is a web page, perhaps a server's error, and not a forecast";
    }
    if (bytes.hasAt(0, "version https://git-lfs")) {
      return "it is a Git LFS pointer, and not the forecast itself";
    }
    return "it is not a forecast: its content is not NetCDF, GRIB or a JSON object";
  }
}
