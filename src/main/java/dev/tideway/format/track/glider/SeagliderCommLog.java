package dev.tideway.format.track.glider;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import dev.tideway.model.Fix;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the {@code comm.log} of a Seaglider's base station, a whole line at a time and in bounded
 * memory. Everything is told at its own line, so nothing is ever pending. The log has no currents:
 * those are in each {@link SeagliderDive}.
 */
public final class SeagliderCommLog {
  /** What the log tells, in its order. */
  public interface Listener {
    /**
     * A new fix.
     *
     * @param dive the number of the dive that ended before it
     */
    void fix(String vehicle, int dive, Fix fix);

    default void loggedIn() {}

    /** The base station has sent the whole of a file to the glider. */
    default void delivered(String file, long bytes) {}

    /** The glider stays at the surface until its pilot resumes, for a reason like QUIT_COMMAND. */
    default void inRecovery(String code) {}

    /** A GPS line that is of no use. */
    default void skipped(String cause) {}
  }

  private static final int MAX_LINE_CHARS = 1000;
  private static final Pattern NAME = Pattern.compile("[(\\[](?i:sg)(\\d{1,4})[)\\]]");
  private static final Pattern GPS = Pattern.compile("(\\d{1,6}):[-\\d.:]+\\h+(GPS,.*)");
  private static final Pattern SENT = Pattern.compile("\\bSent (\\d{1,15}) bytes of (\\S+)");
  private static final String RECOVERY = "RECOV_CODE=";

  private final Listener listener;
  private String vehicle;
  private @Nullable Fix lastFix;

  /**
   * Starts a log.
   *
   * @param vehicle the name until the log gives one; older base stations do so only after the fix
   */
  public SeagliderCommLog(Listener listener, String vehicle) {
    this.listener = listener;
    this.vehicle = vehicle;
  }

  /** The glider that a line names, like sg272. */
  static Optional<String> nameIn(String line) {
    Matcher name = NAME.matcher(line);
    return name.find()
        ? Optional.of(SeagliderGps.name(Integer.parseInt(name.group(1))))
        : Optional.empty();
  }

  static boolean isGpsLine(String line) {
    return GPS.matcher(Text.trim(line)).matches();
  }

  /** The name that the log gave last, or the one to begin with. */
  public String vehicle() {
    return vehicle;
  }

  public void accept(String rawLine) {
    if (rawLine.length() > MAX_LINE_CHARS) {
      return;
    }
    String line = Text.trim(rawLine);
    vehicle = nameIn(line).orElse(vehicle);
    Matcher gps = GPS.matcher(line);
    Matcher sent = SENT.matcher(line);
    if (gps.matches()) {
      locate(Integer.parseInt(gps.group(1)), gps.group(2));
    } else if (sent.find()) {
      listener.delivered(sent.group(2), Long.parseLong(sent.group(1)));
    } else if (line.startsWith(RECOVERY)) {
      listener.inRecovery(line.substring(RECOVERY.length()));
    } else if (line.equals("logged in")) {
      listener.loggedIn();
    }
  }

  private void locate(int dive, String line) {
    Fix fix;
    try {
      fix = SeagliderGps.parse(line);
    } catch (BadInputException e) {
      listener.skipped(String.valueOf(e.getMessage()));
      return;
    }
    if (!fix.equals(lastFix)) {
      lastFix = fix;
      listener.fix(vehicle, dive, fix);
    }
  }
}
