package dev.tideway.solver.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.geo.Grid;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HopTest {
  private static double mean(Hop hop, IntToDoubleFunction ofMove) {
    return IntStream.range(0, Stencil.MOVES)
        .mapToDouble(move -> hop.probability(move) * ofMove.applyAsDouble(move))
        .sum();
  }

  @Property(tries = 200, seed = "3")
  void theMeanDisplacementAndTimeAreExactAtAnyDrift(
      @ForAll @DoubleRange(min = -3, max = 3) double east,
      @ForAll @DoubleRange(min = -3, max = 3) double north,
      @ForAll @DoubleRange(max = 500) double diffusion) {
    Hop hop = new Hop(diffusion, 4000);
    hop.set(east, north, 600, 1000);

    assertThat(IntStream.range(0, Stencil.MOVES).mapToDouble(hop::probability))
        .allMatch(probability -> probability >= 0);
    assertThat(mean(hop, move -> 1)).isCloseTo(1, within(1e-12));
    assertThat(600 * mean(hop, Stencil::east)).isCloseTo(east * hop.durationS(), within(1e-6));
    assertThat(1000 * mean(hop, Stencil::north)).isCloseTo(north * hop.durationS(), within(1e-6));
    assertThat(mean(hop, hop::timeS)).isCloseTo(hop.durationS(), within(1e-6));
  }

  @Test
  void theVarianceAcrossTheTrackIsThatOfTheNoise() {
    Hop hop = new Hop(50, 4000);
    hop.set(1, 0, 1000, 1000);

    assertThat(mean(hop, move -> Math.pow(1000.0 * Stencil.north(move), 2)))
        .isCloseTo(50 * hop.durationS(), within(1e-6));
  }

  @Test
  void withoutNoiseOneHopTimesGoAsLengthOverTheSpeedAlongTheHop() {
    Hop hop = new Hop(0, 4000);
    hop.set(2, 1, 1000, 1000);

    double eastS = 1000 / 2.0;
    double northEastS = 1000 * Math.sqrt(2) / (3 / Math.sqrt(2));
    assertThat(hop.timeS(8) / hop.timeS(5)).isCloseTo(northEastS / eastS, within(1e-9));
  }

  @Property(tries = 30, seed = "4")
  void nestedDissectionOrdersEveryStateOnce(
      @ForAll @IntRange(min = 1, max = 20) int nx, @ForAll @IntRange(min = 1, max = 20) int ny) {
    assertThat(CellOrderings.nestedDissection(new Grid(0, 0, 1, 1, nx, ny)))
        .containsExactlyInAnyOrder(IntStream.rangeClosed(0, nx * ny).toArray());
  }
}
