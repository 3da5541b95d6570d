package dev.tideway.link;

import dev.tideway.geo.Position;
import dev.tideway.model.Fix;
import dev.tideway.model.Steering;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/**
 * What a {@link VehicleAdapter} learns from its vehicles. Any thread may report, and none waits for
 * the broker.
 */
public interface VehicleReports {
  /** A fix may be reported again and again; it is published once. */
  void fix(String vehicle, Fix fix);

  /** Returns when the fixes reported so far would outlast a crash. */
  void flush() throws IOException;

  /**
   * How it steers.
   *
   * @param evidence the setting that shows it, such as {@code $NAV_MODE is 1}
   */
  void steering(String vehicle, Steering steering, String evidence);

  /** The waypoint that it says it is making for. */
  void headingFor(String vehicle, Position waypoint);

  /** It has taken this file, which is one that the adapter was given to send. */
  void delivered(String vehicle, String file);

  /**
   * It has taken orders from someone else. Even an unattended link then waits for an approval.
   *
   * @param evidence how that is known, for the record
   */
  void overridden(String vehicle, String evidence);

  /** Someone else's orders were about to be replaced, and a copy was kept here. */
  void copied(String vehicle, String path);

  /**
   * Shows a warning until another on the same subject replaces it.
   *
   * @param text a sentence for a pilot; null takes the warning away
   */
  void warning(String vehicle, String subject, @Nullable String text);

  /** Why no vehicle can be heard; null once they can. */
  void fault(@Nullable String cause);
}
