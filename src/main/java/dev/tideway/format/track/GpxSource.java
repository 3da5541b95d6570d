package dev.tideway.format.track;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Degrees;
import dev.tideway.format.text.Text;
import dev.tideway.format.text.Timestamps;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.io.PushbackReader;
import java.io.Reader;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/**
 * GPX 1.0 or 1.1. Each track is a vehicle; waypoints and routes are plans, not fixes. No DTD is
 * read, so no entity is ever resolved.
 */
final class GpxSource implements TrackSource {
  private static final Pattern ROOT = Pattern.compile("<(?:\\w{1,20}:)?gpx[\\s>/]");
  private static final int MAX_DEPTH = 64;
  private static final int MAX_TEXT_CHARS = 1000;
  private static final List<String> TRACK = List.of("gpx", "trk");
  private static final List<String> NAME = List.of("gpx", "trk", "name");
  private static final List<String> POINT = List.of("gpx", "trk", "trkseg", "trkpt");
  private static final List<String> TIME = List.of("gpx", "trk", "trkseg", "trkpt", "time");
  private static final List<String> QUALITY = List.of("gpx", "trk", "trkseg", "trkpt", "fix");

  private final TextFile file;
  private final List<String> path = new ArrayList<>();
  private final StringBuilder text = new StringBuilder();
  private int tracks;
  private String vehicle = TrackFix.UNNAMED;
  private int line;
  private String lat = "";
  private String lon = "";
  private String time = "";
  private boolean hasFix;

  private GpxSource(TextFile file) {
    this.file = file;
  }

  static Optional<TrackSource> of(TextFile file) {
    return Text.trim(file.head()).startsWith("<") && ROOT.matcher(file.head()).find()
        ? Optional.of(new GpxSource(file))
        : Optional.empty();
  }

  @Override
  public String format() {
    return "GPX";
  }

  @Override
  public void read(RowSink rows) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    // Many devices use prefixes in their extensions that they never declare.
    factory.setProperty(XMLInputFactory.IS_NAMESPACE_AWARE, false);
    try (TextFile.Metered metered = file.open()) {
      try {
        XMLStreamReader xml = factory.createXMLStreamReader(fromFirstTag(metered));
        while (xml.hasNext()) {
          take(xml, rows);
          metered.endPiece();
        }
      } catch (XMLStreamException e) {
        if (!metered.ended() || tracks == 0 || path.isEmpty()) {
          String cause = String.valueOf(e.getMessage()).replaceAll("\\s+", " ");
          throw new BadInputException(
              "the GPX is not well-formed: " + Text.printable(cause, 300), e);
        }
        rows.note("the file is cut off; it was read up to its last whole point");
      }
    }
    if (tracks == 0) {
      throw new BadInputException("the GPX holds no track; waypoints and routes are not fixes");
    }
  }

  /** XML allows nothing before its declaration, and editors leave blank lines there. */
  private static Reader fromFirstTag(Reader source) throws IOException {
    PushbackReader reader = new PushbackReader(source);
    int first = reader.read();
    while (first >= 0 && first != '<') {
      first = reader.read();
    }
    reader.unread('<');
    return reader;
  }

  private void take(XMLStreamReader xml, RowSink rows) throws XMLStreamException {
    switch (xml.next()) {
      case XMLStreamConstants.START_ELEMENT -> open(xml);
      case XMLStreamConstants.END_ELEMENT -> close(rows);
      case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> {
        if (text.length() < MAX_TEXT_CHARS) {
          text.append(xml.getText());
        }
      }
      default -> {}
    }
  }

  private void open(XMLStreamReader xml) {
    String name = xml.getLocalName();
    path.add(name.substring(name.indexOf(':') + 1));
    text.setLength(0);
    if (path.size() > MAX_DEPTH) {
      throw new BadInputException("the GPX nests more than " + MAX_DEPTH + " elements deep");
    } else if (path.equals(TRACK)) {
      tracks++;
      vehicle = tracks == 1 ? TrackFix.UNNAMED : TrackFix.UNNAMED + "-" + tracks;
    } else if (path.equals(POINT)) {
      line = xml.getLocation().getLineNumber();
      lat = Objects.requireNonNullElse(xml.getAttributeValue(null, "lat"), "");
      lon = Objects.requireNonNullElse(xml.getAttributeValue(null, "lon"), "");
      time = "";
      hasFix = true;
    }
  }

  private void close(RowSink rows) {
    String content = Text.trim(text.toString());
    if (path.equals(NAME) && !content.isEmpty()) {
      vehicle = Text.printable(content, RowSink.MAX_NAME_CHARS / 2 - 3);
    } else if (path.equals(TIME)) {
      time = content;
    } else if (path.equals(QUALITY)) {
      hasFix = !content.equals("none");
    } else if (path.equals(POINT)) {
      addPoint(rows);
    }
    path.remove(path.size() - 1);
  }

  private void addPoint(RowSink rows) {
    if (!hasFix) {
      rows.skip(line, Reason.FLAGGED, "the receiver had no fix");
      return;
    }
    Reason fault = Reason.POSITION;
    Fix fix;
    try {
      Position position = RowSink.position(Degrees.latitude(lat), Degrees.longitude(lon));
      fault = Reason.TIME;
      fix = new Fix(Timestamps.parse(time), position);
    } catch (IllegalArgumentException e) {
      boolean untimed = fault == Reason.TIME && time.isEmpty();
      rows.skip(line, fault, untimed ? "the point has no <time>" : e.getMessage());
      return;
    }
    rows.add(line, vehicle, fix);
  }
}
