package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import java.time.Duration;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/**
 * Reads a time such as 90s, 15min, 3h or 1.5d. A bare number could be any of them, so is refused.
 */
@Internal
public final class DurationArgument implements ITypeConverter<Duration> {
  private static final Pattern FORM = Pattern.compile("(\\S*?[0-9.])\\s*([a-z]*)");
  private static final double LONGEST_S = 366 * 86_400;

  @Override
  public Duration convert(String text) {
    Matcher parts = FORM.matcher(Text.trim(text).toLowerCase(Locale.ROOT));
    double seconds = Double.NaN;
    try {
      if (parts.matches()) {
        double count = Numbers.parse(parts.group(1));
        seconds = count == 0 ? 0 : count * secondsIn(parts.group(2));
      }
    } catch (BadInputException e) {
      throw new TypeConversionException(e.getMessage());
    }
    if (Double.isNaN(seconds)) {
      throw new TypeConversionException(
          Text.quote(text) + " is not a number with a unit of time, such as 90s, 15min, 3h or 2d");
    }
    if (Math.abs(seconds) > LONGEST_S) {
      throw new TypeConversionException(Text.quote(text) + " is more than a year");
    }
    return Duration.ofMillis(Math.round(seconds * 1000));
  }

  private static double secondsIn(String unit) {
    return switch (unit) {
      case "s", "sec", "secs", "second", "seconds" -> 1;
      case "m", "min", "mins", "minute", "minutes" -> 60;
      case "h", "hr", "hrs", "hour", "hours" -> 3600;
      case "d", "day", "days" -> 86_400;
      default -> Double.NaN;
    };
  }

  /** The value of a flag, or a refusal if it is shorter than this. */
  public static Duration atLeast(String flag, Duration value, Duration least) {
    if (value.compareTo(least) < 0) {
      throw new BadInputException(
          "%s is %s s; it must be at least %d s"
              .formatted(flag, Numbers.plain(value.toMillis() / 1000.0), least.toSeconds()));
    }
    return value;
  }
}
