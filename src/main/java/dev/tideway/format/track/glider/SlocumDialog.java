package dev.tideway.format.track.glider;

import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.PackedDegrees;
import dev.tideway.format.text.Text;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.format.track.TrackFix;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.time.temporal.ChronoUnit;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.function.Consumer;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads a Slocum's surface dialog, as a dock server logs it, a whole line at a time and in bounded
 * memory. The glider prints a status block about once a minute: its name, its clock, its last GPS
 * fix and some sensors, each with its age. Give one parser all of a glider's logs in order, so that
 * a fix or a current that two calls share is told once.
 */
public final class SlocumDialog {
  /** What a dialog tells, in its order. */
  public interface Listener {
    /** A new fix, with the current of the dive that it ended if the block has that. */
    void fix(String vehicle, Fix fix);

    /** The last fix again, now with a current that its block had not shown when it was told. */
    default void currentFollowed(String vehicle, Fix fix) {}

    /** {@code u_use_current_correction}, before the fix of each block that prints it. */
    default void correctsForCurrent(boolean corrects) {}

    /** The waypoint that the glider is heading for, each time that it says so. */
    default void waypoint(Position waypoint) {}

    /** The glider has received the whole of a file. */
    default void delivered(String file, long bytes) {}

    /** The mission has read {@code goto_lNN.ma}. */
    default void gotoFileRead(int number) {}

    /** Where a current came from, or why it was left out. The same words come many times. */
    default void note(String note) {}

    /** A block whose fix is of no use. */
    default void skipped(Reason reason, String cause) {}
  }

  /** Longer lines are the bytes of a transfer. */
  private static final int MAX_LINE_CHARS = 1000;

  /** The clock is printed in whole seconds and set by GPS, so one fix's time wanders a little. */
  private static final Duration CLOCK_SLACK = Duration.ofSeconds(10);

  /** What was never measured is 1e+308 seconds old. */
  private static final double MAX_AGE_S = 1e8;

  /** It holds the weekday against the date, which shows up most digits that a call has lost. */
  private static final DateTimeFormatter CLOCK =
      DateTimeFormatter.ofPattern("EEE MMM d HH:mm:ss uuuu", Locale.US).withZone(ZoneOffset.UTC);

  private static final Pattern GPS =
      Pattern.compile("(-?\\d+\\.\\d{3,}) N (-?\\d+\\.\\d{3,}) E measured (\\S+) secs ago");
  private static final Pattern SENSOR =
      Pattern.compile("sensor:(\\w+)\\([^)]*\\)= ?(\\S+) (\\S+) secs ago");
  private static final Pattern KEPT_SENSORS =
      Pattern.compile(
          SlocumCurrent.VARIATION + "|(?:" + String.join("|", SlocumCurrent.SENSORS) + ")[xy]");
  private static final Pattern BLANKS = Pattern.compile("\\h+");

  private record Rule(Pattern pattern, Consumer<Matcher> action) {
    Rule(String pattern, Consumer<Matcher> action) {
      this(Pattern.compile(pattern), action);
    }
  }

  private record Reading(double value, Instant time) {}

  private record Transfer(String file, long bytes) {}

  private final Listener listener;
  private final OptionalDouble declinationDeg;
  private final List<Rule> rules;

  private String vehicle = TrackFix.UNNAMED;
  private @Nullable Transfer transfer;
  private boolean gliderIsSending;

  // The block that is being read.
  private @Nullable Instant clock;
  private @Nullable Fix gps;
  private final Map<String, Reading> sensors = new HashMap<>();
  private boolean hasNews;

  // What has been told of this vehicle.
  private @Nullable Fix lastFix;
  private Instant lastCurrentTime = Instant.MIN;

  /**
   * Starts a dialog.
   *
   * @param declinationDeg east positive, to turn currents by where {@code m_gps_mag_var} is not
   *     printed; if it is empty, {@link MagneticModel} is asked
   */
  public SlocumDialog(Listener listener, OptionalDouble declinationDeg) {
    this.listener = listener;
    this.declinationDeg = declinationDeg;
    rules =
        List.of(
            new Rule("Vehicle Name: ?(\\S+)", line -> name(line.group(1))),
            new Rule("Curr Time: ?(.*?)(?: MT:|$)", line -> startBlock(line.group(1))),
            new Rule("GPS Location: ?(.*)", line -> locate(line.group(1))),
            new Rule("devices:|ABORT HISTORY|Connection Event", line -> dropBlock()),
            new Rule(
                "Waypoint: ?\\( ?([-\\d.]+), ?([-\\d.]+)\\)",
                line ->
                    PackedDegrees.position(line.group(1), line.group(2))
                        .ifPresent(listener::waypoint)),
            new Rule("Enumerating and selecting|About to send", line -> gliderIsSending = true),
            new Rule("\\b(?:dock)?zr\\b", line -> gliderIsSending = false),
            new Rule(
                "Starting zModem transfer of (\\S+) to/from \\S+ size is (\\d{1,15})",
                line -> transfer = new Transfer(line.group(1), Long.parseLong(line.group(2)))),
            new Rule("zModem transfer DONE for file (\\S+)", line -> endTransfer(line.group(1))),
            new Rule(
                "Reading b_args from (?i:goto_l(\\d\\d?)\\.ma)",
                line -> listener.gotoFileRead(Integer.parseInt(line.group(1)))));
  }

  static boolean recognises(List<String> lines) {
    return Stream.of("Curr Time:", "GPS Location:")
        .allMatch(words -> lines.stream().anyMatch(line -> line.contains(words)));
  }

