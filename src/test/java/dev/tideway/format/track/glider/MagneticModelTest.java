package dev.tideway.format.track.glider;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.tideway.geo.Position;
import java.time.Instant;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MagneticModelTest {
  /** NOAA's test values at sea level for WMM2015v2, WMM2020 and WMM2025. */
  @ParameterizedTest
  @CsvSource({
    "2015,   -3.90,  0.55, 69.81",
    "2017.5, -2.59,  0.37, 69.59",
    "2020,   -1.28,  0.16, 69.36",
    "2022.5,  0.01, -0.06, 69.13",
    "2025,    1.28, -0.16, 68.78",
    "2027.5,  2.59, -0.24, 68.49"
  })
  void givesThePublishedDeclinations(double year, double arctic, double equator, double antarctic) {
    assertThat(MagneticModel.declinationDeg(new Position(80, 0), year))
        .hasValueCloseTo(arctic, within(0.0051));
    assertThat(MagneticModel.declinationDeg(new Position(0, 120), year))
        .hasValueCloseTo(equator, within(0.0051));
    assertThat(MagneticModel.declinationDeg(new Position(-80, 240), year))
        .hasValueCloseTo(antarctic, within(0.0051));
  }

  @Test
  void hasNoAnswerAtAMagneticPoleOrFarFromItsYears() {
    Instant now = Instant.parse("2027-07-02T12:00:00Z");
    Position svalbard = new Position(80, 0);

    assertThat(MagneticModel.declinationDeg(svalbard, now)).hasValueCloseTo(2.59, within(0.01));
    assertThat(MagneticModel.declinationDeg(new Position(-64, 135), now)).isEmpty();
    assertThat(MagneticModel.declinationDeg(svalbard, Instant.EPOCH)).isEmpty();
    assertThat(MagneticModel.declinationDeg(svalbard, Instant.parse("2041-01-01T00:00:00Z")))
        .isEmpty();
  }
}
