package dev.tideway.link.mavlink;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIOException;

import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.link.VehicleReports;
import dev.tideway.link.mavlink.Endpoint.Transport;
import dev.tideway.model.Fix;
import dev.tideway.model.Steering;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MavlinkAdapterTest {
  private static final Duration PATIENT = Duration.ofSeconds(5);

  /** For tests that lose packets. A busy machine may then need more than one call to succeed. */
  private static final Duration HASTY = Duration.ofMillis(40);

  private static final String HOME = "16 at 42.9";
  private static final String ORDERS = orders(80.123, 43.1, 43.2);
  private static final List<String> FLOWN = List.of("16 at 43.1", "16 at 43.2", "17 at 43.2");

  @TempDir Path folder;

  private final Reports reports = new Reports();
  private final List<AutoCloseable> running = new ArrayList<>();
  private MavlinkAdapter link;

  private static final class Reports implements VehicleReports {
    final Map<String, Fix> fixes = new ConcurrentHashMap<>();
    final Map<String, String> warnings = new ConcurrentHashMap<>();
    final List<String> events = new CopyOnWriteArrayList<>();
    final List<Path> copies = new CopyOnWriteArrayList<>();
    volatile String fault;

    @Override
    public void fix(String vehicle, Fix fix) {
      fixes.put(vehicle, fix);
    }

    @Override
    public void flush() {}

    @Override
    public void steering(String vehicle, Steering steering, String evidence) {}

    @Override
    public void headingFor(String vehicle, Position waypoint) {}

    @Override
    public void delivered(String vehicle, String file) {
      events.add("delivered");
    }

    @Override
    public void overridden(String vehicle, String evidence) {
      events.add("overridden");
    }

    @Override
    public void copied(String vehicle, String path) {
      copies.add(Path.of(path));
    }

    @Override
    public void warning(String vehicle, String subject, String text) {
      warnings.compute(subject, (key, old) -> text);
    }

    @Override
    public void fault(String cause) {
      fault = cause;
    }
  }

  @AfterEach
  void stop() throws Exception {
    link.close();
    for (AutoCloseable autopilot : running) {
      autopilot.close();
    }
  }

  private static ConditionFactory await() {
    return Awaitility.await().pollInterval(Duration.ofMillis(10)).atMost(Duration.ofSeconds(30));
  }

  private static String orders(double altitudeM, double... lats) {
    StringBuilder file = new StringBuilder("QGC WPL 110\n0\t1\t0\t16\t0\t0\t0\t0\t43\t-10\t0\t1\n");
    for (int k = 0; k < lats.length; k++) {
      file.append(
          "%s\t0\t3\t16\t0\t10\t0\tNaN\t%s\t-10\t%s\t1\n".formatted(k + 1, lats[k], altitudeM));
    }
    return file.toString();
  }

  /** A pilot's own mission of these commands, at 44°, 45° and so on. */
  private static String pilots(int... commands) {
    List<String> items = new ArrayList<>();
    for (int command : commands) {
      items.add(
          "{'frame': 3, 'command': %s, 'x': %s0000001, 'y': -95000000, 'z': 30, 'param1': 2.5}"
              .formatted(command, 44 + items.size()));
    }
    return "'mission': " + items;
  }

  private void startLink(Transport transport, int port, Duration timeout) throws IOException {
    link =
        new MavlinkAdapter(
            new MavlinkSettings(
                Endpoint.parse(transport, "" + port),
                Map.of(),
                MavlinkSettings.USUAL_SYSTEM,
                Duration.ofMillis(100),
                timeout,
                true,
                folder.resolve("copies")));
    link.start(reports);
  }

  private ScriptedAutopilot launch(String options) throws IOException {
    ScriptedAutopilot autopilot = new ScriptedAutopilot(options);
    running.add(autopilot);
    return autopilot;
  }

  private ScriptedAutopilot launchTowardsLink(String options) throws IOException {
    return launch(options + ", 'sendToPort': " + link.endpoint().port());
  }

  private ScriptedAutopilot connect(Transport transport, Duration timeout, String options)
      throws IOException {
    ScriptedAutopilot autopilot;
    if (transport == Transport.UDP_LISTEN) {
      startLink(transport, 0, timeout);
      autopilot = launchTowardsLink(options);
    } else {
      autopilot = launch(options + (transport == Transport.TCP ? ", 'transport': 'tcp'" : ""));
      startLink(transport, autopilot.port(), timeout);
    }
    awaitNewFix(autopilot);
    return autopilot;
  }

  /** The link has then heard all that the autopilot was last told to be. */
  private void awaitNewFix(ScriptedAutopilot autopilot) throws IOException {
    double bootS = autopilot.state().get("bootS").asDouble();
    long sinceMs = 1_717_200_000_000L + Math.round(1000 * bootS);
    await()
        .until(
            () ->
                reports.fixes.containsKey("mav1")
                    && reports.fixes.get("mav1").time().toEpochMilli() > sinceMs);
  }

  private void assertRefused(String file, String cause) {
    assertThatIOException().isThrownBy(() -> link.send("mav1", file)).withMessageContaining(cause);
  }

  private void sendUntilDone(String file) {
    await()
        .ignoreExceptionsInstanceOf(IOException.class)
        .untilAsserted(() -> link.send("mav1", file));
  }

  private static List<String> held(String firmware, List<String> flown) {
    List<String> items = new ArrayList<>(firmware.equals("px4") ? List.of() : List.of(HOME));
    items.addAll(flown);
    return items;
  }

  @ParameterizedTest
  @CsvSource({"ardupilot, UDP_LISTEN, false", "px4, UDP_SEND, true", "ardupilot, TCP, true"})
  void anAircraftGivesFixesAndTakesOrders(String firmware, Transport transport, boolean old)
      throws IOException {
    ScriptedAutopilot plane =
        connect(
            transport,
            PATIENT,
            "'firmware': '%s', 'old': %s, 'type': 1, 'flowEastMps': 3, 'flowNorthMps': -4"
                .formatted(firmware, old));
    await().until(() -> reports.fixes.get("mav1").flow() != null);
    Fix fix = reports.fixes.get("mav1");
    assertThat(fix.position()).isEqualTo(new Position(43, -10));
    assertThat(fix.flow().minus(new Velocity(3, -4)).speedMps()).isLessThan(1e-5);

    link.send("mav1", ORDERS);
    assertThat(plane.mission()).isEqualTo(held(firmware, FLOWN));
    assertThat(plane.targetLat()).isEqualTo(43.1);

    link.send("mav1", orders(80, 43.3));
    link.send("mav1", orders(80, 43.3));
    assertThat(plane.mission()).isEqualTo(held(firmware, List.of("16 at 43.3", "17 at 43.3")));
    await().until(() -> plane.targetLat() == 43.3);
    assertThat(plane.state().get("uploads").asInt()).isEqualTo(2);
    assertThat(reports.events).containsExactly("delivered", "delivered", "delivered");
    assertThat(reports.copies).isEmpty();
    assertThat(reports.warnings).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"ardupilot, UDP_LISTEN", "px4, UDP_LISTEN", "ardupilot, TCP"})
  void ordersArriveThroughLossRepeatsAndNoise(String firmware, Transport transport)
      throws IOException {
    ScriptedAutopilot boat =
        connect(
            transport,
            HASTY,
            "'firmware': '%s', 'loseEvery': 3, 'repeatEvery': 2, 'noisy': true"
                .formatted(firmware));
    boat.tell(pilots(16));

    sendUntilDone(ORDERS);

    assertThat(boat.mission()).isEqualTo(held(firmware, FLOWN));
    assertThat(boat.targetLat()).isEqualTo(43.1);
    assertThat(reports.events).containsExactly("delivered");
    assertThat(reports.copies).hasSize(1);
    assertThat(reports.warnings).doesNotContainKey("mixed-mission");
  }

  @Test
  void aBrokenUploadToArduPilotIsAWarningUntilItIsMended() throws IOException {
    ScriptedAutopilot boat = connect(Transport.UDP_LISTEN, HASTY, "'deafAfterItems': 2");
    boat.tell(pilots(16, 16, 16));

    await().untilAsserted(() -> assertRefused(ORDERS, "it stopped answering"));
    assertThat(boat.mission())
        .containsExactly(HOME, "16 at 43.1", "16 at 45.0000001", "16 at 46.0000001");
    assertThat(reports.warnings.get("mixed-mission")).contains("a mix of old and new");
    assertThat(reports.events).isEmpty();

    boat.tell("'deafAfterItems': 1000, 'giveUp': true");
    sendUntilDone(ORDERS);
    assertThat(boat.mission()).isEqualTo(held("ardupilot", FLOWN));
    assertThat(reports.warnings).doesNotContainKey("mixed-mission");
    assertThat(reports.events).containsExactly("delivered");
    assertThat(reports.copies).hasSize(1);
  }

  @Test
  void whatIsReadBackMayBeRoundedButNotWrong() throws IOException {
    ScriptedAutopilot boat = connect(Transport.UDP_LISTEN, PATIENT, "'storageErrorE7': 1000");
    assertRefused(ORDERS, "not what was sent");
    assertThat(boat.state().get("uploads").asInt()).isEqualTo(3);
    assertThat(reports.events).isEmpty();
    assertThat(reports.warnings).containsKey("mixed-mission");

    boat.tell("'storageErrorE7': 20");
    link.send("mav1", ORDERS);
    assertThat(reports.events).containsExactly("delivered");
  }

  @Test
  void aPilotsMissionIsCopiedAndAPilotWhoTakesOverIsNotOverwritten() throws IOException {
    ScriptedAutopilot boat = connect(Transport.UDP_LISTEN, PATIENT, "'auto': false");
    boat.tell(pilots(19));
    Path inTheWay = Files.createFile(folder.resolve("copies"));
    assertRefused(ORDERS, "no copy could be written");
    assertThat(boat.told()).doesNotContain("MISSION_COUNT");

    Files.delete(inTheWay);
    link.send("mav1", ORDERS);
    assertThat(Files.readAllLines(reports.copies.get(0)))
        .containsExactly(
            "QGC WPL 110",
            "0\t1\t0\t16\t0.0\t0.0\t0.0\t0.0\t42.9000000\t-10.1000000\t12.0\t0",
            "1\t0\t3\t19\t2.5\t0.0\t0.0\t0.0\t44.0000001\t-9.5000000\t30.0\t0");
    await().untilAsserted(() -> assertThat(reports.warnings.get("autopilot")).contains("in Auto"));

    boat.tell(pilots(16, 20));
    assertRefused(orders(0, 43.3), "someone else has changed its mission");
    assertThat(boat.mission()).containsExactly(HOME, "16 at 44.0000001", "20 at 45.0000001");
    assertThat(reports.events).containsExactly("delivered", "overridden");
    assertThat(reports.copies).hasSize(2);

    boat.tell(pilots(18).replace("mission", "rivalMission"));
    assertRefused(ORDERS, "someone else has changed its mission");
    assertThat(boat.mission()).containsExactly(HOME, "18 at 44.0000001");
    assertThat(reports.copies).hasSize(3);
  }

  @Test
  void nothingIsSentThatWouldEndangerAnAircraft() throws IOException {
    ScriptedAutopilot plane = connect(Transport.UDP_LISTEN, PATIENT, "'type': 1, 'armed': false");
    assertRefused(ORDERS, "until the aircraft is armed");
    assertRefused(orders(0, 43.1), "orders.altitudeM");
    assertRefused(ORDERS.replace("2\t0\t3\t16", "2\t0\t3\t176"), "more than waypoints");
    String flight = pilots(178, 22, 16, 189, 16, 21);
    for (int current : new int[] {0, 1, 4, 5}) {
      plane.tell(flight + ", 'armed': true, 'current': " + current);
      awaitNewFix(plane);
      assertRefused(ORDERS, "at a take-off or a landing");
    }
    plane.tell(flight + ", 'current': 2, 'auto': false, 'otherMode': 11");
    awaitNewFix(plane);
    assertRefused(ORDERS, "it is returning");
    assertThat(plane.told()).doesNotContain("MISSION_COUNT");

    plane.tell("'auto': true");
    awaitNewFix(plane);
    link.send("mav1", ORDERS);
    assertThat(reports.warnings.get("landing")).contains("replaced a mission with a landing");
    assertThat(reports.copies).hasSize(1);
  }

  @Test
  void aMissionThatPx4StoresButWillNotFlyIsAWarning() throws IOException {
    connect(Transport.UDP_LISTEN, PATIENT, "'firmware': 'px4', 'missionState': 1");
    link.send("mav1", ORDERS);

    await().untilAsserted(() -> assertThat(reports.warnings.get("autopilot")).contains("no valid"));
  }

  @Test
  void aVehicleThatWentOnIsNotTurnedBack() throws IOException {
    ScriptedAutopilot boat = connect(Transport.UDP_LISTEN, PATIENT, "'lat': 43.11");
    link.send("mav1", ORDERS);
    assertThat(boat.targetLat()).isEqualTo(43.2);

    AutopilotOrders thereAndBack = AutopilotOrders.read(orders(0, 43.1, 42.9));
    assertThat(thereAndBack.nextFrom(new Position(43.05, -10))).isZero();
    assertThat(thereAndBack.nextFrom(new Position(42.99, -10))).isZero();
    assertThat(AutopilotOrders.read(ORDERS).nextFrom(new Position(43.11, -10.01))).isZero();
  }

  @Test
  void vehiclesOnOnePortAreToldApartOrLeftAlone() throws IOException {
    ScriptedAutopilot first = connect(Transport.UDP_LISTEN, PATIENT, "'system': 1");
    ScriptedAutopilot second = launchTowardsLink("'system': 2, 'lat': 43.01");
    await().until(() -> reports.fixes.containsKey("mav2"));
    link.send("mav2", ORDERS);
    assertThat(second.mission()).isEqualTo(held("ardupilot", FLOWN));
    assertThat(first.mission()).containsExactly(HOME);

    second.tell("'system': 1, 'flyS': 2");
    awaitNewFix(first);
    assertRefused(ORDERS, "two senders use its system ID");
    assertThat(reports.fixes.get("mav1").position().lat()).isEqualTo(43);
  }

  @Test
  void aDroppedConnectionIsMadeAgain() throws IOException {
    ScriptedAutopilot boat = connect(Transport.TCP, PATIENT, "'type': 11");
    boat.tell("'hangUp': true");
    await().untilAsserted(() -> assertThat(reports.fault).contains("No connection to TCP"));

    awaitNewFix(boat);
    link.send("mav1", ORDERS);
    assertThat(reports.fault).isNull();
    assertThat(boat.targetLat()).isEqualTo(43.1);
  }

  @Test
  void aPortAloneIsOnLoopbackAndOneInUseIsRefused() throws IOException {
    startLink(Transport.UDP_LISTEN, 0, PATIENT);
    try (MavlinkAdapter first = link) {
      assertThat(first.endpoint().resolve().getAddress().isLoopbackAddress()).isTrue();
      assertThatIOException()
          .isThrownBy(() -> startLink(Transport.UDP_LISTEN, first.endpoint().port(), PATIENT))
          .withMessageContaining("cannot listen on UDP 127.0.0.1:");
    }
  }
}
