package dev.tideway.cli.link;

import static dev.tideway.link.glider.GliderPrints.append;
import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.cli.Run;
import dev.tideway.cli.link.ShoreStation.RunningLink;
import dev.tideway.format.message.FixPayload;
import dev.tideway.format.message.Message;
import dev.tideway.format.message.Topics;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.link.glider.GliderPrints;
import dev.tideway.model.Fix;
import dev.tideway.model.Status;
import dev.tideway.mqtt.Role;
import dev.tideway.testing.Inbox;
import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Gliders that have only their own files, through a link, a broker and the service. */
class GliderLinksTest {
  private static final Instant T0 = Instant.parse("2025-01-26T00:00:00Z");
  private static final int MAX_DIVES = 9;
  private static final double DECLINATION_DEG = 25;

  private static ShoreStation shore;

  @TempDir Path folder;

  @BeforeAll
  static void start(@TempDir Path files) throws IOException {
    shore = new ShoreStation(files);
  }

  @AfterAll
  static void stop() {
    shore.close();
  }

  /** The forecast has neither the set to the west, nor all of that to the north, nor the tide. */
  private static Velocity sea(Instant time) {
    double phase = 2 * Math.PI * Duration.between(T0, time).toSeconds() / 44_712;
    return new Velocity(-0.03 + 0.04 * Math.sin(phase), 0.14 + 0.03 * Math.cos(phase));
  }

  private static List<Fix> fixesOf(String vehicle) {
    return shore.on(Topics.DEFAULT.telemetry(vehicle)).stream()
        .map(Message::payload)
        .map(FixPayload::read)
        .toList();
  }

  private static String fetch(Path file) throws IOException {
    Inbox.eventually().until(() -> Files.exists(file));
    return Files.readString(file);
  }

  @Test
  void aSlocumIsBroughtHomeThoughItsLinkIsRestartedOnTheWay() throws Exception {
    Position home = new Position(-35, -80);
    DivingGlider glider = new DivingGlider(GliderLinksTest::sea, true, T0, home.moved(-12_000, 0));
    shore.assign("ada", "slocum", home, T0);
    Object[] command = {
      "slocum", "--folder", folder, "--unattended", "--declination", DECLINATION_DEG
    };
    try (RunningLink ignored = shore.link(command)) {
      callAndDive(glider);
      callAndDive(glider);
    }
    try (RunningLink ignored = shore.link(command)) {
      while (callAndDive(glider)) {
        assertThat(glider.dives).isLessThan(MAX_DIVES);
      }
    }

    assertThat(glider.position.distanceM(home)).isLessThan(2000);
    List<Fix> fixes = fixesOf("ada");
    assertThat(fixes).hasSize(glider.dives + 1).extracting(Fix::time).doesNotHaveDuplicates();
    assertThat(fixes.get(glider.dives).flow().minus(glider.lastCurrent).speedMps())
        .isLessThan(0.001);
    assertThat(Files.readAllLines(folder.resolve("tideway-link/orders.jsonl")))
        .filteredOn(line -> line.contains("\"delivered\"") && line.contains("unattended"))
        .hasSize(glider.dives);
  }

  /** False once the service has nothing more for it. */
  private boolean callAndDive(DivingGlider glider) throws IOException {
    String started = GliderPrints.clock("uuuuMMdd'T'HHmmss", glider.time);
    Path log = folder.resolve("logs/ada_" + started + "_network_net_0.log");
    Velocity magnetic =
        Velocity.onHeading(
            glider.lastCurrent.headingDeg() - DECLINATION_DEG, glider.lastCurrent.speedMps());
    String block = GliderPrints.slocumBlock("ada", glider.time, glider.position, magnetic);
    append(log, block + block);
    if (shore.awaitGuidance("ada", glider.time).status() == Status.ARRIVED) {
      return false;
    }
    Path file = folder.resolve("to-glider/goto_l10.ma");
    String orders = fetch(file);
    Files.delete(file);
    append(log, GliderPrints.slocumTransfer("ada", "goto_l10.ma", orders.length()));
    glider.readGotoFile(orders);
    glider.dive();
    return true;
  }

