package dev.tideway.format.export;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.tideway.geo.Position;
import dev.tideway.model.Autopilot;
import dev.tideway.model.OrdersRequest;
import dev.tideway.model.Steering;
import dev.tideway.model.Waypoint;
import dev.tideway.plan.orders.Orders;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Collections;
import java.util.List;
import java.util.zip.CRC32;
import javax.xml.parsers.DocumentBuilderFactory;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.Scale;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.w3c.dom.Element;

class ExportFormatTest {
  private static final Instant START = Instant.parse("2024-06-01T00:00:00Z");
  private static final Orders ORDERS =
      new Orders(at(1, -70, 0), List.of(at(0.25, -70.75, 2), at(-0.5, -71.1, 5)), 300.9, true);

  private static Waypoint at(double lat, double lon, int hours) {
    return new Waypoint(new Position(lat, lon), START.plusSeconds(3600L * hours));
  }

  private static String text(ExportFormat format) {
    return new String(format.write(ORDERS), UTF_8);
  }

  private static JsonNode json(byte[] file) throws IOException {
    return new ObjectMapper().readTree(file);
  }

  private static Element xml(ExportFormat format) throws Exception {
    return DocumentBuilderFactory.newDefaultNSInstance()
        .newDocumentBuilder()
        .parse(new ByteArrayInputStream(format.write(ORDERS)))
        .getDocumentElement();
  }

  @ParameterizedTest
  @CsvSource({"-70.75, -7045.0000", "-0.1, -6.0000", "9.9999999, 1000.0000", "-1e-9, 0.0000"})
  void degreesAndMinutes(double degrees, String packed) {
    assertThat(OrdersText.degreesAndMinutes(degrees, 4)).isEqualTo(packed);
  }

  @Property(tries = 300, seed = "1")
  void degreesAndMinutesUnpack(
      @ForAll @DoubleRange(min = -180, max = 180) @Scale(8) double degrees) {
    double packed = Double.parseDouble(OrdersText.degreesAndMinutes(degrees, 3));

    assertThat(Math.abs(packed % 100)).isLessThan(60);
    assertThat((int) (packed / 100) + packed % 100 / 60).isCloseTo(degrees, within(1e-5));
  }

  @Test
  void slocumPutsLongitudeFirst() {
    assertThat(text(ExportFormat.SLOCUM))
        .startsWith("behavior_name=goto_list\n<start:b_arg>\n")
        .contains("b_arg: list_when_wpt_dist(m) 300\n", "b_arg: num_waypoints(nodim) 2\n")
        .endsWith("<start:waypoints>\n-7045.0000 15.0000\n-7106.0000 -30.0000\n<end:waypoints>\n");
  }

  @Test
  void aSeaglidersLastTargetNamesItself() {
    assertThat(text(ExportFormat.SEAGLIDER).lines())
        .containsExactly(
            "W1 lat=15.000 lon=-7045.000 radius=300 goto=W2",
            "W2 lat=-30.000 lon=-7106.000 radius=300 goto=W2");
  }

  @Test
  void mavlinkBeginsWithHome() {
    assertThat(new String(ExportFormat.MAVLINK.write(ORDERS, 40), UTF_8).replace('\t', '|').lines())
        .containsExactly(
            "QGC WPL 110",
            "0|1|0|16|0|0|0|0|1.000000|-70.000000|0|1",
            "1|0|3|16|0|255|0|NaN|0.250000|-70.750000|40|1",
            "2|0|3|16|0|255|0|NaN|-0.500000|-71.100000|40|1");
  }

  @Test
  void aQgcPlanHasAllThreeSections() throws IOException {
    JsonNode plan = json(ExportFormat.QGC.write(ORDERS, 40));

    assertThat(plan.get("fileType").asText()).isEqualTo("Plan");
    assertThat(plan.findValuesAsText("version")).containsExactly("1", "2", "2", "2");
    assertThat(plan.at("/mission/items/1/type").asText()).isEqualTo("SimpleItem");
    assertThat(plan.at("/mission/items/1/params").toString())
        .isEqualTo("[0,255,0,null,-0.5,-71.1,40.0]");
  }

