package dev.tideway.format.message;

import static dev.tideway.format.message.Samples.bytes;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.tideway.format.BadInputException;
import dev.tideway.model.Mission;
import dev.tideway.testing.Schemas;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ObjectiveJsonTest {
  private static byte[] mission(String fields) {
    String spelt =
        fields.replace("@A", "'lat': 10, 'lon': 20").replace("@B", "'lat': 10.2, 'lon': 20");
    return bytes(("{" + spelt + ", 'speedMps': 0.3}").replace('\'', '"'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "'hold': {@A}",
        "'goals': [{@A}, {@B, 'to': '2024-06-01T00:00:00Z'}], 'hold': {@A, 'until': 1717300000}",
        "'goal': {@A, 'from': '2024-06-01T00:00:00Z', 'to': '2024-06-01T02:00:00Z'}",
        "'transect': {'line': [{@A}, {@B}], 'laps': 3, 'legsDone': 1, 'closed': true}"
      })
  void everyStageReadsBackEqualAndFitsTheSchema(String fields) {
    Mission whole = MissionJson.read(mission(fields));

    assertThat(MissionJson.ignoredFields(mission(fields))).isEmpty();
    for (int done = 0; done < whole.goals().size(); done++) {
      byte[] written = MissionJson.write(whole.after(done));
      assertThat(MissionJson.read(written)).isEqualTo(whole.after(done));
      assertThat(Schemas.faults("mission", written)).isEmpty();
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "'goal': {@A}, 'transect': {'line': [{@A}, {@B}]} | both given",
        "'transect': {'line': [{@A}]} | at least two points",
        "'transect': {'line': [[20, 10], [20, 11]]} | lat and lon",
        "'transect': {'line': [{@A}, {@A}]} | use a hold",
        "'transect': {'line': [{@A}, {@B}], 'laps': 0} | laps",
        "'transect': {'line': [{@A}, {@B}], 'legsDone': 1} | legsDone",
        "'hold': {@A, 'to': '2024-06-01T00:00Z'} | ends at its until",
        "'goal': {@A, 'from': '2024-06-02T00:00Z', 'to': '2024-06-01T00:00Z'} | must be after"
      })
  void aRefusalNamesTheCause(String fields, String cause) {
    assertThatThrownBy(() -> MissionJson.read(mission(fields)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(cause);
  }
}