  @Test
  void aSeagliderIsBroughtHomeOnAPilotsApprovals() throws Exception {
    Position home = new Position(30, -40);
    DivingGlider glider = new DivingGlider(GliderLinksTest::sea, false, T0, home.moved(-10_000, 0));
    shore.assign("sg101", "seaglider", home, T0);
    try (RunningLink ignored = shore.link("seaglider", "--folder", folder)) {
      while (logInAndDive(glider)) {
        assertThat(glider.dives).isLessThan(MAX_DIVES);
      }
    }

    assertThat(glider.position.distanceM(home)).isLessThan(2000);
    assertThat(fixesOf("sg101")).filteredOn(fix -> fix.flow() == null).hasSize(glider.dives + 1);
    assertThat(fixesOf("sg101")).filteredOn(fix -> fix.flow() != null).hasSize(glider.dives - 1);
    assertThat(folder.resolve("tideway-link/orders.jsonl"))
        .content()
        .contains("\"by\":\"operator\"");
  }

  private boolean logInAndDive(DivingGlider glider) throws IOException {
    Path log = folder.resolve("comm.log");
    Path targets = folder.resolve("targets");
    Instant surfaced = glider.time;
    append(log, GliderPrints.seagliderLogin(glider.dives, surfaced, glider.position));
    if (shore.awaitGuidance("sg101", surfaced).status() == Status.ARRIVED) {
      return false;
    }
    String offer =
        shore
            .awaitLinked(
                "sg101", v -> v.waiting() != null && v.waiting().fixTime().equals(surfaced))
            .waiting()
            .id();
    assertThat(targets).doesNotExist();
    Run approval = shore.linkCommand(Role.OPERATOR, "approve", "sg101", offer);
    assertThat(approval.out()).as(approval.err()).contains(offer, "are sent");

    String orders = fetch(targets);
    append(log, GliderPrints.seagliderTransfer(orders.length()));
    shore.awaitLinked("sg101", v -> v.inForce() != null && v.inForce().id().equals(offer));
    if (glider.dives > 0) {
      leaveDiveLog(glider);
    }
    glider.readTargets(orders);
    glider.dive();
    return true;
  }

  /** It is dated back, since the test does not wait for a NetCDF file that never comes. */
  private void leaveDiveLog(DivingGlider glider) throws IOException {
    Path file = folder.resolve("p101%04d.log".formatted(glider.dives));
    append(
        file,
        GliderPrints.seagliderDiveLog(
            glider.dives, glider.time, glider.position, glider.lastCurrent, 2, -1));
    Files.setLastModifiedTime(file, FileTime.from(T0));
    Inbox.eventually().until(() -> fixesOf("sg101").size() == 2 * glider.dives + 1);
  }

  @Test
  void aRealDialogComesBackAsAGotoFileOnceItIsApproved() throws Exception {
    Path dialog = Prerequisites.realData("tracks/slocum_unit_1033_dialog.log");
    Files.copy(dialog, Files.createDirectory(folder.resolve("logs")).resolve("call.log"));
    Path file = folder.resolve("to-glider/goto_l10.ma");
    shore.assign("unit_1033", "slocum", new Position(61.25, 2.75), T0);
    try (RunningLink ignored = shore.link("slocum", "--folder", folder, "--name", "dock")) {
      String offer = shore.awaitLinked("unit_1033", v -> v.waiting() != null).waiting().id();
      assertThat(shore.linkCommand(Role.OPERATOR, "status").out())
          .contains("dock: online, approval mode", "tideway link approve unit_1033 " + offer);
      assertThat(file).doesNotExist();

      assertThat(shore.linkCommand(Role.OPERATOR, "approve", "unit_1033", offer).code()).isZero();
    }

    assertThat(file)
        .content()
        .startsWith("behavior_name=goto_list")
        .containsPattern("\n24\\d\\.\\d+ 611\\d\\.\\d+\n<end");
    assertThat(fixesOf("unit_1033")).singleElement().extracting(Fix::flow).isNotNull();
    shore.inbox.first("tideway/v1/link/dock", status -> status.text().contains("offline"));
  }
}
