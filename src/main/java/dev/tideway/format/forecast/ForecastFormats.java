package dev.tideway.format.forecast;

import dev.tideway.format.BadInputException;
import dev.tideway.format.UnknownFormatException;
import dev.tideway.format.forecast.bytes.Bytes;
import dev.tideway.format.forecast.cf.CfDocument;
import dev.tideway.format.forecast.codar.CodarDocument;
import dev.tideway.format.forecast.grib.GribDocument;
import dev.tideway.format.forecast.grib.GribFile;
import dev.tideway.format.forecast.gridded.Document;
import dev.tideway.format.forecast.json.JsonDocument;
import dev.tideway.format.forecast.netcdf.NetCdf;
import dev.tideway.format.forecast.s111.S111Document;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** Tells the format of a plain file by its content. A new format is added here. */
final class ForecastFormats {
  /** A format that is known by its signature, and what to say of it. */
  private record Unread(int offset, String signature, String verdict) {}

  private static final List<Unread> UNREAD =
      List.of(
          new Unread(
              0,
              "\016\003\023\001",
              "it is HDF4, which is not read; convert it with `h4tonccf_nc4`"),
          new Unread(
              0,
              "(\265/\375",
              "it is compressed with Zstandard, which is not read; unpack it with `unzstd`"),
          new Unread(
              0,
              "\004\"M\030",
              "it is compressed with LZ4, which is not read; unpack it with `unlz4`"),
          new Unread(
              0, "\037\235", "it is a .Z file, which is not read; unpack it with `uncompress`"),
          new Unread(0, "7z\274\257", "it is a 7-Zip archive, which is not read; unpack it first"),
          new Unread(0, "Rar!", "it is a RAR archive, which is not read; unpack it first"),
          new Unread(0, "BUFR", "it is BUFR, a format of observations, which is not read"),
          new Unread(0, "II*\0", "it is a TIFF image, which is not read as a forecast"),
          new Unread(0, "MM\0*", "it is a TIFF image, which is not read as a forecast"),
          new Unread(0, "MATLAB", "it is a MATLAB file, which is not read"),
          new Unread(0, "DHI_DFS_", "it is a DFS file of MIKE, which is not read"),
          new Unread(76, "SERAFIN", "it is a Serafin file of TELEMAC, which is not read"),
          new Unread(0, "DataFormat v", "it is SELFE's own binary output; only its NetCDF is read"),
          new Unread(0, "netcdf ", "it is NetCDF's text form, CDL; make a file of it with `ncgen`"),
          new Unread(
              0,
              "Dataset {",
              "it is an OPeNDAP server's reply; `tideway fetch` reads from the address"),
          new Unread(
              0, "<?xml", "it is XML, perhaps a server's error or catalogue, and not a forecast"));

  private ForecastFormats() {}

  /** Whether a file that starts so may be a forecast. */
  static boolean recognises(Bytes start) {
    return NetCdf.recognises(start)
        || GribFile.recognises(start)
        || CodarDocument.recognises(start)
        || JsonDocument.recognises(start);
  }

  /** Opens a file; empty if it is in no format of forecasts. */
  static Optional<Document> open(Bytes bytes, ReadSettings settings) {
    if (NetCdf.recognises(bytes)) {
      NetCdf file = NetCdf.open(bytes);
      return Optional.of(
          S111Document.recognises(file.attributes())
              ? new S111Document(bytes, settings)
              : new CfDocument(file, bytes.heapBytes(), settings));
    }
    if (GribFile.recognises(bytes)) {
      return Optional.of(new GribDocument(bytes, settings));
    }
    if (CodarDocument.recognises(bytes)) {
      return Optional.of(new CodarDocument(bytes, settings));
    }
    return JsonDocument.recognises(bytes) ? Optional.of(new JsonDocument(bytes)) : Optional.empty();
  }

  /** Says, after a prefix, what a file is that {@link #open} does not take. */
  static BadInputException refusal(String prefix, Bytes bytes) {
    return verdictOn(bytes)
        .map(verdict -> new BadInputException(prefix + verdict))
        .orElseGet(
            () ->
                new UnknownFormatException(
                    prefix
                        + "it is not a forecast: its content is not NetCDF, GRIB, S-111, CODAR totals or a JSON object"));
  }

  private static Optional<String> verdictOn(Bytes bytes) {
    if (bytes.size() == 0) {
      return Optional.of("it is empty");
    }
    if (Stream.of("<!DOCTYPE html", "<!DOCTYPE HTML", "<!doctype html", "<html", "<HTML")
        .anyMatch(start -> bytes.hasAt(0, start))) {
      return Optional.of("it is a web page, perhaps a server's error, and not a forecast");
    }
    if (bytes.hasAt(0, "version https://git-lfs")) {
      return Optional.of("it is a Git LFS pointer, and not the forecast itself");
    }
    if (!CodarDocument.fileType(bytes).isEmpty()) {
      return Optional.of(
          "it holds the radial or elliptical vectors of one CODAR radar, which give no flow; give the network's totals (.tuv)");
    }
    return UNREAD.stream()
        .filter(format -> bytes.hasAt(format.offset, format.signature))
        .map(Unread::verdict)
        .findFirst();
  }
}
