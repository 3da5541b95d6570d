package dev.tideway.format.track;

import dev.tideway.format.BadInputException;
import dev.tideway.format.text.NmeaSentence;
import dev.tideway.format.track.RowSink.Reason;
import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * An NMEA 0183 log. Fixes come from RMC. Only a log without any falls back on GGA and GLL, which
 * have no date, and dates them by its ZDA sentences.
 */
final class NmeaSource implements TrackSource {
  private static final Pattern USEFUL = Pattern.compile("\\$[A-Z]{2}(?:RMC|GGA|GLL|ZDA),");
  private static final Pattern RMC = Pattern.compile("\\$[A-OQ-Z][A-Z]RMC,");
  private static final Pattern UNDATED = Pattern.compile("\\$[A-OQ-Z][A-Z](?:GGA|GLL),");

  /** A time of day up to this much before the last one is late, and not the next day's. */
  private static final Duration LATENESS = Duration.ofHours(1);

  private static final Duration DAY = Duration.ofDays(1);

  private final TextFile file;
  private boolean hasRmc;
  private @Nullable Instant firstDate;

  private NmeaSource(TextFile file) {
    this.file = file;
  }

  static Optional<TrackSource> of(TextFile file) {
    return USEFUL.matcher(file.head()).find()
        ? Optional.of(new NmeaSource(file))
        : Optional.empty();
  }

  @Override
  public String format() {
    return "NMEA 0183";
  }

  @Override
  public void read(RowSink rows) throws IOException {
    file.forEachLine(
        (line, number) -> {
          hasRmc = hasRmc || RMC.matcher(line).find();
          if (firstDate == null && !hasRmc) {
            firstDate = dateIn(line);
          }
        });
    if (hasRmc) {
      rows.note("fixes are from RMC sentences");
      file.forEachLine((line, number) -> readLine(line, number, null, rows));
    } else if (firstDate != null) {
      rows.note("the log has no RMC: fixes are from GGA and GLL sentences, dated by ZDA");
      Calendar calendar = new Calendar(firstDate);
      file.forEachLine((line, number) -> readLine(line, number, calendar, rows));
    } else {
      throw new BadInputException(
          "the NMEA log has no RMC or ZDA sentence, so nothing gives its date; begin it with a"
              + " line that gives its start, like $GPZDA,120000,31,12,2024");
    }
  }

  private static @Nullable Instant dateIn(String line) {
    try {
      return line.contains("ZDA,") ? NmeaSentence.parse(line).time() : null;
    } catch (BadInputException garbled) {
      return null;
    }
  }

  /** A logger that drops a line's end leaves two sentences on one line. */
  private static void readLine(
      String line, long number, @Nullable Calendar calendar, RowSink rows) {
    for (String text : line.split("(?=\\$)", -1)) {
      if (calendar != null) {
        calendar.see(dateIn(text));
      }
      if ((calendar == null ? RMC : UNDATED).matcher(text).lookingAt()) {
        readSentence(text, number, calendar, rows);
      }
    }
  }

  private static void readSentence(
      String text, long row, @Nullable Calendar calendar, RowSink rows) {
    Reason fault = Reason.GARBLED;
    Fix fix;
    try {
      NmeaSentence sentence = NmeaSentence.parse(text);
      if (!sentence.hasFix()) {
        rows.skip(row, Reason.FLAGGED, "the receiver had no fix");
        return;
      }
      fault = Reason.POSITION;
      Position position = sentence.position();
      fault = Reason.TIME;
      Instant time = calendar == null ? sentence.time() : calendar.date(sentence.timeOfDay());
      fix = new Fix(time, position);
    } catch (BadInputException e) {
      rows.skip(row, fault, e.getMessage());
      return;
    }
    rows.add(row, TrackFix.UNNAMED, fix);
  }

  /** Carries a date along a log, and over midnight. */
  private static final class Calendar {
    private Instant latest;
    private boolean pastFirstDate;

    Calendar(Instant firstDate) {
      latest = firstDate;
    }

    void see(@Nullable Instant date) {
      if (date != null) {
        latest = date;
        pastFirstDate = true;
      }
    }

    /** The first such time after the last one; ahead of the first date, the last one before it. */
    Instant date(LocalTime timeOfDay) {
      Instant earliest = pastFirstDate ? latest.minus(LATENESS) : latest.plus(LATENESS).minus(DAY);
      Instant time =
          LocalDate.ofInstant(earliest, ZoneOffset.UTC).atTime(timeOfDay).toInstant(ZoneOffset.UTC);
      time = time.isBefore(earliest) ? time.plus(DAY) : time;
      if (pastFirstDate) {
        latest = time;
      }
      return time;
    }
  }
}