  @ParameterizedTest
  @CsvSource({", 3, '', 255", "ARDUPLANE, 3, 1, 255", "ARDUSUB, 3, 12, 255", "PX4, 12, '', 300"})
  void aQgcPlanNamesItsAutopilot(Autopilot autopilot, int firmware, String vehicle, int radiusM)
      throws IOException {
    OrdersRequest request = new OrdersRequest("qgc", 7, Steering.COURSE, 60, -20, autopilot);

    JsonNode mission = json(ExportFormat.QGC.write(ORDERS, request)).get("mission");

    assertThat(mission.get("firmwareType").asInt()).isEqualTo(firmware);
    assertThat(mission.path("vehicleType").asText()).isEqualTo(vehicle);
    assertThat(mission.at("/items/0/params/1").asInt()).isEqualTo(radiusM);
    assertThat(mission.at("/items/0/params/6").asDouble()).isEqualTo(-20);
  }

  @Test
  void gpxIsARouteFromTheStart() throws Exception {
    Element gpx = xml(ExportFormat.GPX);
    Element last = (Element) gpx.getElementsByTagName("rtept").item(2);

    assertThat(gpx.getNamespaceURI()).isEqualTo("http://www.topografix.com/GPX/1/1");
    assertThat(last.getAttribute("lat")).isEqualTo("-0.500000");
    assertThat(last.getFirstChild().getTextContent()).isEqualTo("2024-06-01T05:00:00Z");
    assertThat(last.getLastChild().getTextContent()).isEqualTo("W2");
  }

  @Test
  void kmlPutsLongitudeFirst() throws Exception {
    assertThat(xml(ExportFormat.KML).getElementsByTagName("coordinates").item(1).getTextContent())
        .isEqualTo("-70.750000,0.250000");
  }

  @Test
  void csvHasARowForEachWaypoint() {
    assertThat(text(ExportFormat.CSV).lines())
        .containsExactly(
            "name,lat,lon,time,radiusM",
            "W1,0.250000,-70.750000,2024-06-01T02:00:00Z,300",
            "W2,-0.500000,-71.100000,2024-06-01T05:00:00Z,300");
  }

  @Test
  void geoJsonIsCutAtTheDateLine() throws IOException {
    Orders across = new Orders(at(0, 179, 0), List.of(at(4, -177, 1)), 10, true);

    assertThat(
            json(ExportFormat.GEOJSON.write(across))
                .at("/features/0/geometry/coordinates")
                .toString())
        .isEqualTo("[[[179.0,0.0],[180.0,1.0]],[[-180.0,1.0],[-177.0,4.0]]]");
    assertThat(json(ExportFormat.GEOJSON.write(ORDERS)).findValuesAsText("type"))
        .contains("LineString", "Point");
  }

  @Test
  void geoJsonMayStartOnTheDateLine() throws IOException {
    Orders from = new Orders(at(0, 180, 0), List.of(at(4, 177, 1)), 10, true);

    assertThat(
            json(ExportFormat.GEOJSON.write(from))
                .at("/features/0/geometry/coordinates/1")
                .toString())
        .isEqualTo("[[180.0,0.0],[177.0,4.0]]");
  }

  @Test
  void aShortBurstHasTheDocumentedLayout() {
    ByteBuffer message = ByteBuffer.wrap(ExportFormat.SBD.write(ORDERS));
    CRC32 crc = new CRC32();
    crc.update(message.array(), 0, 30);

    assertThat(message.array()).hasSize(34).startsWith('T', 1, 1, 2);
    assertThat(message.getInt(4)).isEqualTo(START.getEpochSecond());
    assertThat(message.getShort(8)).isEqualTo((short) 300);
    assertThat(message.getInt(20)).isEqualTo(-5_000_000);
    assertThat(message.getInt(24)).isEqualTo(-711_000_000);
    assertThat(message.getShort(28)).isEqualTo((short) (5 * 60));
    assertThat(message.getInt(30)).isEqualTo((int) crc.getValue());
  }

  @Test
  void aShortBurstFitsTheModem() {
    Orders most = new Orders(at(0, 0, 0), Collections.nCopies(25, at(1, 1, 1)), 10, true);
    Orders tooMany = new Orders(at(0, 0, 0), Collections.nCopies(26, at(1, 1, 1)), 10, true);

    assertThat(ExportFormat.SBD.write(most)).hasSizeLessThanOrEqualTo(270);
    assertThatThrownBy(() -> ExportFormat.SBD.write(tooMany)).hasMessageContaining("at most 25");
  }
}