  /** Whether two fixes are one that was printed twice. Their times can differ by a second. */
  private static boolean isSameFix(Fix a, Fix b) {
    return a.position().equals(b.position())
        && Duration.between(a.time(), b.time()).abs().compareTo(CLOCK_SLACK) <= 0;
  }

  /** Takes the next line. A fix is told at the first line after it that is no sensor's. */
  public void accept(String rawLine) {
    if (rawLine.length() > MAX_LINE_CHARS) {
      return;
    }
    String line = BLANKS.matcher(Text.trim(rawLine)).replaceAll(" ");
    Matcher sensor = SENSOR.matcher(line);
    if (sensor.find()) {
      sense(sensor.group(1), Numbers.tryParse(sensor.group(2)).orElse(Double.NaN), sensor.group(3));
    } else if (!line.isEmpty()) {
      finish();
      for (Rule rule : rules) {
        Matcher found = rule.pattern().matcher(line);
        if (found.find()) {
          rule.action().accept(found);
          return;
        }
      }
    }
  }

  /** Tells a fix that waits for the end of its block. More lines may follow, even of that block. */
  public void finish() {
    Fix fix = gps;
    if (fix == null || !hasNews) {
      return;
    }
    hasNews = false;
    Fix before = lastFix;
    if (before == null || !isSameFix(before, fix)) {
      lastFix = withCurrent(fix);
      listener.fix(vehicle, lastFix);
    } else if (before.flow() == null) {
      lastFix = withCurrent(before);
      if (lastFix.flow() != null) {
        listener.currentFollowed(vehicle, lastFix);
      }
    }
  }

  /** Ends the block for good, as when the next line is from another log. */
  public void breakOff() {
    finish();
    dropBlock();
  }

  /** A current is printed until the next dive has ended, and goes with one fix only. */
  private Fix withCurrent(Fix fix) {
    Optional<SlocumCurrent> printed =
        SlocumCurrent.SENSORS.stream()
            .filter(name -> sensors.containsKey(name + "x"))
            .findFirst()
            .flatMap(this::current);
    if (printed.isEmpty() || !printed.get().time().minus(CLOCK_SLACK).isAfter(lastCurrentTime)) {
      return fix;
    }
    SlocumCurrent current = printed.get();
    if (!current.belongsTo(fix)) {
      listener.note("a current is left out: it was worked out at another surfacing than its fix");
      return fix;
    }
    lastCurrentTime = current.time();
    Reading variation = sensors.get(SlocumCurrent.VARIATION);
    return current.addTo(
        fix, variation == null ? Double.NaN : variation.value(), declinationDeg, listener::note);
  }

  private Optional<SlocumCurrent> current(String sensor) {
    Reading x = sensors.get(sensor + "x");
    Reading y = sensors.get(sensor + "y");
    return x == null || y == null
        ? Optional.empty()
        : SlocumCurrent.of(sensor, x.value(), y.value(), x.time());
  }

  private void name(String name) {
    dropBlock();
    if (!name.equals(vehicle)) {
      vehicle = name;
      lastFix = null;
      lastCurrentTime = Instant.MIN;
    }
  }

  private void startBlock(String time) {
    dropBlock();
    try {
      clock = CLOCK.parse(time, Instant::from);
    } catch (DateTimeParseException e) {
      clock = null;
    }
  }

  private void dropBlock() {
    clock = null;
    gps = null;
    sensors.clear();
  }

  private void locate(String text) {
    if (gps != null) {
      // The head of this block was lost, and the clock is that of the one before.
      dropBlock();
    }
    Matcher parts = GPS.matcher(text);
    if (!parts.lookingAt()) {
      listener.skipped(Reason.GARBLED, Text.quote(text) + " is not a GPS location");
      return;
    }
    Optional<Position> position = PackedDegrees.position(parts.group(1), parts.group(2));
    Optional<Instant> time = ago(parts.group(3));
    if (position.isEmpty()) {
      listener.skipped(Reason.POSITION, "the glider has no GPS fix");
    } else if (time.isEmpty()) {
      listener.skipped(Reason.TIME, "the fix has no age, or no readable Curr Time above it");
    } else {
      gps = new Fix(time.get().truncatedTo(ChronoUnit.SECONDS), position.get());
      hasNews = true;
    }
  }

  private void sense(String name, double value, String age) {
    if (name.equals("u_use_current_correction") && !Double.isNaN(value)) {
      listener.correctsForCurrent(value != 0);
    } else if (KEPT_SENSORS.matcher(name).matches()) {
      // A sensor that was never set counts as 0, which stands for no current and no variation.
      Reading reading =
          ago(age).map(time -> new Reading(value, time)).orElse(new Reading(0, Instant.EPOCH));
      hasNews |= sensors.putIfAbsent(name, reading) == null;
    }
  }

  private Optional<Instant> ago(String age) {
    double seconds = Numbers.tryParse(age).orElse(Double.NaN);
    return clock != null && seconds >= 0 && seconds < MAX_AGE_S
        ? Optional.of(clock.minusMillis(Math.round(seconds * 1000)))
        : Optional.empty();
  }

  /** The dock server words a transfer alike in both directions; what came before it tells which. */
  private void endTransfer(String file) {
    if (transfer != null && transfer.file().equals(file) && !gliderIsSending) {
      listener.delivered(file, transfer.bytes());
    }
    transfer = null;
  }
}
