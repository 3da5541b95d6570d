package dev.tideway.cli.inspect;

import com.fasterxml.jackson.core.JsonGenerator;
import dev.tideway.Internal;
import dev.tideway.chart.Chart;
import dev.tideway.chart.ChartLayer;
import dev.tideway.chart.DepthLayer;
import dev.tideway.chart.Land;
import dev.tideway.format.chart.ChartFile;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Earth;
import dev.tideway.geo.GeoBox;
import dev.tideway.geo.Position;
import dev.tideway.geo.Zone;
import java.io.IOException;
import java.io.PrintWriter;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import java.util.stream.Stream;

/**
 * What was understood of some charts, and what they say of some places.
 *
 * @param chart the files, laid over the shoreline
 */
@Internal
public record ChartReport(
    List<ChartFile> files, Chart chart, double minWaterDepthM, List<Probe> probes) {
  private static final double FARTHEST_SHORE_M = 50_000;

  /** The box round all the files. There must be one. */
  public GeoBox bounds() {
    return files.stream().map(ChartReport::bounds).reduce(GeoBox::union).orElseThrow();
  }

  private static GeoBox bounds(ChartFile file) {
    return Stream.concat(
            file.layers().stream().map(ChartLayer::bounds), file.zones().stream().map(Zone::bounds))
        .reduce(GeoBox::union)
        .orElseThrow();
  }

  public Stream<String> warnings() {
    return files.stream()
        .flatMap(file -> file.warnings().stream().map(warning -> nameOf(file) + ": " + warning));
  }

  private static String nameOf(ChartFile file) {
    return Text.printable(file.name(), 120);
  }

  public void print(PrintWriter out) {
    for (ChartFile file : files) {
      GeoBox box = bounds(file);
      out.println("Chart " + nameOf(file));
      Lines.row(out, "Format", "%s", file.format());
      Lines.row(
          out,
          "Area",
          "%.4f to %.4f north, %.4f to %.4f east",
          box.south(),
          box.north(),
          box.west(),
          box.east() > 180 ? Earth.wrapLon(box.east()) : box.east());
      if (!file.layers().isEmpty()) {
        Lines.row(out, "Error", "taken as %,.0f m", file.layers().get(0).accuracy().errorM());
      }
      if (!file.zones().isEmpty()) {
        Lines.row(out, "Zones", "%d, closed to every vehicle", file.zones().size());
      }
      for (int k = 0; k < file.notes().size(); k++) {
        Lines.row(out, k == 0 ? "Holds" : "Effect", "%s", file.notes().get(k));
      }
      file.warnings().forEach(warning -> out.println("Warning: " + warning));
    }
    for (Probe probe : probes) {
      out.printf("At %s, by the chart: %s%n", Lines.place(probe.place()), inWords(probe.place()));
    }
  }

  private String inWords(Position place) {
    StringBuilder words = new StringBuilder(terrain(place));
    depthM(place)
        .ifPresent(
            depthM ->
                words.append(
                    String.format(
                        Locale.ROOT,
                        ", %,.1f m %s",
                        Math.abs(depthM),
                        depthM > 0 ? "deep" : "high")));
    double shoreM = shoreM(place);
    words.append(
        String.format(
            Locale.ROOT,
            ", %s%,.0f m from the shore",
            shoreM < FARTHEST_SHORE_M ? "" : "over ",
            shoreM));
    return words + (inZone(place) ? ", in a zone" : "");
  }

  private String terrain(Position place) {
    if (chart.land(0).contains(place)) {
      return "land";
    }
    return chart.land(minWaterDepthM).contains(place) ? "shoal" : "water";
  }

  /** That of the finest grid which has one. */
  private OptionalDouble depthM(Position place) {
    return files.stream()
        .flatMap(file -> file.layers().stream())
        .filter(DepthLayer.class::isInstance)
        .sorted(Comparator.comparingDouble(layer -> layer.accuracy().resolutionM()))
        .mapToDouble(layer -> ((DepthLayer) layer).depthM(place))
        .filter(Double::isFinite)
        .findFirst();
  }

  private double shoreM(Position place) {
    Land dry = chart.land(0);
    return Math.rint(dry.shoreDistanceM(place.lat(), place.lon(), FARTHEST_SHORE_M));
  }

  private boolean inZone(Position place) {
    return chart.zones().stream().anyMatch(zone -> zone.covers(place.lat(), place.lon()));
  }

  /** Writes {@code charts} and {@code chartSamples} into an open object. */
  public void writeFields(JsonGenerator out) throws IOException {
    out.writeArrayFieldStart("charts");
    for (ChartFile file : files) {
      write(out, file);
    }
    out.writeEndArray();
    out.writeArrayFieldStart("chartSamples");
    for (Probe probe : probes) {
      Position place = probe.place();
      out.writeStartObject();
      out.writeStringField("terrain", terrain(place));
      OptionalDouble depthM = depthM(place);
      if (depthM.isPresent()) {
        out.writeNumberField("depthM", (float) depthM.getAsDouble());
      }
      if (shoreM(place) < FARTHEST_SHORE_M) {
        out.writeNumberField("shoreM", shoreM(place));
      }
      out.writeBooleanField("inZone", inZone(place));
      out.writeEndObject();
    }
    out.writeEndArray();
  }

  private static void write(JsonGenerator out, ChartFile file) throws IOException {
    GeoBox box = bounds(file);
    out.writeStartObject();
    out.writeStringField("name", file.name());
    out.writeStringField("format", file.format());
    out.writeObjectFieldStart("bounds");
    out.writeNumberField("south", box.south());
    out.writeNumberField("west", box.west());
    out.writeNumberField("north", box.north());
    out.writeNumberField("east", box.east());
    out.writeEndObject();
    if (!file.layers().isEmpty()) {
      out.writeNumberField("errorM", (float) file.layers().get(0).accuracy().errorM());
    }
    out.writeBooleanField("hasDepths", file.layers().stream().anyMatch(ChartLayer::hasDepths));
    out.writeNumberField("zones", file.zones().size());
    out.writeFieldName("notes");
    out.writeArray(file.notes().toArray(String[]::new), 0, file.notes().size());
    out.writeEndObject();
  }
}
