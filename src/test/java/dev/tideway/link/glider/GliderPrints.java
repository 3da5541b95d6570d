package dev.tideway.link.glider;

import dev.tideway.geo.Position;
import dev.tideway.geo.Velocity;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Locale;

/** What gliders, their dock servers and their base stations write. */
public final class GliderPrints {
  private GliderPrints() {}

  /** A Slocum's status block, 40 s after its fix. The current is relative to magnetic north. */
  public static String slocumBlock(String name, Instant fixTime, Position at, Velocity current) {
    return String.format(
        Locale.ROOT,
        """
        Vehicle Name: %s
        Curr Time: %s MT:  1000
        GPS Location:  %.3f N %.3f E measured     40.000 secs ago
           sensor:m_water_vx(m/s)=%.4f       44.7 secs ago
           sensor:m_water_vy(m/s)=%.4f       44.7 secs ago
           sensor:u_use_current_correction(nodim)=1        1e+308 secs ago
        devices:(t/m/s) errs:   0/   0/   0
        """,
        name,
        clock("EEE MMM ppd HH:mm:ss uuuu", fixTime.plusSeconds(40)),
        minutes(at.lat()),
        minutes(at.lon()),
        current.eastMps(),
        current.northMps());
  }

  public static String slocumTransfer(String name, String file, long bytes) {
    return """
        !dockzr -archive *
        Starting zModem transfer of %2$s to/from %1$s size is %3$d
        zModem transfer DONE for file %2$s
        """
        .formatted(name, file, bytes);
  }

  public static String seagliderLogin(int dive, Instant fixTime, Position at) {
    return "Connected at %s (sg101)\nlogged in\n%d:0:1:0:2:96:0 GPS,%s\n"
        .formatted(fixTime.plusSeconds(60), dive, gps(fixTime, at));
  }

  public static String seagliderTransfer(long bytes) {
    return "2024-06-01T00:00:00Z [sg101] Sent %d bytes of targets\n".formatted(bytes);
  }

  public static String seagliderDiveLog(
      int dive, Instant end, Position at, Velocity current, int navMode, int headingDeg) {
    return String.format(
        Locale.ROOT,
        """
        version: 67.01
        glider: 101
        mission: 1
        dive: %d
        data:
        $ID,101
        $DIVE,%1$d
        $HEADING,%d
        $NAV_MODE,%d
        $CURRENT,%.3f,%.1f,1
        $GPS,%s
        """,
        dive,
        headingDeg,
        navMode,
        current.speedMps(),
        current.headingDeg(),
        gps(end, at));
  }

  private static String gps(Instant time, Position at) {
    return String.format(
        Locale.ROOT,
        "%s,%.3f,%.3f,1,0.8,2,15.3",
        clock("ddMMuu,HHmmss", time),
        minutes(at.lat()),
        minutes(at.lon()));
  }

  public static String clock(String pattern, Instant time) {
    return DateTimeFormatter.ofPattern(pattern, Locale.US).withZone(ZoneOffset.UTC).format(time);
  }

  private static double minutes(double degrees) {
    long thousandths = Math.round(Math.abs(degrees) * 60_000);
    long whole = thousandths / 60_000;
    return Math.signum(degrees) * (whole * 100 + thousandths % 60_000 / 1000.0);
  }

  public static void append(Path log, String text) {
    try {
      Files.createDirectories(log.getParent());
      Files.writeString(log, text, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
