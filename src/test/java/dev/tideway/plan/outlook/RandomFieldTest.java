package dev.tideway.plan.outlook;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.Random;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class RandomFieldTest {
  private static final int FIELDS = 8000;

  /** Of a component at the origin with the same one so far east and so much later. */
  private static double covariance(Function<Random, RandomField> kind, double x, double time) {
    Random dice = new Random(1);
    double[] here = new double[2];
    double[] there = new double[2];
    double sum = 0;
    for (int k = 0; k < FIELDS; k++) {
      RandomField field = kind.apply(dice);
      field.sample(0, 0, 0, here);
      field.sample(x, 0, time, there);
      sum += here[0] * there[0] + here[1] * there[1];
    }
    return sum / (2 * FIELDS);
  }

  @Test
  void aFadingFieldHasThePriorsCorrelationsInSpaceAndTime() {
    double lasting = ErrorPrior.LASTING_SHARE;
    for (double apart : new double[] {0, 1, 3}) {
      assertThat(covariance(RandomField::fading, apart, 0))
          .isCloseTo(
              (1 - lasting) * Math.exp(-apart * apart / 2)
                  + lasting * Math.exp(-apart * apart / 200),
              within(0.03));
      assertThat(covariance(RandomField::fading, 0, apart))
          .isCloseTo(
              (1 - lasting) * Math.exp(-apart) + lasting * Math.exp(-apart / 10), within(0.03));
    }
  }

  @Test
  void aSwingingFieldHasTurnedAfterHalfAPeriod() {
    assertThat(covariance(RandomField::swinging, 0, 0)).isCloseTo(1, within(0.03));
    assertThat(covariance(RandomField::swinging, 0, 0.5)).isLessThan(-0.5);
  }
}
