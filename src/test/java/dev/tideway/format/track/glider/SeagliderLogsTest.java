package dev.tideway.format.track.glider;

import static dev.tideway.format.track.glider.SlocumDialogTest.words;
import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.model.Fix;
import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class SeagliderLogsTest implements SeagliderCommLog.Listener {
  private static final String DIVE =
      """
      version: 67.01
      $ID,7
      $DIVE,12
      $NAV_MODE,0
      $HEADING,-1
      $ESCAPE_HEADING,90
      $GPS1,030624,080000,-3330.000,-7015.000,1,0.8,2,15.3
      $GPS2,030624,080500,-3330.060,-7015.000,3,0.8,3,15.3,0.8,264.3,12,8.9
      $TGT_NAME,W1
      $CURRENT,0.200, 30.0,1
      $GPS,030624,120000,-3333.000,-7015.000,1,0.9,3,15.3
      """;

  @TempDir Path folder;
  private final List<String> told = new ArrayList<>();

  private SeagliderDive dive(String log) throws IOException {
    return SeagliderDiveLog.read(Files.writeString(folder.resolve("log"), log));
  }

  private static String end(SeagliderDive dive) {
    return words(dive.vehicle(), requireNonNull(dive.end()));
  }

  @Test
  void aCommLogTellsEachFixOnceAndWhatWasSent() {
    """
    Connected at Sun Apr  7 19:48:52 PDT 2019
    logged in
    12:0:1:0:2:96:0 GPS,230899,024800,-3330.000,-7015.000,1,0.8,2,15.3
    Iridium bars: 5 geolocation: 4655.118652,-12454.872070,300415,154008
    Sun Apr  7 19:48:59 2019 [sg7] Sending 80 bytes of targets
    Disconnected at Sun Apr  7 19:49:52 PDT 2019
    Connected at 2024-06-03T12:01:00Z (sg007)
    logged in
    13:0:1:0:2:96:0:232:-63.9 GPS,030624,120000,-3333.000,-7015.000,1,0.8,2,15.3
    RECOV_CODE=QUIT_COMMAND
    2024-06-03T12:01:09Z [sg007] Sent 80 bytes of targets
    2024-06-03T12:01:19Z [sg007] Received 2588 bytes of sg0013dz.x (343.7 Bps)
    13:0:1:0:2:96:1 logout
    Disconnected at 2024-06-03T12:01:30Z (normal)
    13:1:1:0:2:96:0 GPS,030624,120000,-3333.000,-7015.000,1,0.8,2,15.3
    13:2:1:0:2:96:0 GPS,030624,121000,-3333.000,-7015.000,901,99.0,901,15.3
    13:3:1:0:2:96:0 GPS,030624,122000,-3333.000,-701
    """
        .lines()
        .forEach(new SeagliderCommLog(this, "unknown")::accept);

    assertThat(told)
        .containsExactly(
            "in",
            "12 unknown 2019-04-08T02:48:00Z -33.5000 -70.2500",
            "in",
            "13 sg007 2024-06-03T12:00:00Z -33.5500 -70.2500",
            "QUIT_COMMAND",
            "targets 80",
            "skipped",
            "skipped");
  }

  @Test
  void aDiveLogGivesItsFixesItsCurrentAndHowItSteered() throws IOException {
    SeagliderDive dive = dive(DIVE);

    assertThat(end(dive)).isEqualTo("sg007 2024-06-03T12:00:00Z -33.5500 -70.2500 0.100 0.173");
    assertThat(dive.before()).hasSize(2).allMatch(fix -> fix.flow() == null);
    assertThat(dive.navMode()).hasValue(0);
    assertThat(dive.headingDeg()).isEmpty();
  }

  @Test
  void whatADiveLogLacksIsSaid() throws IOException {
    SeagliderDive invalid = dive(DIVE.replace("30.0,1", "30.0,0"));

    assertThat(end(invalid)).endsWith("-70.2500");
    assertThat(invalid.notes()).singleElement().asString().contains("$CURRENT is left out");
    assertThat(dive(DIVE.substring(0, DIVE.lastIndexOf("15.000"))).end()).isNull();
    assertThatThrownBy(() -> dive(DIVE + DIVE.replace("$DIVE,12", "$DIVE,13")))
        .hasMessageContaining("more than one dive");
  }

  @Test
  void realDives() throws IOException {
    SeagliderDive log =
        SeagliderDiveLog.read(Prerequisites.realData("tracks/seaglider_p2720002.log"));
    SeagliderDive netCdf =
        SeagliderDiveNetCdf.read(Prerequisites.realData("tracks/seaglider_sg005_dive.nc"));

    assertThat(end(log)).isEqualTo("sg272 2026-02-03T20:02:33Z 46.9118 -124.9039 0.031 0.135");
    assertThat(log.headingDeg()).hasValue(270);
    assertThat(end(netCdf)).isEqualTo("sg005 2008-06-07T00:19:02Z 61.5043 -8.4328 -0.243 0.470");
    assertThat(netCdf.navMode()).hasValue(1);
  }

  @Override
  public void fix(String vehicle, int dive, Fix fix) {
    told.add(dive + " " + words(vehicle, fix));
  }

  @Override
  public void loggedIn() {
    told.add("in");
  }

  @Override
  public void delivered(String file, long bytes) {
    told.add(file + " " + bytes);
  }

  @Override
  public void inRecovery(String code) {
    told.add(code);
  }

  @Override
  public void skipped(String cause) {
    told.add("skipped");
  }
}
