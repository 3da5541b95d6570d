package dev.tideway.format.track;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.forecast.netcdf.TimeUnits;
import dev.tideway.format.text.Text;
import dev.tideway.format.text.Timestamps;
import dev.tideway.format.track.TrackReport.Skipped;
import dev.tideway.geo.Position;
import dev.tideway.geo.Times;
import dev.tideway.geo.Velocity;
import dev.tideway.model.Fix;
import java.time.Instant;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Where every format hands in its rows: it passes fixes on, and accounts for the rest. */
@Internal
public final class RowSink {
  static final int MAX_VEHICLES = 100_000;
  static final int MAX_NAME_CHARS = 128;
  private static final int MAX_NOTES = 50;

  /** Beyond any wind on record; a larger flow is a fill value such as -999. */
  private static final double MAX_FLOW_MPS = 150;

  /** Why a row is left out. */
  public enum Reason {
    GARBLED("garbled"),
    TIME("no usable time"),
    POSITION("no usable position"),
    VEHICLE("no usable vehicle name"),
    FLAGGED("marked void or bad"),
    STALE("an old position");

    private final String words;

    Reason(String words) {
      this.words = words;
    }
  }

  private final String format;
  private final Consumer<TrackFix> receiver;
  private final Map<String, String> vehicles = new HashMap<>();
  private final Map<Reason, Skipped> skipped = new EnumMap<>(Reason.class);
  private final Set<String> notes = new LinkedHashSet<>();
  private long count;
  private String file = "";

  RowSink(String format, Consumer<TrackFix> receiver) {
    this.format = format;
    this.receiver = receiver;
  }

  /** A position. A longitude may run to 360; beyond that it is a fill value, or not degrees. */
  public static Position position(double lat, double lon) {
    if (!(Math.abs(lon) <= 360)) {
      throw new BadInputException("lon is " + lon + "; it must be from -360 to 360");
    }
    return new Position(lat, lon);
  }

  /** The instant of a count of units, if it is one that a track can have. */
  public static Instant instant(TimeUnits units, double count) {
    if (Double.isNaN(count)) {
      throw new BadInputException("its time is missing");
    }
    return Timestamps.parse(Times.instant(units.epochS(count)).toString());
  }

  /** A measured flow; null if either part is missing or a fill value. */
  public static @Nullable Velocity flow(double eastMps, double northMps) {
    return Math.abs(eastMps) <= MAX_FLOW_MPS && Math.abs(northMps) <= MAX_FLOW_MPS
        ? new Velocity(eastMps, northMps)
        : null;
  }

  /** Says which of a folder's files the rows that follow are in. */
  public void startFile(String name) {
    file = name.isEmpty() ? "" : name + ", ";
  }

  /** Takes a fix, found at a line of a text or an index of an array. */
  public void add(long row, String vehicle, Fix fix) {
    if (fix.position().lat() == 0 && fix.position().lon() == 0) {
      skip(row, Reason.POSITION, "0, 0 is what receivers write when they have none");
    } else if (vehicle.isEmpty() || vehicle.length() > MAX_NAME_CHARS) {
      skip(row, Reason.VEHICLE, "a name has from 1 to " + MAX_NAME_CHARS + " characters");
    } else {
      String shared = vehicles.computeIfAbsent(Text.composed(vehicle), name -> name);
      if (vehicles.size() > MAX_VEHICLES) {
        throw new BadInputException("the track names more than " + MAX_VEHICLES + " vehicles");
      }
      count++;
      receiver.accept(new TrackFix(shared, fix));
    }
  }

  public void skip(long row, Reason reason, @Nullable String cause) {
    count++;
    Skipped before = skipped.get(reason);
    skipped.put(
        reason,
        before == null
            ? new Skipped(
                reason.words, 1, file + "row " + row + ": " + Text.printable("" + cause, 300))
            : new Skipped(reason.words, before.count() + 1, before.example()));
  }

  public void note(String note) {
    notes.add(notes.size() < MAX_NOTES || notes.contains(note) ? note : "and more notes");
  }

  /** The account, once the file has been read. A file without one fix is refused. */
  TrackReport report() {
    List<Skipped> left = new ArrayList<>(skipped.values());
    if (vehicles.isEmpty()) {
      left.sort((a, b) -> Long.compare(b.count(), a.count()));
      throw new BadInputException(
          left.isEmpty()
              ? "the "
                  + format
                  + " track holds no fixes"
                  + notes.stream()
                      .filter(note -> note.contains("left out"))
                      .findFirst()
                      .map(note -> "; " + note)
                      .orElse("")
              : "none of the %d rows of the %s track is a fix; %s"
                  .formatted(count, format, left.get(0).example()));
    }
    return new TrackReport(format, count, left, List.copyOf(notes));
  }
}
