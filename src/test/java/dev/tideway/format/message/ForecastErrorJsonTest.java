package dev.tideway.format.message;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import dev.tideway.model.ForecastError;
import dev.tideway.model.Mission;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ForecastErrorJsonTest {
  /** It is also written and read again, as the store does. */
  private static Mission with(String fields) {
    byte[] typed =
        ("{'goal': {'lat': 1, 'lon': 2}, 'speedMps': 0.3" + fields + "}")
            .replace('\'', '"')
            .getBytes(UTF_8);
    Mission mission = MissionJson.read(typed);
    assertThat(MissionJson.read(MissionJson.write(mission))).isEqualTo(mission);
    assertThat(MissionJson.ignoredFields(typed)).isEmpty();
    return mission;
  }

  @Test
  void itIsTheDefaultOnlyWithoutUncertainty() {
    assertThat(with("").forecastError()).contains(ForecastError.USUAL);
    assertThat(with(", 'forecastError': false").forecastError()).isEmpty();
    assertThat(with(", 'uncertainty': {}").forecastError()).isEmpty();
    assertThat(with(", 'uncertainty': {}, 'forecastError': 'True'").forecastError())
        .contains(ForecastError.USUAL);
  }

  @Test
  void aRatioIsStatedForAllSourcesOrByName() {
    assertThat(with(", 'forecastError': 1").forecastError())
        .contains(new ForecastError(1.0, Map.of()));
    assertThat(with(", 'forecastError': {'a-b': 0.3, 'AB': 0.4, '+': 0.9}").forecastError())
        .contains(new ForecastError(0.9, Map.of("a-b", 0.3, "AB", 0.4)));
  }

  @ParameterizedTest
  @ValueSource(strings = {"75", "0", "'large'", "[0.5]", "{'hycom': -1}", "{'hycom': true}"})
  void anythingElseIsRefusedByName(String value) {
    assertThatThrownBy(() -> with(", 'forecastError': " + value))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining("forecastError");
  }
}
