package dev.tideway.fetch;

import java.util.List;
import java.util.Locale;

/**
 * What a fetch will take, as far as is known before it starts.
 *
 * @param content in words
 * @param bytes to be received, less any compression; 0 if the server does not say
 */
public record Estimate(String content, double bytes) {
  @Override
  public String toString() {
    return bytes > 0 ? "%s; up to about %s".formatted(content, size(bytes)) : content;
  }

  /** A size for a person. */
  public static String size(double bytes) {
    List<String> units = List.of("kB", "MB", "GB", "TB");
    int power = (int) Math.max(1, Math.min(units.size(), Math.log10(Math.max(1, bytes)) / 3));
    double count = bytes / Math.pow(1000, power);
    return String.format(
        Locale.ROOT, count < 10 ? "%.1f %s" : "%.0f %s", count, units.get(power - 1));
  }
}
