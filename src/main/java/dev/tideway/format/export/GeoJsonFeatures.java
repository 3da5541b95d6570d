package dev.tideway.format.export;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;

/** The frame of a GeoJSON feature: its properties, and then its geometry's coordinates. */
final class GeoJsonFeatures {
  private GeoJsonFeatures() {}

  /** Opens a feature, and gives it its first property. */
  static void startFeature(JsonGenerator out, String property, String value) throws IOException {
    out.writeStartObject();
    out.writeStringField("type", "Feature");
    out.writeObjectFieldStart("properties");
    out.writeStringField(property, value);
  }

  /** Ends the properties. The coordinates' array comes next. */
  static void startGeometry(JsonGenerator out, String type) throws IOException {
    out.writeEndObject();
    out.writeObjectFieldStart("geometry");
    out.writeStringField("type", type);
    out.writeFieldName("coordinates");
  }

  static void endFeature(JsonGenerator out) throws IOException {
    out.writeEndObject();
    out.writeEndObject();
  }
}
