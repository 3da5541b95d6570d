package dev.tideway.fetch.pattern;

import dev.tideway.fetch.http.Addresses;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Text;
import java.net.URI;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.util.HashSet;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * An address in which braces stand for the date of a run, as in {@code {yyyyMMdd}} or {@code
 * {yyyy/MM/dd}}, and for the hours since, as in {@code {step}} or {@code {step:3}}.
 */
public final class AddressPattern {
  private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");
  private static final Pattern STEP = Pattern.compile("step(?::([1-9]))?");
  private static final Pattern DATE_PART = Pattern.compile("yyyy|yy|mm|ddd|dd|hh");

  private final String text;
  private final Set<String> parts = new HashSet<>();

  public AddressPattern(String text) {
    this.text = Text.trim(text);
    Matcher found = PLACEHOLDER.matcher(this.text);
    while (found.find()) {
      String inner = found.group(1).toLowerCase(Locale.ROOT);
      if (STEP.matcher(inner).matches()) {
        parts.add("step");
      } else if (!inner.isEmpty()
          && DATE_PART.matcher(inner).replaceAll("").matches("[-_/.:tz0]*")) {
        DATE_PART.matcher(inner).results().forEach(part -> parts.add(part.group()));
      } else {
        throw new BadInputException(
            "%s means nothing in an address; use {yyyy}, {MM}, {dd}, {DDD}, {HH} and {step}"
                .formatted(Text.quote(found.group())));
      }
    }
    if (PLACEHOLDER.matcher(this.text).replaceAll("").matches("(?s).*([{}]|%Y).*")) {
      throw new BadInputException("a date in an address is written in braces, as {yyyyMMdd}");
    }
    if (this.text.matches("(?s)[^/]*//[^/?]*\\{.*")) {
      throw new BadInputException("the host of an address cannot hold a date");
    }
    example();
  }

  public boolean hasDate() {
    return parts.stream().anyMatch(part -> !part.equals("step"));
  }

  public boolean hasHour() {
    return parts.contains("hh");
  }

  public boolean hasStep() {
    return parts.contains("step");
  }

  /** One of its addresses: the only one, if it has no braces. */
  public URI example() {
    return at(Instant.EPOCH, 0);
  }

  URI at(Instant run, int stepHours) {
    return Addresses.parse(
        PLACEHOLDER.matcher(text).replaceAll(found -> filled(found.group(1), run, stepHours)));
  }

  private static String filled(String placeholder, Instant run, int stepHours) {
    Matcher step = STEP.matcher(placeholder.toLowerCase(Locale.ROOT));
    if (step.matches()) {
      return padded(stepHours, step.group(1) == null ? 1 : Integer.parseInt(step.group(1)));
    }
    ZonedDateTime date = run.atZone(ZoneOffset.UTC);
    // Case is not trusted to tell months from minutes: minutes are what follows the hour.
    return Pattern.compile("(?i)hh(:?)mm|" + DATE_PART.pattern())
        .matcher(placeholder)
        .replaceAll(
            part ->
                switch (part.group().toLowerCase(Locale.ROOT)) {
                  case "yyyy" -> padded(date.getYear(), 4);
                  case "yy" -> padded(date.getYear() % 100, 2);
                  case "mm" -> padded(date.getMonthValue(), 2);
                  case "ddd" -> padded(date.getDayOfYear(), 3);
                  case "dd" -> padded(date.getDayOfMonth(), 2);
                  case "hh" -> padded(date.getHour(), 2);
                  default -> padded(date.getHour(), 2) + part.group(1) + "00";
                });
  }

  private static String padded(int number, int digits) {
    return String.format(Locale.ROOT, "%0" + digits + "d", number);
  }

  /** For a message: without the query, which may hold a key. */
  public String shown() {
    return text.replaceFirst("(?s)\\?.*", "");
  }

  @Override
  public String toString() {
    return text;
  }
}
