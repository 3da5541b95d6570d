package dev.tideway.plan.outlook;

import java.util.Random;

/**
 * A random flow over a plane and time, with a mean of 0 and a variance of 1 in each component: a
 * sum of plane waves drawn from its spectrum. Over many such fields the correlation in space is a
 * Gaussian of length 1. Each wave flows along its crests, so the field has eddies but no sources.
 */
final class RandomField {
  private static final int WAVES = 8;
  private static final int NUMBERS = 6;

  /** A wave that stands for the lasting error is this many times longer, and slower. */
  private static final double LASTING = 10;

  /** How widely a swing's frequency is spread about its usual one. */
  private static final double BANDWIDTH = 0.3;

  private static final int TABLE = 1024;
  private static final float[] COSINE = new float[TABLE];

  static {
    for (int k = 0; k < TABLE; k++) {
      COSINE[k] = (float) StrictMath.cos(2 * Math.PI * (k + 0.5) / TABLE);
    }
  }

  /** For each wave: its table steps per unit of x, y and time, its phase, and its velocity. */
  private final double[] waves = new double[WAVES * NUMBERS];

  private RandomField() {}

  /** A field whose correlation in time is exp(-t), but for the prior's lasting share. */
  static RandomField fading(Random dice) {
    RandomField field = new RandomField();
    for (int k = 0; k < WAVES; k++) {
      double stretch = k < WAVES * ErrorPrior.LASTING_SHARE ? LASTING : 1;
      double cauchy = StrictMath.tan(Math.PI * (dice.nextDouble() - 0.5));
      field.draw(k, dice, stretch, cauchy / stretch);
    }
    return field;
  }

  /** A field that swings to and fro with a period of about 1. */
  static RandomField swinging(Random dice) {
    RandomField field = new RandomField();
    for (int k = 0; k < WAVES; k++) {
      field.draw(k, dice, 1, 2 * Math.PI * (1 + BANDWIDTH * dice.nextGaussian()));
    }
    return field;
  }

  private void draw(int wave, Random dice, double length, double frequency) {
    double east = dice.nextGaussian();
    double north = dice.nextGaussian();
    double size = 2 / Math.sqrt(WAVES * (east * east + north * north));
    double steps = TABLE / (2 * Math.PI);
    int at = wave * NUMBERS;
    waves[at] = steps * east / length;
    waves[at + 1] = steps * north / length;
    waves[at + 2] = steps * frequency;
    waves[at + 3] = TABLE * dice.nextDouble();
    waves[at + 4] = -size * north;
    waves[at + 5] = size * east;
  }

  /** Writes the eastward and the northward flow to {@code flow}. */
  void sample(double x, double y, double time, double[] flow) {
    double east = 0;
    double north = 0;
    for (int at = 0; at < waves.length; at += NUMBERS) {
      long phase =
          (long) (waves[at] * x + waves[at + 1] * y + waves[at + 2] * time + waves[at + 3]);
      float height = COSINE[(int) (phase & (TABLE - 1))];
      east += height * waves[at + 4];
      north += height * waves[at + 5];
    }
    flow[0] = east;
    flow[1] = north;
  }
}
