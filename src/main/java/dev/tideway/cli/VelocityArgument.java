package dev.tideway.cli;

import dev.tideway.Internal;
import dev.tideway.format.BadInputException;
import dev.tideway.format.text.Numbers;
import dev.tideway.format.text.Text;
import dev.tideway.geo.Velocity;

/** A flow as a flag gives it: east and north in m/s, with a comma between. */
@Internal
public final class VelocityArgument {
  private static final double MAX_MPS = 100;

  private VelocityArgument() {}

  public static Velocity parse(String flag, String text) {
    String[] parts = text.split(",", -1);
    if (parts.length != 2) {
      throw new BadInputException(
          flag + " is " + Text.quote(text) + "; it must be two speeds in m/s, such as -0.1,0.05");
    }
    try {
      Velocity velocity = new Velocity(Numbers.parse(parts[0]), Numbers.parse(parts[1]));
      if (velocity.speedMps() > MAX_MPS) {
        throw new BadInputException("it is over 100 m/s");
      }
      return velocity;
    } catch (BadInputException e) {
      throw new BadInputException(flag + ": " + e.getMessage(), e);
    }
  }
}
