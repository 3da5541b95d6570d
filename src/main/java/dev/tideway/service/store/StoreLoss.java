package dev.tideway.service.store;

import dev.tideway.format.message.Topics;
import dev.tideway.format.text.Text;
import dev.tideway.journal.Entry.Kind;
import java.nio.file.Path;

/**
 * Something that a store no longer has, in words for the {@code errors} topic.
 *
 * @param topic on which it can be sent again; {@link #ANY_TOPIC} if there is no such one
 * @param mayBeForecast whether a forecast may be among what is lost
 */
public record StoreLoss(String topic, String message, boolean mayBeForecast) {
  static final String ANY_TOPIC = "#";

  static StoreLoss unknown(String why) {
    String advice = "Check each vehicle's mission, and send again what is not retained";
    return new StoreLoss(ANY_TOPIC, words("whatever it held there", why) + ". " + advice, true);
  }

  /** The loss of one entry, whose name may be garbled. */
  static StoreLoss of(Kind kind, String name, Topics topics, String why) {
    String quoted = Text.quote(name);
    String again = ". Send it again, unless it is retained or out of date";
    return switch (kind) {
      case INPUT ->
          new StoreLoss(
              name,
              words("a message on this topic", why) + again,
              topics.parse(name).map(at -> at.kind() == Topics.Kind.FORECAST).orElse(true));
      case FORECAST ->
          new StoreLoss(
              Topics.isId(name) ? topics.forecast(name) : ANY_TOPIC,
              words("a forecast from " + quoted, why) + again,
              true);
      case VEHICLE ->
          new StoreLoss(
              Topics.isId(name) ? topics.mission(name) : ANY_TOPIC,
              words("the mission and the goals reached of " + quoted, why) + again,
              false);
      case LEARNING -> minor("what was learned of the forecasts' error", why);
      case SEQ -> minor("the number of a policy of " + quoted, why);
      case ORDERS -> minor("the last orders of " + quoted, why);
      case RETAINED -> minor("its note of what the broker retains on " + quoted, why);
      default -> minor("the settings that it was written under", why);
    };
  }

  private static StoreLoss minor(String what, String why) {
    return new StoreLoss(ANY_TOPIC, words(what, why), false);
  }

  private static String words(String what, String why) {
    return "the store has lost " + what + ": " + why;
  }

  StoreLoss keptAs(Path file) {
    return new StoreLoss(
        topic, message + ". The damaged file is kept as " + file.getFileName(), mayBeForecast);
  }
}
