package dev.tideway.format.track.glider;

import static org.assertj.core.api.Assertions.assertThat;

import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import dev.tideway.testing.Prerequisites;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.OptionalDouble;
import org.junit.jupiter.api.Test;

class SlocumDialogTest implements SlocumDialog.Listener {
  private static final String FIX = "ada 2024-06-03T11:59:20Z -33.5000 -70.2500";
  private static final String END = "devices:(t/m/s) errs:   0/   0/   0\n";

  private final List<String> told = new ArrayList<>();
  private final List<String> notes = new ArrayList<>();
  private SlocumDialog dialog = new SlocumDialog(this, OptionalDouble.of(0));

  private static String head(String clock, double ageS) {
    return """
        Vehicle Name: ada
        Curr Time: Mon Jun  3 %s 2024 MT:  263958
        DR  Location:  -3331.000 N -7016.000 E measured     0.5 secs ago
        GPS TooFar:   69696969.000 N 69696969.000 E measured     1e+308 secs ago
        GPS Invalid :  -3329.260 N -7014.059 E measured    115.648 secs ago
        GPS Location:  -3330.000 N -7015.000 E measured     %s secs ago
        """
        .formatted(clock, ageS);
  }

  /** A current towards magnetic north. */
  private static String current(String sensor, double speedMps, double ageS) {
    return "   sensor:%1$sx(m/s)=0    %3$s secs ago\n   sensor:%1$sy(m/s)=%2$s   %3$s secs ago\n"
        .formatted(sensor, speedMps, ageS);
  }

  private void feed(String text) {
    text.lines().forEach(dialog::accept);
  }

  @Test
  void aFixIsToldOnceAsSoonAsItsSensorsEnd() {
    feed(head("12:00:00", 39.2) + current("m_water_v", 0.2, 44));
    assertThat(told).isEmpty();

    feed("263958    No login script found for processing.");
    assertThat(told).containsExactly("ada 2024-06-03T11:59:20Z -33.5000 -70.2500 0.000 0.200");

    feed(head("12:01:00", 98.9) + current("m_water_v", 0.2, 104) + END);
    dialog.finish();
    assertThat(told).hasSize(1);
  }

  @Test
  void aCurrentThatComesAfterAPauseFollowsItsFix() {
    feed(head("12:00:00", 40));
    dialog.finish();
    dialog.finish();
    feed(current("m_water_v", 0.2, 44) + END);

    assertThat(told).containsExactly(FIX, "then " + FIX + " 0.000 0.200");
  }

  @Test
  void sensorsOfAnotherLogAreNotDatedByThisOnesClock() {
    feed(head("12:00:00", 40));
    dialog.breakOff();
    feed(current("m_water_v", 0.2, 44) + END);

    assertThat(told).containsExactly(FIX);
  }

  @Test
  void aCurrentGoesOnlyWithTheFirstFixOfItsOwnSurfacing() {
    feed(head("12:00:00", 40) + current("m_water_v", 0.2, 44) + END);
    feed(head("12:05:00", 10) + current("m_water_v", 0.2, 344) + END);
    feed(head("18:00:00", 10) + current("m_water_v", 0.3, 9000) + END);

    assertThat(told)
        .containsExactly(
            FIX + " 0.000 0.200",
            "ada 2024-06-03T12:04:50Z -33.5000 -70.2500",
            "ada 2024-06-03T17:59:50Z -33.5000 -70.2500");
    assertThat(notes).last().asString().contains("left out", "another surfacing");
  }

  @Test
  void anEstimateIsPassedOverWhereTheFinalCurrentIsPrinted() {
    feed(head("12:00:00", 40) + current("m_final_water_v", 0.1, 9000));
    feed(current("m_water_v", 0.2, 40) + END);
    feed(head("12:01:00", 5) + current("m_final_water_v", 0.25, 6));
    feed(current("m_water_v", 0.25, 6) + END);

    assertThat(told).containsExactly(FIX, "ada 2024-06-03T12:00:55Z -33.5000 -70.2500 0.000 0.250");
  }

  @Test
  void theGlidersOwnVariationComesBeforeAGivenDeclination() {
    dialog = new SlocumDialog(this, OptionalDouble.of(30));
    feed(head("12:00:00", 40) + current("m_water_v", 0.2, 44) + END);
    feed(head("15:00:00", 40) + "sensor:m_gps_mag_var(rad)=0.5235988  40 secs ago\n");
    feed(current("m_water_v", 0.2, 44) + END);

    assertThat(told.get(0)).as("30 degrees east").endsWith(" 0.100 0.173");
    assertThat(told.get(1)).as("30 degrees west").endsWith(" -0.100 0.173");
  }

