package dev.tideway.format.track;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.nio.file.Files;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class GliderLogsTest extends TrackFiles {
  private static final String DBA_HEAD =
      """
      dbd_label: DBD_ASC(dinkum_binary_data_ascii)file
      filename: ada-2-2024-154-1-0
      filename_label: ada-2-2024-154-1-0-sbd(02470000)
      m_present_time m_depth m_lat m_gps_lat m_gps_lon m_water_vx m_water_vy m_gps_mag_var
      timestamp m lat lat lon m/s m/s rad
      8 4 8 8 8 4 4 4
      """;

  private static final String DIALOG =
      """
      Vehicle Name: ada
      Curr Time: Mon Jun  3 12:00:00 2024 MT:  263958
      GPS Location:  -3330.000 N -7015.000 E measured     40.2 secs ago
         sensor:m_gps_mag_var(rad)=-1.5707963     41 secs ago
         sensor:m_water_vx(m/s)=0     44 secs ago
         sensor:m_water_vy(m/s)=0.2   44 secs ago
      """;

  private static final String COMM_LOG =
      """
      Connected at Mon Jun  3 01:01:00 PDT 2024
      11:0:1:0:2:96:0 GPS,030624,080000,5000.000,500.000,1,0.8,2,15.3
      Mon Jun  3 01:01:09 2024 [sg007] Sent 80 bytes of cmdfile
      12:0:1:0:2:96:0 GPS,030624,120000,5030.000,500.000,1,0.8,2,15.3
      13:0:1:0:2:96:0 GPS,030624,160000,5100.000,500.000,1,0.8,2,15.3
      """;

  private static String diveLog(int dive, String start, String end) {
    return "$ID,7\n$DIVE,%d\n$GPS1,030624,%s,500.000,1,0.8,2,15.3\n$CURRENT,0.1,90,1\n"
            .formatted(dive, start)
        + "$GPS,030624,%s,500.000,1,0.8,2,15.3\n".formatted(end);
  }

  private static String flow(Fix fix) {
    Velocity flow = fix.flow();
    return flow == null
        ? "none"
        : String.format(Locale.ROOT, "%.2f to %.0f", flow.speedMps(), flow.headingDeg());
  }

  @Test
  void slocumDataGivesSurfaceFixesAndTheFinalCurrentWithTheFirstAfterADive() throws IOException {
    Read track =
        read(
            DBA_HEAD
                + """
                1717400000 0.2 5000 5000.0 500.0 0.5 0.5 0.5235988
                1717400060 0.2 5000 5000.0 500.0 NaN NaN NaN
                1717403000 80 5010 NaN NaN NaN NaN NaN
                1717403100 80 5010 69696969 69696969 0.5 0.5 NaN
                1717407200 NaN 5030 5030.0 500.0 0 0.3 NaN
                1717407230 0.3 5030 5045.0 500.0 0 0.2 NaN
                1717407260 0.3 5030 5031.2 50
                """);

    assertThat(track.vehicles()).containsOnly("ada-2");
    assertThat(track.fixes())
        .extracting(fix -> fix.position().lat())
        .containsExactly(50.0, 50.5, 50.75);
    assertThat(track.fixes())
        .extracting(GliderLogsTest::flow)
        .containsExactly("none", "0.20 to 330", "none");
    assertThat(track.skipped())
        .containsExactly("1 garbled", "1 no usable position", "1 an old position");
  }

  @Test
  void joinedSlocumFilesKeepTheirOwnColumnsAndGliders() throws IOException {
    Read track =
        read(
            DBA_HEAD
                + "1717400000 0.2 5000 5000.0 500.0 0 0 0\n"
                + DBA_HEAD
                    .replace("ada", "bo")
                    .replace("m_gps_lat m_gps_lon", "m_gps_lon m_gps_lat")
                + "1717400010 0.2 5000 500.0 5100.0 0 0 0\n");

    assertThat(track.vehicles()).containsExactly("ada-2", "bo-2");
    assertThat(track.fixes().get(1)).isEqualTo(fix("2024-06-03T07:33:30Z", 51, 5));
  }

  @Test
  void deadReckoningIsNotTakenForFixes() {
    assertThatThrownBy(() -> read(DBA_HEAD.replace("m_gps_l", "c_wpt_l")))
        .hasMessageContaining("m_gps_lat");
  }

  @Test
  void aFolderOfDialogsGivesAFixThatTwoCallsShareOnce() throws IOException {
    Files.writeString(folder.resolve("ada_1.log"), DIALOG);
    Files.writeString(folder.resolve("ada_2.log"), DIALOG.replace("12:00:00", "12:00:01"));

    Read track = read(folder);

    assertThat(track.vehicles()).containsExactly("ada");
    assertThat(flow(track.fixes().get(0))).isEqualTo("0.20 to 90");
  }

  @Test
  void aCommLogThatNamesItsGliderLateIsOneVehicle() throws IOException {
    assertThat(read(COMM_LOG).vehicles()).containsExactly("sg007", "sg007", "sg007");
  }

  @Test
  void aBaseStationsFolderGivesEachFixOnceWithTheBestCurrent() throws Exception {
    Files.writeString(folder.resolve("comm.log"), COMM_LOG);
    Files.writeString(
        folder.resolve("p0070012.log"), diveLog(12, "080000,5000.000", "120000,5030.000"));
    Files.writeString(
        folder.resolve("p0070013.log"), diveLog(13, "120000,5030.000", "160000,5100.000"));
    Files.writeString(folder.resolve("p0070014.log"), "$ID,7\n$DIVE,\n");
    Files.writeString(folder.resolve("targets"), "W1 lat=5100 lon=500\n");
    diveNetCdf(1).write();

    Read track = read(folder);

    assertThat(track.vehicles()).containsOnly("sg007");
    assertThat(track.fixes())
        .extracting(GliderLogsTest::flow)
        .containsExactly("none", "none", "0.25 to 180", "0.10 to 90");
    assertThat(track.report().notes())
        .anyMatch(note -> note.startsWith("p0070014.log is left out"));
  }

  @Test
  void aDivesFlaggedCurrentIsLeftOutAndSaidToBe() throws Exception {
    Read track = read(diveNetCdf(4).write());

    assertThat(track.fixes())
        .extracting(GliderLogsTest::flow)
        .containsExactly("none", "none", "none");
    assertThat(track.report().notes()).singleElement().asString().contains("depth_avg_curr_qc");
  }

  @Test
  void anyOtherFolderIsNoTrack() throws IOException {
    Files.writeString(folder.resolve("track.txt"), "time,lat,lon\n2024-06-03T12:00Z,50,5\n");

    assertThat(TrackReader.recognises(folder)).isFalse();
    assertThatThrownBy(() -> read(folder)).hasMessageContaining("holds no logs");
  }

  private GliderFile diveNetCdf(int flag) throws IOException {
    return new GliderFile(folder.resolve("p0070012.nc"))
        .with("log_ID", "", "", 7)
        .with("log_gps_time", "gps", "", 1717401600, 1717401900, 1717416000)
        .with("log_gps_lat", "gps", "", 50, 50.001, 50.5)
        .with("log_gps_lon", "gps", "", 5, 5, 5)
        .with("depth_avg_curr_east", "", "cm/s", 0)
        .with("depth_avg_curr_north", "", "cm/s", -25)
        .with("depth_avg_curr_qc", "", "", flag);
  }
}
