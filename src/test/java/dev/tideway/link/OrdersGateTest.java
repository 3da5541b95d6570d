package dev.tideway.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.google.common.io.MoreFiles;
import dev.tideway.format.BadInputException;
import dev.tideway.format.export.ExportFormat;
import dev.tideway.format.message.Approval;
import dev.tideway.format.message.LinkStatus;
import dev.tideway.format.message.LinkStatus.Mode;
import dev.tideway.format.message.OrdersSummary;
import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Json;
import dev.tideway.geo.Position;
import dev.tideway.model.Steering;
import dev.tideway.mqtt.BrokerAccess;
import dev.tideway.testing.Schemas;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class OrdersGateTest {
  private static final Instant T0 = Instant.parse("2024-06-01T00:00:00Z");
  private static final int DIVE = 180;

  @TempDir Path data;
  private Instant now = Instant.parse("2030-01-01T00:00:00Z");
  private final Dock dock = new Dock();
  private OrdersGate gate;

  /** Holds one file for the vehicle to fetch. */
  private static final class Dock implements VehicleAdapter {
    final List<String> sent = new ArrayList<>();
    String held;
    boolean broken;

    @Override
    public ExportFormat format() {
      return ExportFormat.SEAGLIDER;
    }

    @Override
    public void start(VehicleReports reports) {}

    @Override
    public void send(String vehicle, String file) throws IOException {
      if (broken) {
        throw new IOException("the disk is full");
      }
      sent.add(file);
      held = file;
    }

    @Override
    public boolean withdraw(String vehicle) {
      boolean was = held != null;
      held = null;
      return was;
    }

    @Override
    public void close() {}
  }

  private void start(Mode mode) throws IOException {
    BrokerAccess unused = BrokerAccess.anonymous(URI.create("tcp://127.0.0.1"));
    LinkSettings settings = new LinkSettings("dock", unused, Topics.DEFAULT, data, mode, null);
    OrdersRecord record = new OrdersRecord(data.resolve(Link.RECORD), () -> now);
    gate = new OrdersGate("g", settings, dock, record, () -> now);
  }

  private void restart(Mode mode) throws IOException {
    StateFile file = new StateFile(data.resolve("gate.json"));
    file.save(gate::write);
    start(mode);
    file.load(gate::read);
  }

  private static String targets(int minutesNorth) {
    return "W1 lat=43%02d.000 lon=-930.000 radius=500 goto=W1\n".formatted(minutesNorth);
  }

  private static byte[] guidance(int minute, String file, String mission, boolean hazard) {
    String danger =
        """
        , "warnings": ["orders-near-hazard"], "ordersDanger": {"lat": 43, "lon": -9, "time": "%s"}"""
            .formatted(T0);
    return """
        {"vehicle": "g", "status": "ok", "fixTime": "%1$s", "forecastId": "f",
         "orders": {"fixTime": "%s", "id": "%s",
         "missionId": "%s", "format": "seaglider", "steering": "corrected", "refreshS": 10800}%s}"""
        .formatted(
            at(minute), OrdersSummary.idOf(file.getBytes(UTF_8)), mission, hazard ? danger : "")
        .getBytes(UTF_8);
  }

  private static Instant at(int minute) {
    return T0.plusSeconds(60L * minute);
  }

  private void answer(int minute, String file, String mission, boolean hazard) throws IOException {
    gate.orders(file.getBytes(UTF_8));
    gate.review();
    gate.guidance(guidance(minute, file, mission, hazard));
    gate.review();
  }

  private void surface(int minute, String file) throws IOException {
    gate.fix(at(minute));
    answer(minute, file, "m1", false);
  }

  private void word(String offer, boolean approved) throws IOException {
    gate.decide(new Approval(offer, approved, "pilot"));
    gate.review();
  }

  private String waiting() {
    return gate.status().waiting().id();
  }

  private void after(Duration time) throws IOException {
    now = now.plus(time);
    gate.review();
  }

  private List<String> events() throws IOException {
    return Files.readAllLines(data.resolve(Link.RECORD)).stream()
        .map(line -> Json.read(line).get("event").text())
        .toList();
  }

  @Test
  void ordersWaitForAPilotAndTheRecordSaysWho() throws IOException {
    start(Mode.APPROVAL);
    surface(0, targets(30));
    assertThat(dock.sent).isEmpty();
    assertThat(gate.status().waiting().waypoints()).containsExactly(new Position(43.5, -9.5));

    String id = waiting();
    word(id, true);
    word(id, true);
    gate.delivered(targets(30));

    assertThat(dock.sent).containsExactly(targets(30));
    assertThat(gate.status().inForce().id()).isEqualTo(id);
    assertThat(events()).containsExactly("approved", "sent", "delivered");
    assertThat(Files.readAllLines(data.resolve(Link.RECORD)).get(0))
        .contains("\"by\":\"pilot\"", "2030-01-01T00:00:00Z", "lat=4330.000");
  }

  @Test
  void aStatusKeepsToItsSchemaAndReadsBack() throws IOException {
    start(Mode.UNATTENDED);
    surface(0, targets(1));
    gate.delivered(targets(1));
    surface(DIVE, targets(2));
    answer(DIVE, targets(3), "m1", true);
    gate.warnings.steering(Steering.HEADING, "$NAV_MODE is 0");
    gate.warnings.headingFor(new Position(43, -9));
    LinkStatus status =
        new LinkStatus(true, "seaglider", Mode.UNATTENDED, "deaf", List.of(gate.status()));

    assertThat(Schemas.faults("link", status.write())).isEmpty();
    assertThat(LinkStatus.read(status.write())).isEqualTo(status);
  }

  @Test
  void anApprovalOfReplacedOrdersSendsNeitherThemNorTheirSuccessors() throws IOException {
    start(Mode.APPROVAL);
    surface(0, targets(1));
    String first = waiting();
    surface(DIVE, targets(2));
    word(first, true);

    assertThat(dock.sent).isEmpty();
    assertThat(gate.status().warnings()).singleElement().asString().contains(first, "not count");
    assertThat(events()).containsExactly("refused");
  }

  @Test
  void norDoesItCoverTheSameFileOnceThatHasAHazard() throws IOException {
    start(Mode.APPROVAL);
    surface(0, targets(1));
    String harmless = waiting();
    answer(0, targets(1), "m1", true);
    word(harmless, true);

    assertThat(dock.sent).isEmpty();
  }

  @Test
  void ordersLapseByTheWallClockAlsoAcrossARestart() throws IOException {
    start(Mode.APPROVAL);
    surface(0, targets(1));
    String id = waiting();
    after(Duration.ofHours(5));
    restart(Mode.APPROVAL);
    answer(0, targets(1), "m1", false);
    assertThat(waiting()).isEqualTo(id);

    now = now.plus(Duration.ofMinutes(61));
    word(id, true);
    // A new forecast does not make the fix any younger.
    answer(0, targets(2), "m1", false);

    assertThat(dock.sent).isEmpty();
    assertThat(gate.status().waiting()).isNull();
  }

  @Test
  void sentOrdersAreGoodAtTheNextSurfacingAndAreTakenBackAfterThat() throws IOException {
    start(Mode.APPROVAL);
    surface(0, targets(1));
    word(waiting(), true);
    surface(DIVE, targets(2));
    assertThat(dock.held).isEqualTo(targets(1));

    surface(2 * DIVE + 1, targets(3));
    assertThat(dock.held).isNull();
    assertThat(events()).endsWith("withdrawn");
  }

  @Test
  void soAreTheyWhenTheMissionChangesOrEndsOrThePilotSaysSo() throws IOException {
    start(Mode.APPROVAL);
    surface(0, targets(1));
    word(waiting(), true);
    answer(0, targets(2), "m2", false);
    assertThat(dock.held).isNull();

    String id = waiting();
    word(id, true);
    word(id, false);
    assertThat(dock.held).isNull();
    assertThat(gate.status().waiting()).isNull();

    answer(0, targets(3), "m3", false);
    word(waiting(), true);
    gate.guidance(new byte[0]);
    gate.review();
    assertThat(dock.held).isNull();
    assertThat(dock.sent).hasSize(3);
  }

  @Test
  void aVehicleThatReportsOftenLeavesThePilotTwoMinutes() throws IOException {
    start(Mode.APPROVAL);
    surface(0, targets(1));
    String id = waiting();
    surface(1, targets(2));
    surface(2, targets(3));
    assertThat(waiting()).isEqualTo(id);

    surface(3, targets(4));
    assertThat(gate.status().waiting().file()).isEqualTo(targets(4));
    gate.fix(at(4));
    answer(4, targets(5), "with a new zone", false);
    assertThat(gate.status().waiting().file()).isEqualTo(targets(5));
  }

  @Test
  void unattendedOrdersGoAtOnceUnlessTheyRiskAHazard() throws IOException {
    start(Mode.UNATTENDED);
    surface(0, targets(1));
    gate.fix(at(DIVE));
    answer(DIVE, targets(2), "m1", true);
    assertThat(dock.sent).containsExactly(targets(1));

    word(waiting(), true);
    assertThat(dock.sent).containsExactly(targets(1), targets(2));
  }

  @Test
  void ordersForAFixThatIsNoLongerTheLastAreNotSent() throws IOException {
    start(Mode.UNATTENDED);
    gate.fix(at(0));
    gate.fix(at(DIVE));
    answer(0, targets(1), "m1", false);
    assertThat(dock.sent).isEmpty();

    after(Duration.ofMinutes(1));
    assertThat(gate.status().warnings()).singleElement().asString().contains("not answered");
  }

  @Test
  void ordersThatOnlyStandFromAnEarlierFixAreNotSentAgain() throws IOException {
    start(Mode.UNATTENDED);
    surface(0, targets(1));
    gate.delivered(targets(1));
    gate.fix(at(DIVE));
    String standing = new String(guidance(0, targets(1), "m1", false), UTF_8);
    gate.guidance(standing.replaceFirst(at(0).toString(), at(DIVE).toString()).getBytes(UTF_8));
    gate.review();

    assertThat(dock.sent).hasSize(1);
    assertThat(gate.status().waiting()).isNull();
  }

  @Test
  void aRestartSendsNothingAgainAndTakesRetainedMessagesInEitherOrder() throws IOException {
    start(Mode.UNATTENDED);
    surface(0, targets(1));
    restart(Mode.UNATTENDED);
    gate.review();
    answer(0, targets(1), "m1", false);
    assertThat(dock.sent).hasSize(1);
    assertThat(dock.held).isNotNull();

    gate.guidance(guidance(DIVE, targets(2), "m1", false));
    gate.review();
    gate.orders(targets(2).getBytes(UTF_8));
    gate.review();
    assertThat(dock.sent).containsExactly(targets(1), targets(2));
  }

  @Test
  void aPilotWhoHasTakenOverIsNotOverruled() throws IOException {
    start(Mode.UNATTENDED);
    surface(0, targets(1));
    gate.overridden("another file went");
    restart(Mode.UNATTENDED);
    surface(DIVE, targets(2));
    assertThat(dock.sent).hasSize(1);

    word(waiting(), true);
    surface(2 * DIVE, targets(3));
    assertThat(dock.sent).hasSize(3);
  }

  @Test
  void shadowModeSendsNothingEvenOnApproval() throws IOException {
    start(Mode.SHADOW);
    surface(0, targets(1));
    word(waiting(), true);

    assertThat(dock.sent).isEmpty();
    assertThat(gate.status().warnings()).singleElement().asString().contains("shadow");
  }

  @Test
  void aFailureIsShownAndTriedAgainButNotWhileTheBrokerIsAway() throws IOException {
    start(Mode.UNATTENDED);
    dock.broken = true;
    surface(0, targets(1));
    after(OrdersGate.BETWEEN_TRIES);
    assertThat(gate.status().warnings()).singleElement().asString().contains("disk is full");

    dock.broken = false;
    gate.brokerLost();
    after(OrdersGate.BETWEEN_TRIES);
    assertThat(dock.sent).isEmpty();

    answer(0, targets(1), "m1", false);
    assertThat(events()).containsExactly("approved", "failed", "lapsed", "approved", "sent");
    assertThat(gate.status().warnings()).isEmpty();
  }

  @Test
  void nothingIsSentThatCannotBeRecorded() throws IOException {
    start(Mode.UNATTENDED);
    Files.createDirectory(data.resolve(Link.RECORD));

    assertThatThrownBy(() -> surface(0, targets(1))).isInstanceOf(IOException.class);
    assertThat(dock.sent).isEmpty();
  }

  @Test
  void itWarnsOfOtherSteeringAndOfAGliderThatIgnoresItsOrders() throws IOException {
    start(Mode.UNATTENDED);
    surface(0, targets(30));
    gate.delivered(targets(30));
    gate.warnings.steering(Steering.CORRECTED, "$NAV_MODE is 2");
    gate.warnings.headingFor(new Position(40, -9));
    assertThat(gate.status().warnings()).isEmpty();

    surface(DIVE, targets(31));
    gate.warnings.steering(Steering.HEADING, "$NAV_MODE is 0");
    gate.warnings.headingFor(new Position(40, -9));
    assertThat(gate.status().warnings())
        .satisfiesExactly(
            steering -> assertThat(steering).contains("$NAV_MODE is 0", "to \"heading\""),
            target -> assertThat(target).contains("do not hold"));
  }

  @Test
  void anApprovalMustSayYesOrNoAndWhose() {
    byte[] whole = new Approval("abc", true, "pilot").write();
    assertThat(Schemas.faults("approval", whole)).isEmpty();
    for (String field : List.of("offer", "approved", "by")) {
      byte[] misspelt = new String(whole, UTF_8).replace(field, field + "x").getBytes(UTF_8);
      assertThatThrownBy(() -> Approval.read(misspelt))
          .isInstanceOf(BadInputException.class)
          .hasMessageContaining(field);
    }
  }

  /** Odd files have a hazard. Orders and guidance come out of step, as they can after an outage. */
  @Property(tries = 40, seed = "18")
  void whateverTheOrderOfEventsOnlyWhatMayBeSentIs(
      @ForAll boolean unattended, @ForAll @Size(40) List<@IntRange(max = 27) Integer> events)
      throws IOException {
    data = Files.createTempDirectory("gate");
    dock.sent.clear();
    Mode mode = unattended ? Mode.UNATTENDED : Mode.APPROVAL;
    start(mode);
    Set<String> approved = new HashSet<>();
    for (int event : events) {
      int n = event % 4;
      switch (event / 4) {
        case 0, 1 -> gate.orders(targets(n).getBytes(UTF_8));
        case 2, 3 -> gate.guidance(guidance(n * 10, targets(n), "m", n % 2 == 1));
        case 4 -> gate.brokerLost();
        case 5 -> restart(mode);
        default -> {
          if (gate.status().waiting() != null) {
            approved.add(gate.status().waiting().file());
            gate.decide(new Approval(waiting(), true, "pilot"));
          }
        }
      }
      gate.review();
      assertThat(dock.sent)
          .allMatch(
              file ->
                  approved.contains(file)
                      || (unattended && List.of(targets(0), targets(2)).contains(file)));
    }
    MoreFiles.deleteRecursively(data);
  }
}