  @Test
  void theModelTurnsTheRestOrTheCurrentIsLeftOut() {
    dialog = new SlocumDialog(this, OptionalDouble.empty());
    String block = head("12:00:00", 40) + current("m_water_v", 1, 44) + END;
    feed(block.replace("-3330.000 N -7015.000", "-8000.000 N -12000.000"));
    feed(block.replace("-3330.000 N -7015.000", "-6400.000 N 13500.000").replace("12:", "15:"));

    assertThat(told.get(0)).as("69 degrees east").endsWith(" 0.933 0.359");
    assertThat(told.get(1)).endsWith("-64.0000 135.0000");
    assertThat(notes.get(0)).endsWith("World Magnetic Model");
    assertThat(notes.get(1)).contains("cannot be turned");
  }

  @Test
  void aBlockThatLostCharactersGivesNoFix() {
    feed(head("12:00:00", 40).replace("Jun  3", "Jun  4") + END);
    feed(head("12:00:00", 40).replace("-7015.000", "-7015.00") + END);
    feed(head("12:00:00", 40).replace("-3330.000", "69696969.000") + END);
    feed(head("12:00:00", 40) + "GPS Location: -3340.000 N -7015.000 E measured 5 secs ago");
    dialog.finish();

    assertThat(told).containsExactly("TIME", "GARBLED", "POSITION", FIX, "TIME");
  }

  @Test
  void onlyWholeFilesThatWentToTheGliderAreDelivered() {
    feed(
        """
        About to send 1 files
        Starting zModem transfer of goto_l10.ma to/from ada size is 500
        zModem transfer DONE for file goto_l10.ma
        !zr
        Starting zModem transfer of yo10.ma to/from ada size is 900
        Starting zModem transfer of goto_l10.ma to/from ada size is 612
        Total Bytes sent/received: 612
        zModem transfer DONE for file goto_l10.ma
           Hit Control-F to re-read yo, goto_l, surface, sample, drift_ mafiles.
        MAFILES will be re-read
        264 behavior goto_list_7: Reading b_args from goto_l10.ma
           sensor:u_use_current_correction(nodim)=0        1e+308 secs ago
        """);

    assertThat(told).containsExactly("goto_l10.ma 612", "goto 10", "corrects false");
  }

  @Test
  void aRealCall() throws IOException {
    dialog = new SlocumDialog(this, OptionalDouble.empty());
    feed(
        Files.readString(
            Prerequisites.realData("tracks/slocum_unit_1033_dialog.log"),
            StandardCharsets.ISO_8859_1));

    assertThat(told)
        .containsExactly(
            "corrects true",
            "unit_1033 2025-01-26T07:20:59Z 61.4585 2.4686 -0.012 -0.093",
            "corrects true",
            "to 61.2500 2.7500",
            "corrects true",
            "to 61.2500 2.7500");
  }

  private static String words(Position place) {
    return String.format(Locale.ROOT, "%.4f %.4f", place.lat(), place.lon());
  }

  static String words(String vehicle, Fix fix) {
    Velocity flow = fix.flow();
    return String.join(" ", vehicle, fix.time().toString(), words(fix.position()))
        + (flow == null
            ? ""
            : String.format(Locale.ROOT, " %.3f %.3f", flow.eastMps(), flow.northMps()));
  }

  @Override
  public void fix(String vehicle, Fix fix) {
    told.add(words(vehicle, fix));
  }

  @Override
  public void currentFollowed(String vehicle, Fix fix) {
    told.add("then " + words(vehicle, fix));
  }

  @Override
  public void correctsForCurrent(boolean corrects) {
    told.add("corrects " + corrects);
  }

  @Override
  public void waypoint(Position waypoint) {
    told.add("to " + words(waypoint));
  }

  @Override
  public void delivered(String file, long bytes) {
    told.add(file + " " + bytes);
  }

  @Override
  public void gotoFileRead(int number) {
    told.add("goto " + number);
  }

  @Override
  public void note(String note) {
    notes.add(note);
  }

  @Override
  public void skipped(Reason reason, String cause) {
    told.add(reason.name());
  }
}
