package dev.tideway.link.glider;

import static dev.tideway.link.glider.GliderPrints.append;
import static dev.tideway.link.glider.GliderPrints.seagliderDiveLog;
import static dev.tideway.link.glider.GliderPrints.seagliderLogin;
import static dev.tideway.link.glider.GliderPrints.seagliderTransfer;
import static dev.tideway.link.glider.GliderPrints.slocumBlock;
import static dev.tideway.link.glider.GliderPrints.slocumTransfer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.link.VehicleReports;
import dev.tideway.model.Fix;
import dev.tideway.model.Steering;
import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.OptionalDouble;
import java.util.Set;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GliderAdapterTest implements VehicleReports {
  private static final Instant T0 = Instant.parse("2024-06-01T00:00:00Z");
  private static final Position HERE = new Position(-33.5, -72.25);
  private static final Velocity NORTH = new Velocity(0, 0.2);

  @TempDir Path folder;
  @TempDir Path data;
  private Instant now = Instant.now();
  private GliderAdapter adapter;
  private Path log;
  private Path gotoFile;

  private final Set<Fix> fixes = new LinkedHashSet<>();
  private final List<String> events = new ArrayList<>();
  private final Map<String, String> warnings = new HashMap<>();
  private Steering steering;
  private String fault;

  @BeforeEach
  void nameFiles() {
    log = folder.resolve("logs/ada_20240601T000000_network_net_0.log");
    gotoFile = folder.resolve("to-glider/goto_l10.ma");
  }

  private void start(GliderLogs logs) throws IOException {
    adapter = new GliderAdapter(logs, data, () -> now);
    logs.reportTo(this);
    adapter.poll();
  }

  private void startSlocum() throws IOException {
    start(new SlocumLogs(folder, 10, OptionalDouble.of(0)));
  }

  private void startSeaglider() throws IOException {
    start(new SeagliderLogs(folder, () -> now));
  }

  private void grow(Path file, String text) {
    append(file, text);
    for (int k = 0; k < 5; k++) {
      adapter.poll();
    }
  }

  private void surfaced() throws IOException {
    append(log, slocumBlock("ada", T0, HERE, NORTH));
    startSlocum();
  }

  @ParameterizedTest
  @ValueSource(strings = {"\n", "\r\n", "\r", "\r\r\n"})
  void aLogThatGrowsAByteAtATimeGivesOneWholeFix(String ending) throws IOException {
    startSlocum();
    assertThat(fault).contains("logs", "no such file");

    for (char next : slocumBlock("ada", T0, HERE, NORTH).replace("\n", ending).toCharArray()) {
      append(log, String.valueOf(next));
      adapter.poll();
    }

    assertThat(List.copyOf(fixes).get(fixes.size() - 1)).isEqualTo(new Fix(T0, HERE, NORTH, null));
    assertThat(fixes).extracting(Fix::waypoint).containsOnly(new Fix(T0, HERE).waypoint());
    assertThat(steering).isEqualTo(Steering.CORRECTED);
    assertThat(fault).isNull();
  }

  @Test
  void aFixIsNotKeptWaitingByACallThatDropsInMidBlock() throws IOException {
    String block = slocumBlock("ada", T0, HERE, NORTH);
    startSlocum();
    grow(log, block.substring(0, block.indexOf("water_vx")));

    assertThat(fixes).containsExactly(new Fix(T0, HERE));
  }

  @Test
  void aLogThatRsyncReplacesIsReadOnAndItsTemporaryFileIsNot() throws IOException {
    surfaced();
    Path temporary = log.resolveSibling("." + log.getFileName());
    grow(temporary, Files.readString(log) + slocumBlock("ada", T0.plusSeconds(900), HERE, NORTH));
    assertThat(fixes).hasSize(1);

    Files.move(temporary, log, StandardCopyOption.REPLACE_EXISTING);
    adapter.poll();
    assertThat(fixes).extracting(Fix::time).containsExactly(T0, T0.plusSeconds(900));
  }

  @Test
  void aTransferCountsOnceAndOnlyIfItFollowsTheWrite() throws IOException {
    surfaced();
    adapter.send("ada", "one\n");
    append(log, slocumTransfer("ada", "goto_l10.ma", 4));
    adapter.send("ada", "two\n");
    assertThat(events).containsExactly("delivered one\n");

    startSlocum();
    assertThat(gotoFile).hasContent("two");
    append(log, slocumTransfer("ada", "yo10.ma", 4) + slocumTransfer("ada", "goto_l10.ma", 4));
    startSlocum();
    assertThat(events).containsExactly("delivered one\n", "delivered two\n");
    assertThat(gotoFile.getParent()).isEmptyDirectory();
  }

  @Test
  void aTransferThatMayHaveBeenOfEitherFileIsTakenForNeither() throws IOException {
    surfaced();
    adapter.send("ada", "one\n");
    adapter.send("ada", "two\n");
    grow(log, slocumTransfer("ada", "goto_l10.ma", 4));
    assertThat(events).isEmpty();

    now = now.plusSeconds(3600);
    grow(log, slocumTransfer("ada", "goto_l10.ma", 4));
    assertThat(events).containsExactly("delivered two\n");
  }

  @Test
  void aPilotsFileIsCopiedBeforeItIsReplacedAndIsNeverWithdrawn() throws IOException {
    surfaced();
    append(gotoFile, "mine");
    adapter.send("ada", "one\n");
    Files.writeString(gotoFile, "one\nand more of mine");
    assertThat(adapter.withdraw("ada")).isFalse();
    adapter.send("ada", "two\n");
    adapter.send("ada", "six\n");

    assertThat(events)
        .map(event -> Files.readString(Path.of(event.substring("copied ".length()))))
        .containsExactly("mine", "one\nand more of mine");
    assertThat(adapter.withdraw("ada")).isTrue();
    assertThat(gotoFile).doesNotExist();
  }

  @Test
  void aPilotsFileOfTheSameSizeIsNotTakenForTheLinks() throws IOException {
    surfaced();
    adapter.send("ada", "one\n");
    Files.writeString(gotoFile, "mine");
    adapter.poll();
    Files.delete(gotoFile);
    grow(log, slocumTransfer("ada", "goto_l10.ma", 4));

    assertThat(events).containsExactly("overridden");
  }

  @Test
  void ordersNeverGoIntoTheFolderOfAnotherGlider() throws IOException {
    surfaced();
    grow(log.resolveSibling("abe_20240602T000000.log"), slocumBlock("abe", T0, HERE, NORTH));

    assertThatThrownBy(() -> adapter.send("ada", "one\n")).hasMessageContaining("not of this");
    startSlocum();
    assertThatThrownBy(() -> adapter.send("ada", "one\n")).hasMessageContaining("not of this");
  }

  @Test
  void aSeaglidersCurrentFollowsItsFixOnceNoNetCdfHasCome() throws IOException {
    append(folder.resolve("comm.log"), seagliderLogin(7, T0, HERE));
    startSeaglider();
    grow(folder.resolve("p1010007.log"), seagliderDiveLog(7, T0, HERE, NORTH, 0, -1));
    assertThat(fixes).containsExactly(new Fix(T0, HERE));
    assertThat(steering).isEqualTo(Steering.HEADING);

    now = Instant.now().plus(DiveFiles.PROCESSING).plusSeconds(1);
    startSeaglider();
    assertThat(fixes).containsExactly(new Fix(T0, HERE), new Fix(T0, HERE, NORTH, null));
  }

  @Test
  void aHeadingIsWarnedOfUntilTheCmdfileClearsIt() throws IOException {
    append(
        folder.resolve("p1010006.log"),
        seagliderDiveLog(6, T0.minusSeconds(9000), HERE, NORTH, 2, 90));
    append(folder.resolve("comm.log"), seagliderLogin(7, T0, HERE));
    startSeaglider();
    assertThat(warnings.get("heading")).contains("$HEADING is 90");
    assertThat(steering).isEqualTo(Steering.CORRECTED);

    grow(folder.resolve("cmdfile"), "/ $HEADING,10\r\n$HEADING, -1\r\n$NAV_MODE,0\r\n$GO\r\n");
    assertThat(warnings.get("heading")).isNull();
    assertThat(steering).isEqualTo(Steering.HEADING);
  }

  @Test
  void targetsAreRemovedOnceSentSoThatTheyDoNotGoAgain() throws IOException {
    append(folder.resolve("comm.log"), seagliderLogin(7, T0, HERE));
    startSeaglider();
    adapter.send("sg101", "one\n");
    grow(folder.resolve("comm.log"), seagliderTransfer(4));

    assertThat(events).containsExactly("delivered one\n");
    assertThat(folder.resolve("targets")).doesNotExist();
  }

  @Test
  void aRealMissionFolderGivesItsFixesAndItsWarnings() throws IOException {
    Files.copy(
        Prerequisites.realData("tracks/seaglider_sg272_comm.log"), folder.resolve("comm.log"));
    Files.copy(
        Prerequisites.realData("tracks/seaglider_p2720002.log"), folder.resolve("p2720002.log"));
    now = now.plusSeconds(3600);
    startSeaglider();

    assertThat(fixes).hasSize(4);
    assertThat(List.copyOf(fixes).get(1).position().lon()).isCloseTo(-124.90392, within(1e-5));
    assertThat(warnings.get("heading")).contains("ignores its targets");
    assertThat(warnings.get("recovery")).contains("QUIT_COMMAND");
  }

  @Override
  public void fix(String vehicle, Fix fix) {
    fixes.add(fix);
  }

  @Override
  public void flush() {}

  @Override
  public void steering(String vehicle, Steering shown, String evidence) {
    steering = shown;
  }

  @Override
  public void headingFor(String vehicle, Position waypoint) {}

  @Override
  public void delivered(String vehicle, String file) {
    events.add("delivered " + file);
  }

  @Override
  public void overridden(String vehicle, String evidence) {
    events.add("overridden");
  }

  @Override
  public void copied(String vehicle, String path) {
    events.add("copied " + path);
  }

  @Override
  public void warning(String vehicle, String subject, String text) {
    warnings.put(subject, text);
  }

  @Override
  public void fault(String cause) {
    fault = cause;
  }
}
